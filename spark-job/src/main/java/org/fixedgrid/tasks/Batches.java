package org.fixedgrid.tasks;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Some items in lists of one size, but for the last. */
public final class Batches<T> implements Iterator<List<T>> {
  private final Iterator<T> items;
  private final int size;

  public Batches(Iterator<T> items, int size) {
    this.items = items;
    this.size = size;
  }

  @Override
  public boolean hasNext() {
    return items.hasNext();
  }

  @Override
  public List<T> next() {
    List<T> batch = new ArrayList<>(List.of(items.next()));
    while (batch.size() < size && items.hasNext()) {
      batch.add(items.next());
    }
    return batch;
  }
}

package org.fixedgrid.tasks;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.function.FlatMapFunction;

/** The results of each item in turn. A stream's flatMap would hold all of an item's at once. */
public final class Flattened<T, R> implements Iterator<R> {
  private final Iterator<T> items;
  private final FlatMapFunction<T, R> work;
  private Iterator<R> results = Collections.emptyIterator();

  public Flattened(Iterator<T> items, FlatMapFunction<T, R> work) {
    this.items = items;
    this.work = work;
  }

  @Override
  public boolean hasNext() {
    while (!results.hasNext()) {
      if (!items.hasNext()) {
        return false;
      }
      try {
        results = work.call(items.next());
      } catch (Exception e) {
        return ExceptionUtils.<Boolean>rethrow(e);
      }
    }
    return true;
  }

  @Override
  public R next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return results.next();
  }
}

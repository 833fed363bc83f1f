package org.fixedgrid.intercal.pixels;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Keeps the rows of numbers that have the lowest hashes of place and time. Such a sample is as even
 * as a random one, and does not depend on the order in which the rows come. It is held in flat
 * arrays, because it is sent between tasks.
 */
public final class PixelSample implements Serializable {
  private static final long serialVersionUID = 1;

  private final int size;
  private final int width;
  private long[] hashes = new long[0];
  private float[] rows = new float[0];
  private int count;
  private long greatest = Long.MAX_VALUE;

  /** Keeps at most {@code size} rows, each of {@code width} numbers. */
  public PixelSample(int size, int width) {
    this.size = size;
    this.width = width;
  }

  /** False if a row with this hash would surely be dropped. */
  public boolean mayKeep(long hash) {
    return hash <= greatest;
  }

  /** Copies the row that begins at {@code from}. */
  public void add(long hash, float[] numbers, int from) {
    if (count == 2 * size) {
      trim();
    }
    if (count == hashes.length) {
      hashes = Arrays.copyOf(hashes, Math.min(2 * size, 2 * count + 64));
      rows = Arrays.copyOf(rows, hashes.length * width);
    }
    hashes[count] = hash;
    System.arraycopy(numbers, from, rows, count++ * width, width);
  }

  /** Changes and returns this one. */
  public PixelSample join(PixelSample other) {
    for (int i = 0; i < other.count; i++) {
      if (mayKeep(other.hashes[i])) {
        add(other.hashes[i], other.rows, i * width);
      }
    }
    return trim();
  }

  /** Drops all that are not in the sample, and puts the rest in order of hash. */
  public PixelSample trim() {
    long[] sorted = Arrays.stream(hashes, 0, count).sorted().limit(size).toArray();
    float[] kept = new float[sorted.length * width];
    greatest = sorted.length == size ? sorted[size - 1] : greatest;
    // Rows that share a hash take its places in turn.
    int[] taken = new int[sorted.length];
    for (int i = 0; i < count; i++) {
      if (mayKeep(hashes[i])) {
        int first = Arrays.binarySearch(sorted, hashes[i]);
        while (first > 0 && sorted[first - 1] == hashes[i]) {
          first--;
        }
        int place = first + taken[first]++;
        if (place < sorted.length) {
          System.arraycopy(rows, i * width, kept, place * width, width);
        }
      }
    }
    hashes = sorted;
    rows = kept;
    count = sorted.length;
    return this;
  }

  /** This and {@link #at} describe the sample only after a trim or a join. */
  public int count() {
    return count;
  }

  public float at(int row, int column) {
    return rows[row * width + column];
  }
}

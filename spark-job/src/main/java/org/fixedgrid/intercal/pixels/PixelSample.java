package org.fixedgrid.intercal.pixels;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Of the rows of numbers that are offered, those with the lowest hashes, whatever the order in
 * which they come. Flat arrays, as a sample crosses Spark.
 */
public final class PixelSample implements Serializable {
  private static final long serialVersionUID = 1;

  private final int size;
  private final int width;
  private long[] hashes = new long[0];
  private float[] rows = new float[0];
  private int count;
  private long greatest = Long.MAX_VALUE;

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
    for (int i = 0; i < count; i++) {
      if (mayKeep(hashes[i])) {
        System.arraycopy(
            rows, i * width, kept, Arrays.binarySearch(sorted, hashes[i]) * width, width);
      }
    }
    hashes = sorted;
    rows = kept;
    count = sorted.length;
    return this;
  }

  public int count() {
    return count;
  }

  public float at(int row, int column) {
    return rows[row * width + column];
  }
}

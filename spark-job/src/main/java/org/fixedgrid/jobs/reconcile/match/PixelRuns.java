package org.fixedgrid.jobs.reconcile.match;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Some of a tile's pixels, as runs of neighbours in order. */
public final class PixelRuns {
  /** The first pixel and the end of each run. */
  private final int[] bounds;

  private final int pixels;

  public PixelRuns(int... bounds) {
    this.bounds = bounds;
    int count = 0;
    for (int run = 0; run < runs(); run++) {
      count += end(run) - start(run);
    }
    pixels = count;
  }

  /** No two of its runs touch. */
  public static PixelRuns of(BitSet chosen) {
    IntStream.Builder bounds = IntStream.builder();
    for (int start = chosen.nextSetBit(0), end; start >= 0; start = chosen.nextSetBit(end)) {
      end = chosen.nextClearBit(start);
      bounds.add(start).add(end);
    }
    return new PixelRuns(bounds.build().toArray());
  }

  public int runs() {
    return bounds.length / 2;
  }

  public int start(int run) {
    return bounds[2 * run];
  }

  public int end(int run) {
    return bounds[2 * run + 1];
  }

  public int pixels() {
    return pixels;
  }

  /** These pixels of a whole tile's, side by side. Not a copy if they are all. */
  public float[] pick(float[] whole) {
    if (pixels == whole.length) {
      return whole;
    }
    float[] some = new float[pixels];
    for (int run = 0, place = 0; run < runs(); run++) {
      System.arraycopy(whole, start(run), some, place, end(run) - start(run));
      place += end(run) - start(run);
    }
    return some;
  }
}

package org.fixedgrid.regrid;

import org.fixedgrid.geometry.Window;

/**
 * Where each pixel of a target tile lies in the source, as straight runs along the tile's rows.
 *
 * <p>A run is six ints: its first index in the tile, its length, the source line and column of its
 * first pixel in fixed point, and the bits of their float steps. Pixels in no run have no source.
 *
 * @param reach every source pixel that the runs use, with one more on each side
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and far too large to copy.
record PullMap(int[] runs, Window reach) implements NavigationCache.Entry {
  static final int RUN_INTS = 6;

  /** Leaves 17 bits and a sign for the whole pixels. */
  static final int START_FRACTION_BITS = 14;

  /** One pixel in the 32.32 fixed point that the kernels walk in. */
  static final long ONE = 1L << 32;

  @Override
  public int bytes() {
    return runs.length * Integer.BYTES;
  }

  /** Where the tile's pixels lie in a scene whose navigation is off by a shift. */
  PullMap minus(PixelShift shift) {
    if (shift.isZero()) {
      return this;
    }
    int lines = (int) Math.round(Math.scalb(shift.lines(), START_FRACTION_BITS));
    int cols = (int) Math.round(Math.scalb(shift.cols(), START_FRACTION_BITS));
    int[] moved = runs.clone();
    for (int r = 0; r < moved.length; r += RUN_INTS) {
      moved[r + 2] -= lines;
      moved[r + 3] -= cols;
    }
    return new PullMap(moved, shift.pixelsShowing(reach));
  }

  /** A run's start, relative to the first line or column of a window. */
  static long position(int start, int origin) {
    return ((long) start << (32 - START_FRACTION_BITS)) - origin * ONE;
  }

  static long step(int floatBits) {
    return (long) ((double) Float.intBitsToFloat(floatBits) * ONE);
  }

  /** Whether all the positions of a run, rounded down, lie from 0 up to {@code end}. */
  static boolean within(long first, long step, int length, int end) {
    long last = first + step * (length - 1);
    return Math.min(first, last) >= 0 && Math.max(first, last) < end * ONE;
  }
}

package org.fixedgrid.jobs.export.cog;

import java.io.IOException;
import java.util.Arrays;

/**
 * Shrinks an image row by row. A TIFF's overview covers the same ground as its image, so where the
 * sizes do not divide evenly, a pixel takes shares of those below it.
 */
final class Overview {
  /** Takes the rows of an image from north to south. The array may be used again afterwards. */
  interface Rows {
    void add(float[] values, int start) throws IOException;
  }

  private final Pyramid.Level from;
  private final Pyramid.Level to;
  private final Rows next;
  private final float[] sums;
  private final float[] weights;
  private final float[] shrunk;
  private int rowsIn;
  private int rowsOut;

  Overview(Pyramid.Level from, Pyramid.Level to, Rows next) {
    this.from = from;
    this.to = to;
    this.next = next;
    sums = new float[from.width()];
    weights = new float[from.width()];
    shrunk = new float[to.width()];
  }

  /** For classes: each pixel is the one under its centre. */
  void pick(float[] values, int start) throws IOException {
    if (rowsIn++ == centre(rowsOut, from.height(), to.height())) {
      for (int col = 0; col < shrunk.length; col++) {
        shrunk[col] = values[start + centre(col, from.width(), to.width())];
      }
      rowsOut++;
      next.add(shrunk, 0);
    }
  }

  private static int centre(int index, int large, int small) {
    return (int) ((2L * index + 1) * large / (2L * small));
  }

  /** Each pixel is the mean by area of those that have a value. */
  void average(float[] values, int start) throws IOException {
    // These count in parts of a row, so that they are whole numbers.
    long left = (rowsOut + 1L) * from.height() - (long) rowsIn++ * to.height();
    float share = Math.min(1, (float) left / to.height());
    gather(values, start, share);
    if (left <= to.height()) {
      finishRow();
      gather(values, start, 1 - share);
    }
  }

  private void gather(float[] values, int start, float share) {
    for (int col = 0; share > 0 && col < sums.length; col++) {
      float value = values[start + col];
      if (!Float.isNaN(value)) {
        sums[col] += share * value;
        weights[col] += share;
      }
    }
  }

  private void finishRow() throws IOException {
    for (int col = 0; col < shrunk.length; col++) {
      double west = (double) col * from.width() / to.width();
      double east = (col + 1.0) * from.width() / to.width();
      double sum = 0;
      double weight = 0;
      for (int below = (int) west; below < east; below++) {
        double share = (below + 1 < east ? below + 1 : east) - (below > west ? below : west);
        sum += share * sums[below];
        weight += share * weights[below];
      }
      shrunk[col] = (float) (sum / weight);
    }
    Arrays.fill(sums, 0);
    Arrays.fill(weights, 0);
    rowsOut++;
    next.add(shrunk, 0);
  }
}

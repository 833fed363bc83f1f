package org.fixedgrid.regrid;

import static org.fixedgrid.regrid.PullMap.ONE;

import org.fixedgrid.geometry.Window;

/**
 * Interpolates between the four source pixels around each target pixel.
 *
 * <p>A pixel has a value exactly where nearest gives it one. Missing neighbours are left out and
 * the other weights scaled up, so that the limb and the edges of gaps neither shrink nor grow.
 */
final class Bilinear {
  private static final int FRACTION_BITS = 24;
  private static final float FRACTION_UNIT = 1f / (1 << FRACTION_BITS);

  private Bilinear() {}

  static void pull(PullMap map, Window window, float[][] rows, float[] out) {
    int[] runs = map.runs();
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      int length = runs[r + 1];
      long line = PullMap.position(runs[r + 2], window.firstLine());
      long col = PullMap.position(runs[r + 3], window.firstCol());
      long lineStep = PullMap.step(runs[r + 4]);
      long colStep = PullMap.step(runs[r + 5]);
      boolean inside =
          PullMap.within(line, lineStep, length, window.height() - 1)
              && PullMap.within(col, colStep, length, window.width() - 1);
      for (int k = runs[r], end = k + length; k < end; k++, line += lineStep, col += colStep) {
        float value = inside ? ofFour(rows, line, col) : Float.NaN;
        out[k] = Float.isNaN(value) ? ofThoseValid(rows, line, col) : value;
      }
    }
  }

  /** At one position, in fixed point from the first of the rows. */
  static float between(float[][] rows, long line, long col) {
    boolean inside =
        (line | col) >= 0 && line >> 32 < rows.length - 1 && col >> 32 < rows[0].length - 1;
    float value = inside ? ofFour(rows, line, col) : Float.NaN;
    return Float.isNaN(value) ? ofThoseValid(rows, line, col) : value;
  }

  private static float ofFour(float[][] rows, long line, long col) {
    float[] upper = rows[(int) (line >> 32)];
    float[] lower = rows[(int) (line >> 32) + 1];
    int j = (int) (col >> 32);
    float across = fraction(col);
    float top = upper[j] + across * (upper[j + 1] - upper[j]);
    float bottom = lower[j] + across * (lower[j + 1] - lower[j]);
    return top + fraction(line) * (bottom - top);
  }

  private static float ofThoseValid(float[][] rows, long line, long col) {
    if (Float.isNaN(at(rows, (int) ((line + ONE / 2) >> 32), (int) ((col + ONE / 2) >> 32)))) {
      return Float.NaN;
    }
    double sum = 0;
    double weights = 0;
    for (int down = 0; down < 2; down++) {
      for (int right = 0; right < 2; right++) {
        float value = at(rows, (int) (line >> 32) + down, (int) (col >> 32) + right);
        if (!Float.isNaN(value)) {
          double weight =
              (down == 0 ? 1 - fraction(line) : fraction(line))
                  * (right == 0 ? 1 - fraction(col) : fraction(col));
          sum += weight * value;
          weights += weight;
        }
      }
    }
    return (float) (sum / weights);
  }

  private static float at(float[][] rows, int i, int j) {
    return i >= 0 && i < rows.length && j >= 0 && j < rows[i].length ? rows[i][j] : Float.NaN;
  }

  private static float fraction(long position) {
    return ((int) position >>> (32 - FRACTION_BITS)) * FRACTION_UNIT;
  }
}

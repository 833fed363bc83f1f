package org.fixedgrid.resample;

import static org.fixedgrid.resample.PullMap.ONE;

import org.fixedgrid.geometry.Window;

/**
 * Copies each target pixel's nearest source pixel; pixels with no source are left alone. The two
 * forms are the same loop, since Java has no generics over primitives.
 */
final class Nearest {
  private Nearest() {}

  static void pull(PullMap map, Window window, short[][] rows, short[] out) {
    int[] runs = map.runs();
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      int end = runs[r] + runs[r + 1];
      long line = PullMap.position(runs[r + 2], window.firstLine()) + ONE / 2;
      long col = PullMap.position(runs[r + 3], window.firstCol()) + ONE / 2;
      long lineStep = PullMap.step(runs[r + 4]);
      long colStep = PullMap.step(runs[r + 5]);
      if (lineStep == 0 && colStep == ONE) {
        copy(rows, (int) (line >> 32), (int) (col >> 32), window, out, runs[r], runs[r + 1]);
        continue;
      }
      for (int k = runs[r]; k < end; k++, line += lineStep, col += colStep) {
        int i = (int) (line >> 32);
        int j = (int) (col >> 32);
        if (i >= 0 && i < rows.length && j >= 0 && j < rows[i].length) {
          out[k] = rows[i][j];
        }
      }
    }
  }

  static void pull(PullMap map, Window window, float[][] rows, float[] out) {
    int[] runs = map.runs();
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      int end = runs[r] + runs[r + 1];
      long line = PullMap.position(runs[r + 2], window.firstLine()) + ONE / 2;
      long col = PullMap.position(runs[r + 3], window.firstCol()) + ONE / 2;
      long lineStep = PullMap.step(runs[r + 4]);
      long colStep = PullMap.step(runs[r + 5]);
      if (lineStep == 0 && colStep == ONE) {
        copy(rows, (int) (line >> 32), (int) (col >> 32), window, out, runs[r], runs[r + 1]);
        continue;
      }
      for (int k = runs[r]; k < end; k++, line += lineStep, col += colStep) {
        int i = (int) (line >> 32);
        int j = (int) (col >> 32);
        if (i >= 0 && i < rows.length && j >= 0 && j < rows[i].length) {
          out[k] = rows[i][j];
        }
      }
    }
  }

  private static <R> void copy(
      R[] rows, int row, int col, Window window, R out, int index, int length) {
    int first = Math.max(col, 0);
    int end = Math.min(col + length, window.width());
    if (row >= 0 && row < rows.length && first < end) {
      System.arraycopy(rows[row], first, out, index + first - col, end - first);
    }
  }
}

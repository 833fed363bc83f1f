package org.fixedgrid.regrid;

import java.util.function.IntConsumer;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.place.CloudTops;
import org.fixedgrid.place.VerticalSamples;
import org.fixedgrid.place.Verticals;
import org.jspecify.annotations.Nullable;

/**
 * Lays the clouds over a tile that has been filled as if all were ground. Each value is taken from
 * where its cloud appears in the source, so nothing is resampled twice, and a cloud over a mountain
 * moves only by its own height.
 */
final class CloudTile {
  private final CloudTops tops;
  private final Verticals verticals;
  private final TileGround ground;
  private final SourceRows rows;
  private final Window window;
  private final VerticalSamples samples = new VerticalSamples();

  CloudTile(CloudTops tops, Verticals verticals, TileGround ground, SourceRows rows) {
    this.tops = tops;
    this.verticals = verticals;
    this.ground = ground;
    this.rows = rows;
    this.window = rows.window();
  }

  /** By nearest. */
  void cover(short[] out) {
    forEachFew(null, index -> paint(out, index));
  }

  /** By nearest, unless the method is bilinear. After an average, only where it found no pixel. */
  void cover(Resampling method, CellMap.@Nullable Sums averaged, float[] out) {
    forEachFew(averaged, index -> paint(method, out, index));
  }

  /** For an average: gives each source pixel the value of what is above the ground it aims at. */
  CellMap.Retouch retouch(PixelShift shift) {
    short[] heightsM = ground.heightsM();
    int most = mostAtOnce(0, 1);
    return (line, firstCol, findCells, values, count) -> {
      int[] cells = heightsM == null ? null : findCells.get();
      for (int done = 0; done < count; done += most) {
        double col = firstCol + done - shift.cols();
        samples.set(verticals, line - shift.lines(), col, 0, 1, Math.min(most, count - done));
        for (int k = 0; heightsM != null && cells != null && k < samples.count(); k++) {
          samples.groundM[k] = heightsM[cells[done + k]];
          samples.pointM[k] = samples.groundM[k];
        }
        tops.meet(samples, VerticalSamples.ALL);
        // Bilinear weights are the areas in which moved pixels overlap.
        paint(Resampling.BILINEAR, values, done);
      }
    };
  }

  /** Finds the clouds over a few pixels at a time, and gives the index of the first of them. */
  private void forEachFew(CellMap.@Nullable Sums averaged, IntConsumer painter) {
    short[] heightsM = ground.heightsM();
    int[] runs = ground.feet().runs();
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      double line = (double) PullMap.position(runs[r + 2], 0) / PullMap.ONE;
      double col = (double) PullMap.position(runs[r + 3], 0) / PullMap.ONE;
      double lineStep = Float.intBitsToFloat(runs[r + 4]);
      double colStep = Float.intBitsToFloat(runs[r + 5]);
      int most = mostAtOnce(lineStep, colStep);
      for (int done = 0; done < runs[r + 1]; done += most) {
        int count = Math.min(most, runs[r + 1] - done);
        int wanted =
            averaged == null ? VerticalSamples.ALL : emptyCells(averaged, runs[r] + done, count);
        if (wanted == 0) {
          continue;
        }
        samples.set(
            verticals, line + done * lineStep, col + done * colStep, lineStep, colStep, count);
        for (int k = 0; heightsM != null && k < count; k++) {
          samples.groundM[k] = heightsM[runs[r] + done + k];
        }
        tops.meet(samples, wanted);
        painter.accept(runs[r] + done);
      }
    }
  }

  private static int emptyCells(CellMap.Sums averaged, int first, int count) {
    int bits = 0;
    for (int k = 0; k < count; k++) {
      bits |= (averaged.isEmpty(first + k) ? 1 : 0) << k;
    }
    return bits;
  }

  private int mostAtOnce(double lineStep, double colStep) {
    double steps = verticals.evenPixels() / (Math.abs(lineStep) + Math.abs(colStep));
    return 1 + Math.min(VerticalSamples.MAX_COUNT - 1, (int) steps);
  }

  private void paint(short[] out, int index) {
    short[][] stored = rows.stored();
    for (int k = 0; k < samples.count(); k++) {
      if (samples.topLines[k] != VerticalSamples.GROUND) {
        int i = nearest(samples.topLines[k]) - window.firstLine();
        int j = nearest(samples.topCols[k]) - window.firstCol();
        out[index + k] = isInside(i, j) ? stored[i][j] : SourceRows.MISSING;
      }
    }
  }

  private void paint(Resampling method, float[] out, int index) {
    float[][] values = rows.values();
    long[] lines = samples.topLines;
    long[] cols = samples.topCols;
    long firstLine = window.firstLine() * PullMap.ONE;
    long firstCol = window.firstCol() * PullMap.ONE;
    for (int k = 0, count = samples.count(); k < count; k++) {
      if (lines[k] != VerticalSamples.GROUND) {
        long row = lines[k] - firstLine;
        long col = cols[k] - firstCol;
        if (method == Resampling.BILINEAR) {
          out[index + k] = Bilinear.between(values, row, col);
        } else {
          int i = nearest(row);
          int j = nearest(col);
          out[index + k] = isInside(i, j) ? values[i][j] : Float.NaN;
        }
      }
    }
  }

  private boolean isInside(int i, int j) {
    return i >= 0 && i < window.height() && j >= 0 && j < window.width();
  }

  private static int nearest(long position) {
    return (int) ((position + PullMap.ONE / 2) >> 32);
  }
}

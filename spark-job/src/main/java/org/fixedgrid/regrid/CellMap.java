package org.fixedgrid.regrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.jspecify.annotations.Nullable;

/** Which pixel of a target tile each source pixel's centre falls in, by exact navigation. */
final class CellMap implements NavigationCache.Entry {
  private static final int LENGTH_BITS = 7;
  private static final int MAX_LENGTH = (1 << LENGTH_BITS) - 1;
  private static final int NO_CELL = -1;

  // Stretches of neighbouring source pixels that all fall in the tile: line, first column, and the
  // end of the stretch in runs. A run is a cell and how many pixels in a row fall in it.
  private final int[] stretches;
  private final int[] runs;
  private final Window reach;
  private final int cellCount;
  private final boolean hitsEveryCell;

  /** Room for the sums of one tile, used again for the next. For one thread. */
  static final class Sums {
    private double[] values = new double[0];
    // Twice the number of valid pixels, plus one if any pixel fell in the cell.
    private int[] tallies = new int[0];

    /** Whether no pixel fell in a cell at the last average. */
    boolean isEmpty(int cell) {
      return tallies[cell] == 0;
    }

    private void clear(int cellCount) {
      if (values.length < cellCount) {
        values = new double[cellCount];
        tallies = new int[cellCount];
      }
      Arrays.fill(values, 0, cellCount, 0);
      Arrays.fill(tallies, 0, cellCount, 0);
    }
  }

  /** Changes neighbouring source pixels before they are averaged into their cells. */
  interface Retouch {
    void apply(int line, int firstCol, Supplier<int[]> cells, float[] values, int count);
  }

  CellMap(TileNavigation navigation, Window tile) {
    Grid target = navigation.target();
    Window search = navigation.reach(tile);
    IntList allStretches = new IntList();
    IntList allRuns = new IntList();
    Window[] found = {Window.EMPTY};
    int[] cells = new int[search.width()];
    Strips.forEachLine(
        search,
        navigation::toTarget,
        (line, lines, cols, offset) -> {
          for (int j = 0; j < cells.length; j++) {
            int i = target.wholeLine(lines[offset + j]);
            int k = target.wholeCol(cols[offset + j]);
            cells[j] =
                tile.contains(i, k)
                    ? (i - tile.firstLine()) * tile.width() + k - tile.firstCol()
                    : NO_CELL;
          }
          found[0] = found[0].union(encode(cells, line, search.firstCol(), allStretches, allRuns));
        });
    stretches = allStretches.toArray();
    runs = allRuns.toArray();
    reach = found[0];
    cellCount = (int) tile.pixels();
    BitSet hit = new BitSet(cellCount);
    for (int run : runs) {
      hit.set(run >>> LENGTH_BITS);
    }
    hitsEveryCell = hit.cardinality() == cellCount;
  }

  private static Window encode(
      int[] cells, int line, int firstCol, IntList stretches, IntList runs) {
    Window used = Window.EMPTY;
    int at = 0;
    while (at < cells.length) {
      int first = at;
      while (at < cells.length && cells[at] != NO_CELL) {
        int length = 1;
        while (length < MAX_LENGTH
            && at + length < cells.length
            && cells[at + length] == cells[at]) {
          length++;
        }
        runs.add((cells[at] << LENGTH_BITS) | length);
        at += length;
      }
      if (at > first) {
        stretches.add(line);
        stretches.add(firstCol + first);
        stretches.add(runs.size());
        used = used.union(new Window(line, firstCol + first, 1, at - first));
      }
      at++;
    }
    return used;
  }

  /** The source pixels that fall in the tile lie within this. */
  Window reach() {
    return reach;
  }

  /** Whether {@link #average} writes the whole tile, given a scene with these pixels. */
  boolean fillsTile(Window scene) {
    return hitsEveryCell && reach.intersection(scene).equals(reach);
  }

  @Override
  public int bytes() {
    return (stretches.length + runs.length) * Integer.BYTES;
  }

  /**
   * Writes to each cell the mean of the scene's valid pixels in it, or NaN if all are missing. A
   * cell in which none of the scene's pixels falls keeps what {@code out} holds.
   */
  void average(Window window, IntFunction<float[]> rows, float[] out, Sums scratch) {
    average(window, rows, null, out, scratch);
  }

  void average(
      Window window,
      IntFunction<float[]> rows,
      @Nullable Retouch retouch,
      float[] out,
      Sums scratch) {
    int[] cells = new int[retouch == null ? 0 : reach.width()];
    float[] copy = new float[cells.length];
    scratch.clear(cellCount);
    double[] sums = scratch.values;
    int[] tallies = scratch.tallies;
    int firstRun = 0;
    for (int s = 0; s < stretches.length; s += 3) {
      int row = stretches[s] - window.firstLine();
      if (row >= 0 && row < window.height()) {
        float[] values = rows.apply(row);
        int col = stretches[s + 1] - window.firstCol();
        if (retouch == null) {
          add(values, values.length, col, firstRun, stretches[s + 2], sums, tallies);
        } else {
          int first = Math.max(col, 0);
          int from = firstRun;
          int to = stretches[s + 2];
          int count = Math.min(col + length(from, to), values.length) - first;
          if (count > 0) {
            System.arraycopy(values, first, copy, 0, count);
            retouch.apply(
                stretches[s],
                window.firstCol() + first,
                () -> cellsOf(from, to, first - col, cells),
                copy,
                count);
            add(copy, count, col - first, from, to, sums, tallies);
          }
        }
      }
      firstRun = stretches[s + 2];
    }
    for (int cell = 0; cell < cellCount; cell++) {
      if (tallies[cell] != 0) {
        out[cell] = (float) (sums[cell] / (tallies[cell] >> 1));
      }
    }
  }

  private int length(int firstRun, int endRun) {
    int length = 0;
    for (int r = firstRun; r < endRun; r++) {
      length += runs[r] & MAX_LENGTH;
    }
    return length;
  }

  /** Fills {@code cells} with the cell of each pixel of some runs but the first few. */
  private int[] cellsOf(int firstRun, int endRun, int skipped, int[] cells) {
    int end = -skipped;
    for (int r = firstRun; r < endRun; r++) {
      int first = Math.max(end, 0);
      end += runs[r] & MAX_LENGTH;
      for (int j = first; j < end; j++) {
        cells[j] = runs[r] >>> LENGTH_BITS;
      }
    }
    return cells;
  }

  private void add(
      float[] row,
      int width,
      int firstCol,
      int firstRun,
      int endRun,
      double[] sums,
      int[] tallies) {
    int col = firstCol;
    for (int r = firstRun; r < endRun; r++) {
      int first = Math.max(col, 0);
      col += runs[r] & MAX_LENGTH;
      int end = Math.min(col, width);
      if (first < end) {
        double sum = 0;
        int valid = 0;
        for (int j = first; j < end; j++) {
          if (!Float.isNaN(row[j])) {
            sum += row[j];
            valid++;
          }
        }
        int cell = runs[r] >>> LENGTH_BITS;
        sums[cell] += sum;
        tallies[cell] = (tallies[cell] + 2 * valid) | 1;
      }
    }
  }
}

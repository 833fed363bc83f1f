package org.fixedgrid.resample;

import java.io.Closeable;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.Storage;
import org.fixedgrid.scene.CountTable;
import org.fixedgrid.scene.PixelRows;
import org.fixedgrid.scene.ReadOptions;
import org.fixedgrid.scene.Scene;
import org.jspecify.annotations.Nullable;

/**
 * A band of a scene's lines in memory, calibrated, with segments joined and space masked. The band
 * slides south, so a disk of any size is decoded once and never held whole.
 *
 * <p>A bad file shows as a {@link org.fixedgrid.scene.RejectedFileException}.
 */
public final class SourceRows implements Closeable {
  static final short MISSING = (short) Packing.MISSING;

  private final FixedGrid grid;
  private final Window window;
  private final List<PartCursor> cursors;
  private final short[][] stored;
  private final float[][] values;
  private final short[] missingStored;
  private final float[] missingValues;
  private @Nullable Packing packing;
  private @Nullable CountTable packedFrom;
  private short[] packedTable = new short[0];
  private int firstHeldLine;

  /** Holds physical values. */
  public SourceRows(Storage storage, Scene scene, ReadOptions options) {
    this(storage, scene, options, null);
  }

  /** Holds packed numbers, until a value turns up that the packing cannot hold. */
  SourceRows(Storage storage, Scene scene, ReadOptions options, @Nullable Packing packing) {
    this.grid = scene.grid();
    this.window = scene.window();
    this.cursors = scene.parts().stream().map(p -> new PartCursor(storage, p, options)).toList();
    this.packing = packing;
    missingStored = new short[window.width()];
    missingValues = new float[window.width()];
    Arrays.fill(missingStored, MISSING);
    Arrays.fill(missingValues, Float.NaN);
    stored = new short[window.height()][];
    values = new float[window.height()][];
    firstHeldLine = window.firstLine();
    release(0, window.height());
  }

  /** The scene's pixels on its grid. Rows and their columns count from this window's corner. */
  public Window window() {
    return window;
  }

  /** Makes these lines of the grid readable and frees those above. Going north decodes again. */
  public void hold(int firstLine, int endLine) {
    int first = Math.min(Math.max(firstLine, window.firstLine()), window.endLine());
    if (first < firstHeldLine) {
      rewind();
    }
    release(firstHeldLine - window.firstLine(), first - window.firstLine());
    firstHeldLine = first;
    if (!load(endLine)) {
      packing = null;
      rewind();
      hold(firstLine, endLine);
    }
  }

  /** The value at a held line and a column of the grid; NaN if missing or outside the scene. */
  public float value(int line, int col) {
    return window.contains(line, col)
        ? values[line - window.firstLine()][col - window.firstCol()]
        : Float.NaN;
  }

  /** Call after the last {@link #hold}: a compressed file proves itself whole only at its end. */
  public void finish() {
    cursors.forEach(PartCursor::finish);
  }

  @Override
  public void close() {
    cursors.forEach(PartCursor::close);
  }

  /** Non-null while the rows are in {@link #stored}; else they are in {@link #values}. */
  @Nullable Packing packing() {
    return packing;
  }

  short[][] stored() {
    return stored;
  }

  float[][] values() {
    return values;
  }

  private void rewind() {
    cursors.forEach(PartCursor::rewind);
    release(0, window.height());
    firstHeldLine = window.firstLine();
  }

  private void release(int firstRow, int endRow) {
    Arrays.fill(stored, firstRow, endRow, missingStored);
    Arrays.fill(values, firstRow, endRow, missingValues);
  }

  private boolean load(int endLine) {
    for (PartCursor cursor : cursors) {
      Window from = cursor.part().window();
      PixelRows block;
      while ((block = cursor.next(firstHeldLine, endLine)) != null) {
        int blockLine = from.firstLine() + block.firstRow();
        for (int i = Math.max(0, firstHeldLine - blockLine); i < block.height(); i++) {
          if (packing == null) {
            keep(values, missingValues, calibrate(block, i), blockLine + i, from);
          } else {
            short[] packed = pack(block, i, packing);
            if (packed == null) {
              return false;
            }
            keep(stored, missingStored, packed, blockLine + i, from);
          }
        }
      }
    }
    return true;
  }

  private static float[] calibrate(PixelRows block, int index) {
    if (block instanceof PixelRows.Counts counts) {
      short[] row = counts.rows()[index];
      CountTable table = counts.table();
      float[] calibrated = new float[row.length];
      for (int j = 0; j < row.length; j++) {
        calibrated[j] = table.value(row[j]);
      }
      return calibrated;
    }
    float[] row = ((PixelRows.Values) block).rows()[index];
    for (int j = 0; j < row.length; j++) {
      row[j] = Float.isInfinite(row[j]) ? Float.NaN : row[j];
    }
    return row;
  }

  // Calibration and packing together are one look-up a pixel, in place.
  private short @Nullable [] pack(PixelRows block, int index, Packing into) {
    if (!(block instanceof PixelRows.Counts counts)) {
      return pack(calibrate(block, index), into);
    }
    if (!counts.table().equals(packedFrom)) {
      float[] all = new float[CountTable.SIZE];
      for (int count = 0; count < all.length; count++) {
        all[count] = counts.table().value((short) count);
      }
      short[] table = pack(all, into);
      if (table == null) {
        return null;
      }
      packedTable = table;
      packedFrom = counts.table();
    }
    return lookUp(counts.rows()[index], packedTable);
  }

  private static short[] lookUp(short[] row, short[] table) {
    for (int j = 0; j < row.length; j++) {
      row[j] = table[row[j] & 0xFFFF];
    }
    return row;
  }

  private static short @Nullable [] pack(float[] row, Packing into) {
    short[] packed = new short[row.length];
    for (int j = 0; j < row.length; j++) {
      int number = into.pack(row[j]);
      if (number == Packing.OUT_OF_RANGE) {
        return null;
      }
      packed[j] = (short) number;
    }
    return packed;
  }

  /** Places a part's row in the scene and blanks space; R is short[] or float[]. */
  private <R> void keep(R[] rows, R missing, R row, int line, Window from) {
    if (Array.getLength(row) != from.width()) {
      throw new IllegalStateException("A reader gave a row of the wrong width at line " + line);
    }
    int index = line - window.firstLine();
    int width = window.width();
    if (from.width() == width) {
      rows[index] = row;
    } else {
      if (rows[index].equals(missing)) {
        rows[index] = copy(missing);
      }
      System.arraycopy(row, 0, rows[index], from.firstCol() - window.firstCol(), from.width());
    }
    // Some formats leave plausible counts in space, near the limb.
    Window earth = grid.earthSpan(line).intersection(window);
    int first = earth.isEmpty() ? width : earth.firstCol() - window.firstCol();
    int end = first + earth.width();
    System.arraycopy(missing, 0, rows[index], 0, first);
    System.arraycopy(missing, end, rows[index], end, width - end);
  }

  @SuppressWarnings("unchecked") // A clone has its original's type.
  private static <R> R copy(R row) {
    return (R) (row instanceof short[] shorts ? shorts.clone() : ((float[]) row).clone());
  }
}

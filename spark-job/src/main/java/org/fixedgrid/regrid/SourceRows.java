package org.fixedgrid.regrid;

import java.io.Closeable;
import java.util.Comparator;
import java.util.List;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.Scene;
import org.jspecify.annotations.Nullable;

/**
 * A band of a scene's lines in memory, calibrated, with parts joined and space masked. The band
 * slides south, so a disk of any size is decoded once and never held whole.
 *
 * <p>A bad file shows as a {@link org.fixedgrid.read.scene.RejectedFileException}.
 */
public final class SourceRows implements Closeable {
  static final short MISSING = (short) Packing.MISSING;

  /** Where parts overlap, a pixel is taken from the first in this order that has it. */
  public static final Comparator<Part> BEST_FIRST =
      Comparator.comparingLong((Part part) -> part.window().pixels())
          .thenComparing(Part::produced)
          .reversed();

  private final EarthSpans earthSpans;
  private final Window window;
  private final boolean overlapping;
  private final List<PartCursor> cursors;
  private final HeldRows<short[]> stored;
  private final HeldRows<float[]> values;
  private @Nullable RowPacker packer;
  private int firstHeldLine;

  /** Holds physical values. */
  public SourceRows(Sources sources, Scene scene, PartOpener opener) {
    this(sources, scene, opener, null);
  }

  /** Holds packed numbers, until a value turns up that the packing cannot hold. */
  SourceRows(Sources sources, Scene scene, PartOpener opener, @Nullable Packing packing) {
    this.earthSpans = EarthSpans.of(scene.grid());
    this.window = scene.window();
    this.overlapping = overlap(scene.parts());
    this.cursors =
        (overlapping ? scene.parts().stream().sorted(BEST_FIRST) : scene.parts().stream())
            .map(part -> new PartCursor(sources, part, opener))
            .toList();
    this.packer = packing == null ? null : new RowPacker(packing);
    stored = HeldRows.ofStored(window.height(), window.width());
    values = HeldRows.ofValues(window.height(), window.width());
    firstHeldLine = window.firstLine();
  }

  private static boolean overlap(List<Part> parts) {
    for (int i = 0; i < parts.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (!parts.get(i).window().intersection(parts.get(j).window()).isEmpty()) {
          return true;
        }
      }
    }
    return false;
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
      packer = null;
      rewind();
      hold(firstLine, endLine);
    }
  }

  /** The value at a held line and a column of the grid; NaN if missing or outside the scene. */
  public float value(int line, int col) {
    return window.contains(line, col)
        ? values.rows()[line - window.firstLine()][col - window.firstCol()]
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
    return packer == null ? null : packer.packing();
  }

  short[][] stored() {
    return stored.rows();
  }

  float[][] values() {
    return values.rows();
  }

  private void rewind() {
    cursors.forEach(PartCursor::rewind);
    release(0, window.height());
    firstHeldLine = window.firstLine();
  }

  private void release(int firstRow, int endRow) {
    stored.release(firstRow, endRow);
    values.release(firstRow, endRow);
  }

  private boolean load(int endLine) {
    for (PartCursor cursor : cursors) {
      Window from = cursor.part().window();
      if (!cursor.advance(firstHeldLine, endLine, (block, i, line) -> keep(block, i, line, from))) {
        return false;
      }
    }
    return true;
  }

  /** Calibrates one row of a part into its place; false if it cannot be packed. */
  private boolean keep(PixelRows block, int index, int line, Window from) {
    // Some formats leave plausible counts in space, near the limb.
    Window span = earthSpans.at(line).intersection(from);
    if (span.isEmpty()) {
      return true;
    }
    int col = span.firstCol() - from.firstCol();
    int row = line - window.firstLine();
    int first = span.firstCol() - window.firstCol();
    if (overlapping) {
      return fillGaps(block, index, col, row, first, span.width());
    }
    int end = first + span.width();
    if (packer == null) {
      block.calibrate(index, col, values.toWrite(row, first, end), first, span.width());
      return true;
    }
    return packer.pack(block, index, col, stored.toWrite(row, first, end), first, span.width());
  }

  /** Where parts overlap, a pixel is the first one's that has a value for it. */
  private boolean fillGaps(PixelRows block, int index, int col, int row, int first, int count) {
    if (packer == null) {
      float[] more = new float[count];
      block.calibrate(index, col, more, 0, count);
      float[] held = values.toWrite(row, 0, 0);
      for (int j = 0; j < count; j++) {
        held[first + j] = Float.isNaN(held[first + j]) ? more[j] : held[first + j];
      }
      return true;
    }
    short[] more = new short[count];
    boolean packed = packer.pack(block, index, col, more, 0, count);
    short[] held = stored.toWrite(row, 0, 0);
    for (int j = 0; j < count; j++) {
      held[first + j] = held[first + j] == MISSING ? more[j] : held[first + j];
    }
    return packed;
  }
}

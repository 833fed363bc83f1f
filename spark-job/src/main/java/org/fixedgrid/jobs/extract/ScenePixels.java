package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.SourceRows;

/**
 * Some pixels of a grid, at which scenes are read. Only the segments and chunks that hold one are
 * decoded.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ScenePixels(FixedGrid grid, int[] lines, int[] cols) {
  /**
   * NaN where the scene has no value.
   *
   * @throws RejectedFileException for a file that proves bad
   */
  float[] read(Sources sources, Scene scene, PartOpener opener) {
    float[] values = new float[lines.length];
    Arrays.fill(values, Float.NaN);
    for (Scene layer : scene.layers()) {
      ScenePixels own = on(layer.grid());
      for (Part part : layer.parts().stream().sorted(SourceRows.BEST_FIRST).toList()) {
        own.fill(values, sources, part, opener);
      }
    }
    return values;
  }

  /** The pixels of another grid that hold these ones' centres. A line of -1 stands for none. */
  private ScenePixels on(FixedGrid other) {
    if (other.equals(grid)) {
      return this;
    }
    ScenePixels moved = new ScenePixels(other, new int[lines.length], new int[lines.length]);
    for (int i = 0; i < lines.length; i++) {
      LonLat ground = grid.lonLat(lines[i], cols[i]);
      Pixel at = other.pixel(ground.lonDeg(), ground.latDeg());
      int line = other.wholeLine(at.line());
      moved.cols[i] = other.wholeCol(at.col());
      moved.lines[i] = other.onEarth(line, moved.cols[i]) ? line : -1;
    }
    return moved;
  }

  private void fill(float[] values, Sources sources, Part part, PartOpener opener) {
    Window window = part.window();
    // Each is a row of the part in the upper half, and a place among these pixels in the lower.
    long[] northFirst =
        IntStream.range(0, lines.length)
            .filter(i -> Float.isNaN(values[i]) && window.contains(lines[i], cols[i]))
            .mapToLong(i -> (long) (lines[i] - window.firstLine()) << Integer.SIZE | i)
            .sorted()
            .toArray();
    if (northFirst.length == 0) {
      return;
    }
    Source source = sources.take(part.file());
    try {
      source.guard(() -> decode(opener.open(source, part), window, northFirst, values));
    } catch (RuntimeException e) {
      source.close();
      throw e instanceof BadInputException bad ? new RejectedFileException(part.file(), bad) : e;
    }
    sources.keep(source);
  }

  private float[] decode(PartReader reader, Window window, long[] northFirst, float[] values)
      throws IOException {
    reader.limitTo(chunk -> holdsAny(chunk, window.firstCol(), northFirst));
    PixelRows block = null;
    for (long each : northFirst) {
      int row = (int) (each >> Integer.SIZE);
      if (block == null || row >= block.firstRow() + block.height()) {
        block = reader.read(row);
      }
      block.calibrate(
          row - block.firstRow(), cols[(int) each] - window.firstCol(), values, (int) each, 1);
    }
    reader.finish();
    return values;
  }

  private boolean holdsAny(Window chunk, int firstCol, long[] northFirst) {
    int found = Arrays.binarySearch(northFirst, (long) chunk.firstLine() << Integer.SIZE);
    for (int i = found < 0 ? -found - 1 : found;
        i < northFirst.length && northFirst[i] >> Integer.SIZE < chunk.endLine();
        i++) {
      if (chunk.contains(chunk.firstLine(), cols[(int) northFirst[i]] - firstCol)) {
        return true;
      }
    }
    return false;
  }
}

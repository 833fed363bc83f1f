package org.fixedgrid.read.screen;

import java.io.IOException;
import java.util.Arrays;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;

/** One part's values in memory, to plant faults in. */
@SuppressWarnings("ArrayRecordComponent")
record Image(Part part, float[][] rows) {
  static Image of(Part part, PartReader reader) throws IOException {
    float[][] rows = new float[part.window().height()][part.window().width()];
    PixelRows block = null;
    for (int row = 0; row < rows.length; row++) {
      if (block == null || row >= block.firstRow() + block.height()) {
        block = reader.read(row);
      }
      block.calibrate(row - block.firstRow(), 0, rows[row], 0, rows[row].length);
      Window earth = part.grid().earthSpan(part.window().firstLine() + row);
      for (int col = 0; col < rows[row].length; col++) {
        if (!earth.contains(part.window().firstLine() + row, part.window().firstCol() + col)) {
          rows[row][col] = Float.NaN;
        }
      }
    }
    return new Image(part, rows);
  }

  int height() {
    return rows.length;
  }

  int width() {
    return rows[0].length;
  }

  Image copy() {
    return new Image(part, Arrays.stream(rows).map(float[]::clone).toArray(float[][]::new));
  }

  PartReader reader() {
    return row -> new PixelRows.Values(0, rows);
  }

  Image screened(ScreenLog log) throws IOException {
    return of(part, new ScreenedReader(part, reader(), null, log));
  }
}

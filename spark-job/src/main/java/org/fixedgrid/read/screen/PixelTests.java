package org.fixedgrid.read.screen;

import java.io.IOException;
import java.util.Arrays;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.Possible;
import org.fixedgrid.read.scene.ProducerFlags;
import org.jspecify.annotations.Nullable;

/** The tests that need no other line: values that cannot be, and those that the producer flags. */
final class PixelTests {
  private static final float FIRE_K = 330;
  private static final float GLINT = 0.9f;
  private static final int IMPOSSIBLE = 1 << 16;

  private final Possible possible;
  private final float brightFrom;
  private final Lines.@Nullable Cursor flags;
  private final short[] noFlags;
  private final float[] flagged;

  /** For each key, 1 if it has a value, plus {@link #IMPOSSIBLE} if that cannot be. */
  private final int[] tallies = new int[CountTable.SIZE];

  private @Nullable CountTable tallied;

  PixelTests(Part part, @Nullable PartReader flags) {
    Band band = part.band();
    possible = Possible.of(band);
    brightFrom =
        band.kind() == Kind.REFLECTANCE
            ? GLINT
            : isShortwave(band) ? FIRE_K : Float.POSITIVE_INFINITY;
    this.flags = flags == null ? null : new Lines.Cursor(flags);
    noFlags = new short[part.window().width()];
    flagged = new float[noFlags.length];
  }

  /** Whether it is the infrared band near 4 um, which sees fires and reflected sunlight. */
  static boolean isShortwave(Band band) {
    Double wavelengthUm = band.wavelengthUm();
    return band.kind() == Kind.TEMPERATURE && wavelengthUm != null && wavelengthUm < 5;
  }

  void apply(Line line) throws IOException {
    long sum = tally(line);
    line.validCount = (int) (sum % IMPOSSIBLE);
    if (sum >= IMPOSSIBLE) {
      // At the limb a pixel is partly space, and may be as cold as that makes it.
      line.maskWhere(
          Defect.IMPOSSIBLE_VALUE,
          line.earth,
          col ->
              line.value(col) > possible.most()
                  || (line.value(col) < possible.least()
                      && col >= line.inner.first()
                      && col < line.inner.end()));
    }
    if (flags != null && line.validCount > 0) {
      maskFlagged(line, flags.blockOf(line.row));
    }
  }

  private long tally(Line line) {
    if (!line.table.equals(tallied)) {
      tallied = line.table;
      for (int key = 0; key < tallies.length; key++) {
        float value = line.table.value((short) key);
        tallies[key] = Float.isNaN(value) ? 0 : possible.excludes(value) ? 1 + IMPOSSIBLE : 1;
      }
    }
    short[] keys = line.keys;
    long sum = 0;
    for (int col = line.earth.first(), end = line.earth.end(); col < end; col++) {
      sum += tallies[keys[col] & 0xFFFF];
    }
    return sum;
  }

  private void maskFlagged(Line line, PixelRows block) {
    int index = line.row - block.firstRow();
    Line.Span doubtful = line.earth;
    if (block instanceof PixelRows.Counts counts) {
      int first = line.inner.first();
      int end = line.inner.end();
      if (Arrays.equals(counts.rows()[index], first, end, noFlags, first, end)
          && line.inner.width() > 0) {
        maskFlagged(line, block, new Line.Span(doubtful.first(), first));
        doubtful = new Line.Span(end, doubtful.end());
      }
    }
    maskFlagged(line, block, doubtful);
  }

  private void maskFlagged(Line line, PixelRows block, Line.Span cols) {
    block.calibrate(line.row - block.firstRow(), cols.first(), flagged, cols.first(), cols.width());
    // Fires and glint saturate a detector, and are no fault of the scan.
    line.maskWhere(
        Defect.PRODUCER_FLAG,
        cols,
        col ->
            flagged[col] == ProducerFlags.OVERHEATED
                || (flagged[col] == ProducerFlags.OUT_OF_RANGE && line.value(col) < brightFrom));
  }
}

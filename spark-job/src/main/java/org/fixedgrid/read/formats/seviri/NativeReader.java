package org.fixedgrid.read.formats.seviri;

import java.io.IOException;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.PackedBits;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions.Quality;

/** Reads one band's records and no others, so that all bands together read the file once. */
final class NativeReader implements PartReader {
  // The file runs the other way, so it is read in stretches long enough for a disk's read-ahead.
  private static final int BLOCK_ROWS = 128;

  private final Source source;
  private final NativeLayout layout;
  private final NativeBand band;
  private final SeviriColumns columns;
  private final CountTable table;
  private final Quality quality;
  private final byte[] bytes;

  NativeReader(Source source, NativeBand band, CountTable table, Quality quality)
      throws IOException {
    this.source = source;
    this.band = band;
    this.table = table;
    this.quality = quality;
    layout = NativeLayout.of(source);
    columns = band.columns(layout, layout.prologue().grid(band.channel()).cols());
    bytes = new byte[band.recordBytes()];
  }

  @Override
  public PixelRows read(int row) throws IOException {
    int rowsLeft = layout.lines() * band.scale() - row;
    short[][] block = new short[Math.min(BLOCK_ROWS, rowsLeft)][];
    for (int index = block.length - 1; index >= 0; index--) {
      int storedRow = rowsLeft - 1 - index;
      block[index] = columns.westFirst(band.firstLine() + storedRow, counts(storedRow));
    }
    return new PixelRows.Counts(row, block, table);
  }

  private short[] counts(int storedRow) throws IOException {
    source.read(layout.position(band, storedRow), bytes, 0, bytes.length);
    LineRecord record = LineRecord.of(bytes);
    int line = band.firstLine() + storedRow;
    if (record.line() != line || record.channel() != band.channel()) {
      throw new BadInputException(
          "The file is damaged: line "
              + line
              + " of "
              + SeviriCalibration.NAMES.get(band.channel())
              + " is not in its place; fetch it again");
    }
    // Count 0 is missing.
    return record.isKept(quality)
        ? PackedBits.unpack(
            bytes, LineRecord.PIXELS * Byte.SIZE, LineRecord.BITS, band.storedCols())
        : new short[band.storedCols()];
  }
}

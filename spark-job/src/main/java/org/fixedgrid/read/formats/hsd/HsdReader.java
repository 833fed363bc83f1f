package org.fixedgrid.read.formats.hsd;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;

/** Streams a segment's rows, which the file already holds north first and west first. */
final class HsdReader implements PartReader {
  private static final int BLOCK_ROWS = 32;

  private final UnwrappedBytes content;
  private final HsdHeader header;
  private final CountTable table;

  HsdReader(UnwrappedBytes content, HsdHeader header) {
    this.content = content;
    this.header = header;
    this.table = new HsdCalibration(header).table();
  }

  @Override
  public PixelRows read(int row) throws IOException {
    int height = Math.min(BLOCK_ROWS, header.lines() - row);
    long position = header.rowPosition(row);
    ShortBuffer counts =
        ByteBuffer.wrap(content.bytes(position, header.rowPosition(row + height) - position))
            .order(header.order())
            .asShortBuffer();
    short[][] rows = new short[height][header.cols()];
    for (short[] each : rows) {
      counts.get(each);
    }
    return new PixelRows.Counts(row, rows, table);
  }

  @Override
  public void finish() throws IOException {
    content.drain(header.fileBytes());
  }
}

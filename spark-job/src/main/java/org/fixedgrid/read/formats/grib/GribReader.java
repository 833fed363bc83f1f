package org.fixedgrid.read.formats.grib;

import java.io.IOException;
import java.util.function.DoublePredicate;
import java.util.function.LongToDoubleFunction;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.PackedBits;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.jspecify.annotations.Nullable;

/** A field's values, spread over the points that its bitmap marks and turned north up. */
final class GribReader implements PartReader {
  private static final int BLOCK_ROWS = 32;
  private static final int BITMAP = 7;
  private static final int DATA = 6;

  private static final long ABSENT = -1;

  private final Placement placement;
  private final SimplePacking packing;
  private final LongToDoubleFunction values;
  private final CountTable table;
  private final byte[] data;
  private final byte @Nullable [] bitmap;
  private final int height;
  private final int width;
  // How many values come before each stored row, and after the last.
  private final long[] valuesBefore;
  private final long[] line;

  /** As far as the lengths of the sections tell, so that nothing large is read. */
  static void checkSizes(GribField field, long pixels) {
    long values = field.packing().u32(6);
    GribSection bitmap = field.bitmap();
    boolean spread =
        bitmap == null
            ? values == pixels
            : values <= pixels && bitmap.bytesFrom(BITMAP) * Byte.SIZE >= pixels;
    long dataBytes = Limits.checkBlock("a field", field.data().bytesFrom(DATA));
    if (!spread || dataBytes * Byte.SIZE < values * SimplePacking.of(field).bits()) {
      throw RecordFields.contradiction(
          values
              + " values in "
              + dataBytes
              + " bytes do not make a field of "
              + pixels
              + " pixels");
    }
  }

  GribReader(Source source, GribField field) throws IOException {
    placement = SpaceView.place(field);
    height = placement.window().height();
    width = placement.window().width();
    checkSizes(field, placement.window().pixels());
    packing = SimplePacking.of(field);
    DoublePredicate missing = GribParameter.missing(field.parameter());
    values = number -> missing.test(packing.value(number)) ? Double.NaN : packing.value(number);
    table = new CountTable(packing.givesCounts() ? 1 << packing.bits() : 0, values::applyAsDouble);
    GribSection marks = field.bitmap();
    bitmap = marks == null ? null : marks.contentFrom(BITMAP, source);
    line = new long[width];
    valuesBefore = new long[height + 1];
    for (int row = 0; row < height; row++) {
      valuesBefore[row + 1] = valuesBefore[row] + marked((long) row * width);
    }
    if (valuesBefore[height] != field.packing().u32(6)) {
      throw new BadInputException(
          "The file is damaged: a bitmap does not mark as many points as there are values;"
              + " fetch it again");
    }
    data = field.data().contentFrom(DATA, source);
  }

  private int marked(long firstPoint) {
    if (bitmap == null) {
      return width;
    }
    int count = 0;
    for (int col = 0; col < width; col += Integer.SIZE) {
      count +=
          Long.bitCount(
              PackedBits.get(bitmap, firstPoint + col, Math.min(Integer.SIZE, width - col)));
    }
    return count;
  }

  @Override
  public PixelRows read(int row) {
    int rows = Math.min(BLOCK_ROWS, height - row);
    if (packing.givesCounts()) {
      short[][] counts = new short[rows][width];
      for (int index = 0; index < rows; index++) {
        long[] numbers = numbers(row + index);
        for (int col = 0; col < width; col++) {
          // ABSENT becomes the last count, which is beyond the table.
          counts[index][col] = (short) numbers[col];
        }
      }
      return new PixelRows.Counts(row, counts, table);
    }
    float[][] block = new float[rows][width];
    for (int index = 0; index < rows; index++) {
      long[] numbers = numbers(row + index);
      for (int col = 0; col < width; col++) {
        block[index][col] =
            numbers[col] == ABSENT ? Float.NaN : (float) values.applyAsDouble(numbers[col]);
      }
    }
    return new PixelRows.Values(row, block);
  }

  /** From west to east, in an array that the next call overwrites. */
  private long[] numbers(int row) {
    int storedRow = placement.southFirst() ? height - 1 - row : row;
    int bits = packing.bits();
    long bit = valuesBefore[storedRow] * bits;
    for (int col = 0; col < width; col++) {
      boolean present =
          bitmap == null || PackedBits.peek(bitmap, (long) storedRow * width + col) < 0;
      line[placement.eastFirst() ? width - 1 - col : col] =
          present ? PackedBits.get(data, bit, bits) : ABSENT;
      bit += present ? bits : 0;
    }
    return line;
  }

  /** Without the pixels whose flag, in a field on the same grid, is not 0. */
  PartReader keptWhereZero(GribReader flags) {
    float[] flag = new float[width];
    return row -> {
      PixelRows rows = read(row);
      PixelRows verdicts = flags.read(row);
      for (int index = 0; index < rows.height(); index++) {
        verdicts.calibrate(index, 0, flag, 0, width);
        for (int col = 0; col < width; col++) {
          if (flag[col] != 0) {
            rows.blank(index, col);
          }
        }
      }
      return rows;
    };
  }
}

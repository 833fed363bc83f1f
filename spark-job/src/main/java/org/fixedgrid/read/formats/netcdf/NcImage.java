package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;

/** Two dimensions of a variable, read in blocks of rows that follow its chunks. */
public final class NcImage {
  private final NcVariable variable;
  private final NcPlane plane;
  private final int height;
  private final int width;
  private final boolean southFirst;
  private final boolean eastFirst;

  NcImage(NcVariable variable, NcPlane plane, boolean southFirst, boolean eastFirst) {
    this.variable = variable;
    this.plane = plane;
    this.height = plane.height();
    this.width = plane.width();
    this.southFirst = southFirst;
    this.eastFirst = eastFirst;
  }

  String path() {
    return variable.path();
  }

  public int height() {
    return height;
  }

  public int width() {
    return width;
  }

  /** For a file whose first row is the southmost, or whose first column is the eastmost. */
  public NcImage stored(boolean southRowFirst, boolean eastColFirst) {
    return new NcImage(variable, plane, southRowFirst, eastColFirst);
  }

  /**
   * Integers of up to 16 bits, calibrated by their bits as an unsigned number. Masking tools widen
   * them, even to floats, and those are taken too.
   */
  public PartReader counts(CountTable table) {
    NumberType type = variable.type();
    if (!type.isCount()) {
      return values(count -> Double.isNaN(count) ? count : table.value(narrow(count)));
    }
    Blocks blocks = new Blocks();
    List<short[]> buffers = new ArrayList<>();
    return blocks.reader(
        row -> {
          blocks.moveTo(row);
          short[][] rows = blocks.rowsFrom(buffers, short[]::new).toArray(short[][]::new);
          blocks.read((data, stride) -> countCopy(data, stride, type, rows, table.missingCount()));
          if (eastFirst) {
            Arrays.stream(rows).forEach(ArrayUtils::reverse);
          }
          return new PixelRows.Counts(blocks.northRow(), northFirst(rows), table);
        });
  }

  private short narrow(double count) {
    if (count != Math.rint(count) || count < Short.MIN_VALUE || count >= CountTable.SIZE) {
      throw new BadInputException(
          "The variable " + path() + " should hold counts of up to 16 bits, not " + count);
    }
    return (short) (int) count;
  }

  /** Numbers of any type, each passed through a function that gives NaN for a missing one. */
  public PartReader values(DoubleUnaryOperator decode) {
    NumberType type = variable.type();
    Blocks blocks = new Blocks();
    List<float[]> buffers = new ArrayList<>();
    return blocks.reader(
        row -> {
          blocks.moveTo(row);
          float[][] rows = blocks.rowsFrom(buffers, float[]::new).toArray(float[][]::new);
          blocks.read((data, stride) -> valueCopy(data, stride, type, rows, decode));
          if (eastFirst) {
            Arrays.stream(rows).forEach(ArrayUtils::reverse);
          }
          return new PixelRows.Values(blocks.northRow(), northFirst(rows));
        });
  }

  /** Some rows of an image as it is stored, in rising order. It reads little else. */
  public float[][] rows(int[] wanted, DoubleUnaryOperator decode) throws IOException {
    float[][] rows = new float[wanted.length][width];
    PartReader chunked = variable.chunks().isPresent() ? values(decode) : null;
    PixelRows block = null;
    for (int i = 0; i < wanted.length; i++) {
      if (chunked == null) {
        float[][] one = {rows[i]};
        plane.readSlab(
            wanted[i], 1, (data, stride) -> valueCopy(data, stride, variable.type(), one, decode));
      } else {
        block =
            block != null && wanted[i] < block.firstRow() + block.height()
                ? block
                : chunked.read(wanted[i]);
        block.calibrate(wanted[i] - block.firstRow(), 0, rows[i], 0, width);
      }
    }
    return rows;
  }

  /** So many indices from the first to the last, or all if there are fewer. */
  public static int[] spread(int size, int count) {
    return IntStream.range(0, count)
        .map(i -> (int) ((size - 1L) * i / (count - 1)))
        .distinct()
        .toArray();
  }

  private <T> T[] northFirst(T[] rows) {
    if (southFirst) {
      Collections.reverse(Arrays.asList(rows));
    }
    return rows;
  }

  static NcPlane.RowCopy countCopy(
      Optional<ByteBuffer> data, int stride, NumberType type, short[][] rows, short missing) {
    if (data.isEmpty()) {
      return (index, row, col, count) -> Arrays.fill(rows[row], col, col + count, missing);
    }
    ByteBuffer bytes = data.get();
    if (type.bytes() == Byte.BYTES) {
      return (index, row, col, count) -> {
        short[] into = rows[row];
        for (int j = 0, at = index; j < count; j++, at += stride) {
          into[col + j] = (short) (bytes.get(at) & 0xFF);
        }
      };
    }
    ShortBuffer shorts = bytes.asShortBuffer();
    if (stride == 1) {
      return (index, row, col, count) -> shorts.get(index, rows[row], col, count);
    }
    return (index, row, col, count) -> {
      for (int j = 0; j < count; j++) {
        rows[row][col + j] = shorts.get(index + j * stride);
      }
    };
  }

  static NcPlane.RowCopy valueCopy(
      Optional<ByteBuffer> data,
      int stride,
      NumberType type,
      float[][] rows,
      DoubleUnaryOperator decode) {
    if (data.isEmpty()) {
      return (index, row, col, count) -> Arrays.fill(rows[row], col, col + count, Float.NaN);
    }
    ByteBuffer bytes = data.get();
    return (index, row, col, count) -> {
      float[] into = rows[row];
      for (int j = 0; j < count; j++) {
        float value = (float) decode.applyAsDouble(type.get(bytes, index + j * stride));
        into[col + j] = Float.isFinite(value) ? value : Float.NaN;
      }
    };
  }

  /** A cursor over blocks of rows, in the order they are stored. */
  private final class Blocks {
    private final Optional<Hdf5Chunks> chunks = variable.chunks();
    private final int blockRows = plane.blockRows(chunks);
    private int first;
    private int rows;
    private Predicate<Window> isWanted = window -> true;

    PartReader reader(PartReader decoder) {
      return new PartReader() {
        @Override
        public PixelRows read(int row) throws IOException {
          return decoder.read(row);
        }

        @Override
        public void limitTo(Predicate<Window> test) {
          isWanted = test;
        }
      };
    }

    private Window northUp(Window stored) {
      return new Window(
          southFirst ? height - stored.endLine() : stored.firstLine(),
          eastFirst ? width - stored.endCol() : stored.firstCol(),
          stored.height(),
          stored.width());
    }

    void moveTo(int row) {
      first = (southFirst ? height - 1 - row : row) / blockRows * blockRows;
      rows = Math.min(blockRows, height - first);
    }

    /** Arrays for this block's rows, which {@link #read} overwrites whole. */
    <R> List<R> rowsFrom(List<R> buffers, IntFunction<R> newRow) {
      while (buffers.size() < rows) {
        buffers.add(newRow.apply(width));
      }
      return buffers.subList(0, rows);
    }

    int northRow() {
      return southFirst ? height - first - rows : first;
    }

    void read(NcPlane.Target target) throws IOException {
      if (chunks.isPresent()) {
        plane.readChunks(
            chunks.get(), first, rows, target, stored -> isWanted.test(northUp(stored)));
      } else {
        plane.readSlab(first, rows, target);
      }
    }
  }
}

package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Limits;

/** Where in a variable's chunks or slab the pixels of one image are stored. */
final class NcPlane {
  private static final int MIN_BLOCK_ROWS = 128;
  // Stored column by column, a block costs a read for each column, so blocks should be few.
  private static final int MIN_TRANSPOSED_BLOCK_ROWS = 2048;

  private final NcVariable variable;
  private final int[] shape;
  private final int rowDimension;
  private final int colDimension;
  private final int[] start;
  private final int firstCol;
  private final int width;

  /** Takes one row of a chunk or slab; {@code index} counts the buffer's elements. */
  interface RowCopy {
    void copy(int index, int row, int col, int count);
  }

  /** Prepares to copy from a buffer, or from nothing where the pixels were never written. */
  interface Target {
    /** A row's pixels lie {@code stride} elements apart. */
    RowCopy from(Optional<ByteBuffer> data, int stride);
  }

  NcPlane(NcVariable variable, int rowDimension, int colDimension, int[] start) {
    this(variable, rowDimension, colDimension, start, 0, variable.shape()[colDimension]);
    Limits.checkImage(height(), width());
  }

  /** Some columns of an image of any size. They are counted from the first of them. */
  NcPlane(
      NcVariable variable,
      int rowDimension,
      int colDimension,
      int[] start,
      int firstCol,
      int width) {
    this.variable = variable;
    this.shape = variable.shape();
    this.rowDimension = rowDimension;
    this.colDimension = colDimension;
    this.start = start.clone();
    this.firstCol = firstCol;
    this.width = width;
  }

  int height() {
    return shape[rowDimension];
  }

  int width() {
    return width;
  }

  /** How many rows to read at once: whole chunks, as far as memory allows. */
  int blockRows(Optional<Hdf5Chunks> chunks) {
    int chunkRows = Math.min(height(), chunks.map(each -> each.size(rowDimension)).orElse(1));
    boolean scattered = chunks.isEmpty() && colDimension < rowDimension;
    int wanted = scattered ? MIN_TRANSPOSED_BLOCK_ROWS : MIN_BLOCK_ROWS;
    double rowBytes = (double) width() * Float.BYTES;
    if (chunks.isEmpty()) {
      rowBytes = Arrays.stream(slab(1)).asDoubleStream().reduce(Double.BYTES, (a, b) -> a * b);
    }
    int fitting = Limits.MAX_BLOCK_BYTES / Limits.checkBlock("a row", (long) rowBytes);
    return Math.min(chunkRows * Math.max(1, wanted / chunkRows), fitting);
  }

  // Dimensions after the image's are read whole: else each pixel would be a read of its own.
  private int[] slab(int rows) {
    int[] box = shape.clone();
    Arrays.fill(box, 0, Math.max(rowDimension, colDimension), 1);
    box[rowDimension] = rows;
    box[colDimension] = width();
    return box;
  }

  void readSlab(int first, int rows, Target target) {
    int[] box = slab(rows);
    int[] origin = start.clone();
    Arrays.fill(origin, Math.max(rowDimension, colDimension), origin.length, 0);
    origin[rowDimension] = first;
    origin[colDimension] = firstCol;
    int[] strides = strides(box);
    int base = 0;
    for (int i = Math.max(rowDimension, colDimension) + 1; i < shape.length; i++) {
      base += start[i] * strides[i];
    }
    RowCopy copy = target.from(variable.read(origin, box), strides[colDimension]);
    for (int row = 0; row < rows; row++) {
      copy.copy(base + row * strides[rowDimension], row, 0, width());
    }
  }

  /** Leaves as they were the pixels of a chunk whose window, as stored, is not wanted. */
  void readChunks(Hdf5Chunks from, int first, int rows, Target target, Predicate<Window> isWanted)
      throws IOException {
    int[] chunk = IntStream.range(0, shape.length).map(from::size).toArray();
    int[] strides = strides(chunk);
    long[] offset = new long[shape.length];
    int base = 0;
    for (int i = 0; i < shape.length; i++) {
      offset[i] = (long) start[i] - start[i] % chunk[i];
      base += start[i] % chunk[i] * strides[i];
    }
    int chunkRows = chunk[rowDimension];
    int chunkCols = chunk[colDimension];
    for (int top = first - first % chunkRows; top < first + rows; top += chunkRows) {
      for (int left = firstCol - firstCol % chunkCols; left < firstCol + width; left += chunkCols) {
        offset[rowDimension] = top;
        offset[colDimension] = left;
        int col = Math.max(left, firstCol);
        int count = Math.min(left + chunkCols, firstCol + width) - col;
        int corner = base + (col - left) * strides[colDimension];
        int end = Math.min(top + chunkRows, first + rows);
        if (!isWanted.test(
            Window.between(Math.max(top, first), col - firstCol, end, col - firstCol + count))) {
          continue;
        }
        RowCopy copy = target.from(from.read(offset), strides[colDimension]);
        for (int row = Math.max(top, first); row < end; row++) {
          copy.copy(
              corner + (row - top) * strides[rowDimension], row - first, col - firstCol, count);
        }
      }
    }
  }

  private static int[] strides(int[] box) {
    int[] strides = new int[box.length];
    int stride = 1;
    for (int i = box.length - 1; i >= 0; i--) {
      strides[i] = stride;
      stride *= box[i];
    }
    return strides;
  }
}

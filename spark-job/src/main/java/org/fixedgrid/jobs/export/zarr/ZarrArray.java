package org.fixedgrid.jobs.export.zarr;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.Validate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A stack of images in a store.
 *
 * @param folder relative to the store
 * @param packing null for float32
 */
record ZarrArray(
    String folder, String grid, Window window, ChunkShape shape, @Nullable Packing packing)
    implements Serializable {
  /** As in the dataset. */
  static final int ZSTD_LEVEL = 1;

  private static final int HEX = 16;

  /** One time of an array. */
  record Slice(ZarrArray array, int slot) implements Serializable {
    /** The index of its chunks along the time axis. */
    int block() {
      return slot / array.shape.times();
    }

    /** The chunks that a window reaches into. */
    List<Chunk> chunks(Window pixels) {
      Window whole = array.window;
      Window inside = pixels.intersection(whole);
      List<Chunk> chunks = new ArrayList<>();
      ChunkShape shape = array.shape;
      for (int row = (inside.firstLine() - whole.firstLine()) / shape.lines();
          !inside.isEmpty() && whole.firstLine() + row * shape.lines() < inside.endLine();
          row++) {
        for (int col = (inside.firstCol() - whole.firstCol()) / shape.cols();
            whole.firstCol() + col * shape.cols() < inside.endCol();
            col++) {
          chunks.add(new Chunk(this, row, col));
        }
      }
      return chunks;
    }

    List<Chunk> chunks() {
      return chunks(array.window);
    }
  }

  /** One time of a chunk, which is one file. */
  record Chunk(Slice slice, int row, int col) implements Serializable {
    String place() {
      return slice.array.folder + "/" + slice.block() + "." + row + "." + col;
    }

    Raster blank() {
      return Raster.blank(slice.array.grid, window(), slice.array.packing);
    }

    /** The chunk at the same row and column of another slice. */
    Chunk in(Slice other) {
      return new Chunk(other, row, col);
    }

    boolean isIn(String pattern) {
      String[] rows = pattern.split("/", -1);
      return row < rows.length
          && !rows[row].isEmpty()
          && new BigInteger(rows[row], HEX).testBit(col);
    }

    boolean exists(Storage storage, String store) throws IOException {
      return storage.exists(new Path(store + "/" + place()));
    }

    Window window() {
      ZarrArray array = slice.array;
      return new Window(
          array.window.firstLine() + row * array.shape.lines(),
          array.window.firstCol() + col * array.shape.cols(),
          array.shape.lines(),
          array.shape.cols());
    }

    /** Where its own time starts among the bytes of the file. */
    int offset() {
      return slice.slot % slice.array.shape.times() * slice.array.timeBytes();
    }

    /** Its own time, from all of those that {@link #read} gave. */
    Raster within(byte[] times) {
      return new Raster(
          slice.array.grid,
          window(),
          slice.array.packing,
          Arrays.copyOfRange(times, offset(), offset() + slice.array.timeBytes()));
    }

    /** What a file holds that has no value at any time. */
    byte[] blankTimes() {
      return Raster.blank(
              slice.array.grid,
              new Window(
                  0,
                  0,
                  slice.array.shape.times() * slice.array.shape.lines(),
                  slice.array.shape.cols()),
              slice.array.packing)
          .data();
    }

    /** All the times in its file. */
    byte[] read(Storage storage, String store) throws IOException {
      Path path = new Path(store + "/" + place());
      int size = slice.array.shape.times() * slice.array.timeBytes();
      try {
        byte[] times = Zstd.decompress(storage.read(path), size);
        Validate.isTrue(times.length == size);
        return times;
      } catch (FileNotFoundException | ZstdException | IllegalArgumentException e) {
        throw new JobException(
            "Cannot read " + path + ": it is lost or damaged; run check --deep --repair", e);
      }
    }
  }

  /**
   * Some chunks of a slice as text: for each row a hexadecimal number, with a bit for each column.
   */
  static String pattern(List<Chunk> chunks) {
    List<BigInteger> rows = new ArrayList<>();
    for (Chunk chunk : chunks) {
      while (rows.size() <= chunk.row) {
        rows.add(BigInteger.ZERO);
      }
      rows.set(chunk.row, rows.get(chunk.row).setBit(chunk.col));
    }
    return rows.stream().map(row -> row.toString(HEX)).collect(Collectors.joining("/"));
  }

  /** The chunks that have a file, whether or not they lie inside the array. */
  List<Chunk> stored(Storage storage, String store) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    for (FileStatus file : storage.list(new Path(store + "/" + folder))) {
      String name = file.getPath().getName();
      if (name.matches("\\d+\\.\\d+\\.\\d+")) {
        int[] index = Stream.of(name.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
        chunks.add(new Chunk(new Slice(this, index[0] * shape.times()), index[1], index[2]));
      }
    }
    return chunks;
  }

  /** Whether a file holds several times. */
  boolean isDeep() {
    return shape.times() > 1;
  }

  int timeBytes() {
    return shape.lines() * shape.cols() * Raster.pixelBytes(packing);
  }

  /** Whether the same file holds the same pixels in both; one may reach further south and east. */
  boolean hasChunksOf(ZarrArray other) {
    return folder.equals(other.folder)
        && window.firstLine() == other.window.firstLine()
        && window.firstCol() == other.window.firstCol()
        && Objects.equals(packing, other.packing);
  }

  static byte[] compress(byte[] chunk) {
    try (ZstdCompressCtx context = new ZstdCompressCtx().setLevel(ZSTD_LEVEL).setChecksum(true)) {
      return context.compress(chunk);
    }
  }
}

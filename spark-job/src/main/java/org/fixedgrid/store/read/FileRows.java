package org.fixedgrid.store.read;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.parquet.GroupRange;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/** Lists the rows of one data file from west to east, passing over the row groups between. */
public abstract class FileRows {
  final Path path;
  final List<TileRange> groups = new ArrayList<>();
  private final List<ListedRow> pending = new ArrayList<>();
  private @Nullable Deque<Integer> unread;

  /** The first and the last tile_x in a row group, and its times and channels. */
  record TileRange(int first, int last, GroupRange labels) {}

  FileRows(Path path) {
    this.path = path;
  }

  /** Adds a row group's rows to those of the groups before. It may leave out unwanted ones. */
  abstract void read(int group, WantedRows wanted, List<ListedRow> into) throws IOException;

  /** Those of a row's raster, and then of these layers. */
  List<@Nullable Packing> packings(ListedRow row, List<RasterLayer> layers) throws IOException {
    return Collections.singletonList(row.packing());
  }

  /** Every tile_x that may have rows. */
  public final IntStream tiles() {
    return groups.stream().flatMapToInt(range -> IntStream.rangeClosed(range.first, range.last));
  }

  /** The rows of a tile that lies east of all those asked for before. */
  public final List<ListedRow> take(int tileX) {
    return take(tileX, WantedRows.ALL);
  }

  /** Only the wanted ones, which must be the same in every call. */
  final List<ListedRow> take(int tileX, WantedRows wanted) {
    if (unread == null) {
      unread =
          IntStream.range(0, groups.size())
              .boxed()
              .sorted(Comparator.comparingInt(group -> groups.get(group).first))
              .collect(Collectors.toCollection(ArrayDeque::new));
    }
    try {
      while (!unread.isEmpty() && groups.get(unread.element()).first <= tileX) {
        int group = unread.remove();
        if (groups.get(group).last >= tileX && wanted.mayKeep(groups.get(group).labels)) {
          read(group, wanted, pending);
        }
      }
    } catch (IOException | RuntimeException e) {
      throw failure(path, e);
    }
    List<ListedRow> rows =
        pending.stream()
            .filter(row -> row.tileX() == tileX && wanted.keeps(row.time(), row.series().channel()))
            .toList();
    pending.removeIf(row -> row.tileX() <= tileX);
    return rows;
  }

  /** Parquet's and zstd's complaints about damage are of many kinds, and name no file. */
  static JobException failure(Path path, Exception cause) {
    String reason =
        cause instanceof FileNotFoundException
            ? "it has gone; if another command changed the dataset meanwhile, run this one again"
            : String.valueOf(cause.getMessage());
    return new JobException("Cannot read " + path + ": " + reason, cause);
  }
}

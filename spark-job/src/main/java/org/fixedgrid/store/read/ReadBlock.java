package org.fixedgrid.store.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Flattened;

/**
 * A box of tiles over some time, which one task must read whole, as for an image.
 *
 * @param rows from north to south
 * @param channels the row groups of all others are passed over
 */
public record ReadBlock<W extends Serializable>(
    W work, List<ReadTask<W>> rows, Set<String> channels) implements Serializable {

  /** The box has tile_y for the line and tile_x for the column. */
  public static <W extends Serializable> ReadBlock<W> of(
      W work, List<PlannedFile> files, Window tileBox, TimeSpan times, Set<String> channels) {
    SortedMap<Integer, List<PlannedFile>> byTileY = new TreeMap<>();
    for (PlannedFile file : files) {
      if (file.times().overlaps(times)) {
        byTileY.computeIfAbsent(file.file().tileY(), unused -> new ArrayList<>()).add(file);
      }
    }
    List<Integer> tileXs = IntStream.range(tileBox.firstCol(), tileBox.endCol()).boxed().toList();
    List<ReadTask<W>> rows = new ArrayList<>();
    byTileY
        .subMap(tileBox.firstLine(), tileBox.endLine())
        .forEach(
            (tileY, own) ->
                rows.add(
                    new ReadTask<>(work, tileY, tileXs, times, own, 0).part(tileXs, times, 0)));
    return new ReadBlock<>(work, rows, Set.copyOf(channels));
  }

  /** A tile's pixels must be taken before the next tile is asked for. */
  public Iterable<TileListing<W>> tiles(DatasetRows dataset, PageReader pages) {
    return () ->
        new Flattened<>(
            rows.iterator(), row -> TileListing.of(row, channels, List.of(dataset), pages));
  }
}

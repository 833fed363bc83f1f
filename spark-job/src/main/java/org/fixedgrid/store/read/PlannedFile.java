package org.fixedgrid.store.read;

import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestFile;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.TimeSpan;

/**
 * A data file that has rows which a job wants.
 *
 * @param dataset the place of its dataset among those that are read together
 * @param times that hold the starts of the wanted scans
 * @param wantedShare of its scans, from 0 to 1
 * @param tiles how many rows it has, wanted or not, by platform and tile_x
 * @param starts of computed scans, by their series and the start of an input that may stand in for
 *     the first in a tile
 */
public record PlannedFile(
    int dataset,
    DataFile file,
    TimeSpan times,
    double wantedShare,
    Map<String, SortedMap<Integer, Integer>> tiles,
    Map<List<Object>, Instant> starts)
    implements Serializable {

  static List<PlannedFile> of(int dataset, Manifest manifest, Predicate<StoredScan> wanted) {
    List<StoredScan> scans = manifest.scans();
    BitSet kept = new BitSet();
    IntStream.range(0, scans.size()).filter(i -> wanted.test(scans.get(i))).forEach(kept::set);
    List<PlannedFile> files = new ArrayList<>();
    for (ManifestFile file : manifest.files()) {
      LongSummaryStatistics micros =
          file.scanNumbers()
              .filter(kept::get)
              .mapToLong(i -> Column.micros(scans.get(i).time()))
              .summaryStatistics();
      if (micros.getCount() > 0) {
        TimeSpan times =
            new TimeSpan(
                Instant.EPOCH.plus(micros.getMin(), ChronoUnit.MICROS),
                Instant.EPOCH.plus(micros.getMax() + 1, ChronoUnit.MICROS));
        double share = (double) micros.getCount() / file.scanNumbers().count();
        files.add(new PlannedFile(dataset, file.file(), times, share, file.tiles(), Map.of()));
      }
    }
    return files;
  }

  /** The platforms that have rows of a tile in this file. */
  public Stream<String> platformsAt(int tileX) {
    return tiles.entrySet().stream()
        .filter(each -> each.getValue().containsKey(tileX))
        .map(Map.Entry::getKey);
  }

  boolean has(int tileX) {
    return platformsAt(tileX).findAny().isPresent();
  }

  /** How many rows it has of each tile_x. */
  SortedMap<Integer, Integer> rowsByTileX() {
    SortedMap<Integer, Integer> rows = new TreeMap<>();
    tiles
        .values()
        .forEach(own -> own.forEach((tileX, count) -> rows.merge(tileX, count, Integer::sum)));
    return rows;
  }
}

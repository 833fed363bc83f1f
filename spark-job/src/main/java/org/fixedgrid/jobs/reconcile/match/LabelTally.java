package org.fixedgrid.jobs.reconcile.match;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.FileRows;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;

/** What one task of a {@link ScanSurvey} finds in the labels of its files. */
final class LabelTally {
  private static final long SEED = 42;

  private final Slots slots;
  private final Channels overrides;
  private final Map<SourceScan.Id, SourceScan> scans = new HashMap<>();

  LabelTally(Slots slots, Channels overrides) {
    this.slots = slots;
    this.overrides = overrides;
  }

  /** Empty if the file has no rows. */
  Optional<SurveyedFile> add(int dataset, DataFile file, FileRows rows) {
    int tileY = file.tileY();
    NavigableMap<Integer, Integer> rowsByTileX = new TreeMap<>();
    Map<String, BitSet> tileXsByPlatform = new HashMap<>();
    SortedSet<Instant> times = new TreeSet<>();
    for (int tileX : rows.tiles().distinct().sorted().toArray()) {
      for (ListedRow row : rows.take(tileX)) {
        rowsByTileX.merge(tileX, 1, Integer::sum);
        tileXsByPlatform
            .computeIfAbsent(row.series().platform(), unused -> new BitSet())
            .set(tileX);
        times.add(row.time());
        SourceScan.Id id = SourceScan.Id.of(dataset, row);
        SourceScan known = scans.computeIfAbsent(id, unused -> empty(id, row.series()));
        scans.put(
            id,
            known.plus(new SourceScan(id, known.measure(), known.slot(), 1, digest(tileY, row))));
      }
    }
    return times.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new SurveyedFile(
                dataset,
                file,
                slots.nearest(times.first()),
                slots.nearest(times.last()),
                rowsByTileX,
                tileXsByPlatform));
  }

  private SourceScan empty(SourceScan.Id id, SeriesKey series) {
    String channel =
        overrides.find(id.platform(), id.instrument(), id.band()).orElse(series.channel());
    Measure measure = new Measure(channel, id.units(), Kind.parse(series.kind()));
    return new SourceScan(id, measure, slots.nearest(id.time()), 0, 0);
  }

  // Spark SQL's xxhash64 of these columns, by which mosaics since release 1.0.0 know their scans.
  // Adding zero turns -0 into 0, as it does.
  private static long digest(int tileY, ListedRow row) {
    TileStats stats = row.stats();
    long hash = XXH64.hashInt(tileY, SEED);
    hash = XXH64.hashInt(row.tileX(), hash);
    hash = XXH64.hashLong(Column.micros(row.tileTime()), hash);
    hash = XXH64.hashUTF8String(UTF8String.fromString(row.source()), hash);
    hash = XXH64.hashInt(stats.validCount(), hash);
    hash = XXH64.hashInt(Float.floatToIntBits(stats.min() + 0f), hash);
    hash = XXH64.hashInt(Float.floatToIntBits(stats.max() + 0f), hash);
    hash = XXH64.hashLong(Double.doubleToLongBits(stats.mean() + 0.0), hash);
    return XXH64.hashLong(Double.doubleToLongBits(stats.stddev() + 0.0), hash);
  }

  /** Each with those of its rows that this task saw. */
  Collection<SourceScan> scans() {
    return scans.values();
  }
}

package org.fixedgrid.store.read;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction2;
import org.apache.spark.util.DoubleAccumulator;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.tasks.Meter;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Has executors visit the history of each tile of one dataset, series by series. */
public final class TileHistories<W extends Serializable> {
  private static final long MIN_TASK_BYTES = 2 << 20;
  private static final long MAX_TASK_BYTES = 256 << 20;

  private final DatasetReader dataset;
  private @Nullable DoubleAccumulator counter;
  private final ReadPlan<Wanted<W>> plan = new ReadPlan<>();

  private record Wanted<W extends Serializable>(W work, Set<SeriesKey> series)
      implements Serializable {}

  public TileHistories(DatasetReader dataset) {
    this.dataset = dataset;
  }

  /**
   * Adds a piece of work, which wants some scans of some months. Its histories are of those scans'
   * series, and also have the other times that share their files.
   */
  public TileHistories<W> add(
      W work, Collection<YearMonth> months, Predicate<StoredScan> wanted, ReadPlan.TileFilter tiles)
      throws IOException {
    List<PlannedFile> files = new ArrayList<>();
    Set<SeriesKey> series = new HashSet<>();
    for (YearMonth month : months) {
      files.addAll(dataset.files(0, month, wanted));
      dataset.manifest(month).scans().stream()
          .filter(wanted)
          .forEach(scan -> series.add(scan.series()));
    }
    plan.add(new Wanted<>(work, series), files, tiles);
    return this;
  }

  /** The same, for every tile of one month. */
  public TileHistories<W> add(W work, YearMonth month, Predicate<StoredScan> wanted)
      throws IOException {
    return add(work, List.of(month), wanted, ReadPlan.TileFilter.ALL);
  }

  /** The tiles of one scan's band. */
  public static JavaRDD<Raster> rasters(DatasetReader dataset, SeriesKey series, Instant time)
      throws IOException {
    YearMonth month = TileLabel.monthOf(time);
    return new TileHistories<YearMonth>(dataset)
        .add(month, month, scan -> scan.series().equals(series) && scan.time().equals(time))
        .visit(
            (unused, tile) ->
                tile.rows().stream()
                    .filter(row -> row.time().equals(time))
                    .map(tile::raster)
                    .iterator());
  }

  /** Has a meter count the rows of all the work so far, as they are visited. */
  public void report(Meter meter) {
    meter.expect(plan.rows());
    counter = meter.counter();
  }

  /**
   * What a visitor gives for each history. It may read pixels lazily, as its results are asked for.
   */
  public <R> JavaRDD<R> visit(FlatMapFunction2<W, TileHistory, R> visitor) {
    DoubleAccumulator visited = counter;
    return plan.tiles(
            dataset.engine().context(), List.of(dataset.rows()), MIN_TASK_BYTES, MAX_TASK_BYTES)
        .flatMap(
            tile -> {
              if (visited != null) {
                tile.rows().values().forEach(rows -> visited.add(rows.size()));
              }
              return tile.histories(tile.work().series::contains).stream()
                  .map(history -> new Tuple2<>(tile.work().work, history))
                  .iterator();
            })
        .flatMap(each -> visitor.call(each._1(), each._2()));
  }
}

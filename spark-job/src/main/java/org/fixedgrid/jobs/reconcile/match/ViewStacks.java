package org.fixedgrid.jobs.reconcile.match;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.DoubleAccumulator;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.read.PlannedFile;
import org.fixedgrid.store.read.ReadPlan;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.tasks.Rdds;

/**
 * Brings the satellites' views of each tile and slot together.
 *
 * <p>One tile's day in one channel lies within one partition, in order of time. Sums over it are
 * therefore the same to the last bit under any partitioning.
 */
public final class ViewStacks implements AutoCloseable {
  /** Which tiles and slots are read. */
  public enum Wanted {
    ALL(1),
    /** Where satellites meet. */
    SHARED(2);

    /** At least. */
    final int platforms;

    Wanted(int platforms) {
      this.platforms = platforms;
    }
  }

  private final JavaSparkContext spark;
  private final List<DatasetRows> datasets;
  private final List<Month> months = new ArrayList<>();
  private final Rdds.Broadcasted<ScanCatalogue> catalogue;

  /** {@code days} are the times whose scans count for each day that has any. */
  private record Month(YearMonth month, List<PlannedFile> files, List<TimeSpan> days) {}

  /**
   * Of the chosen scans; other rows of their files are passed over.
   *
   * @param readers of the same inputs as {@code sources}
   * @param together the channels of a tile that must come in one {@link TileSlot}
   */
  public ViewStacks(
      JavaSparkContext spark,
      Grid grid,
      Slots slots,
      List<DatasetReader> readers,
      List<InputDataset> sources,
      List<SourceScan> chosen,
      Predicate<Measure> together)
      throws IOException {
    this.spark = spark;
    datasets = sources.stream().map(InputDataset::rows).toList();
    catalogue = new Rdds.Broadcasted<>(spark, new ScanCatalogue(grid, sources, chosen, together));
    SortedMap<YearMonth, List<SourceScan>> byMonth =
        chosen.stream()
            .collect(Collectors.groupingBy(SourceScan::month, TreeMap::new, Collectors.toList()));
    for (Map.Entry<YearMonth, List<SourceScan>> month : byMonth.entrySet()) {
      List<TimeSpan> days =
          month.getValue().stream()
              .map(scan -> Slots.dayOf(scan.slot()))
              .distinct()
              .sorted()
              .map(slots::reach)
              .toList();
      months.add(new Month(month.getKey(), files(readers, month.getValue()), days));
    }
  }

  private static List<PlannedFile> files(List<DatasetReader> readers, List<SourceScan> scans)
      throws IOException {
    Set<SourceScan.Id> wanted = scans.stream().map(SourceScan::id).collect(Collectors.toSet());
    List<YearMonth> folders =
        wanted.stream().map(id -> TileLabel.monthOf(id.time())).distinct().sorted().toList();
    List<PlannedFile> files = new ArrayList<>();
    for (int i = 0; i < readers.size(); i++) {
      int dataset = i;
      for (YearMonth folder : folders) {
        files.addAll(
            readers
                .get(i)
                .files(i, folder, scan -> wanted.contains(SourceScan.Id.of(dataset, scan))));
      }
    }
    return files;
  }

  /**
   * Each action on it reads the files again. A task has about the tiles for one file of the mosaic.
   *
   * @param visits counts each row of a chosen scan when a task lists it, by {@code weight}
   */
  public JavaRDD<TileSlot> rdd(Wanted wanted, DoubleAccumulator visits, double weight) {
    ReadPlan<YearMonth> plan = new ReadPlan<>();
    ReadPlan.TileFilter seenByEnough =
        (tileY, tileX, files) ->
            files.stream().flatMap(file -> file.platformsAt(tileX)).distinct().count()
                >= wanted.platforms;
    months.forEach(month -> plan.add(month.month, month.files, seenByEnough, month.days));
    Rdds.Broadcasted<ScanCatalogue> shared = catalogue;
    return plan.tiles(spark, datasets, DataFiles.FILE_BYTES / 4.0, (double) DataFiles.FILE_BYTES)
        .flatMap(
            tile ->
                new SlotReader(shared.value())
                    .slots(tile, wanted, rows -> visits.add(rows * weight)));
  }

  @Override
  public void close() {
    catalogue.close();
  }
}

package org.fixedgrid.jobs.reconcile.match;

import java.util.Collection;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.tasks.Engine;

/**
 * Brings the satellites' views of each tile and slot together. Every dataset's files are sorted by
 * tile, so a task reads its tiles from all of them in place, and no pixel is shuffled.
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

  private final JavaRDD<List<Stretch>> tasks;
  private final Broadcast<ScanCatalogue> catalogue;
  private final Storage storage;
  private final LongAccumulator visits;

  /**
   * Of the chosen scans, of which there must be one; other rows of the files are passed over.
   *
   * @param infraredTogether whether a tile's infrared channels must come in one {@link TileSlot}
   * @param visits counts each row whenever a task lists it, wanted or not
   */
  public ViewStacks(
      Engine engine,
      Grid grid,
      List<InputDataset> sources,
      Collection<SurveyedFile> files,
      List<SourceScan> chosen,
      boolean infraredTogether,
      LongAccumulator visits) {
    JavaSparkContext spark = engine.context();
    List<List<Stretch>> plan =
        StretchPlan.tasks(
            files, chosen, spark.defaultParallelism(), (double) SortedTiles.FILE_BYTES);
    this.tasks = spark.parallelize(plan, plan.size());
    this.catalogue = spark.broadcast(new ScanCatalogue(grid, sources, chosen, infraredTogether));
    this.storage = engine.storage();
    this.visits = visits;
  }

  public JavaRDD<TileSlot> rdd() {
    return rdd(Wanted.ALL);
  }

  /** Each action on it reads the files again. */
  public JavaRDD<TileSlot> rdd(Wanted wanted) {
    Broadcast<ScanCatalogue> shared = catalogue;
    Storage files = storage;
    LongAccumulator counter = visits;
    // Spark's own flatMap keeps each step lazy, so that one slot of one tile is in memory at a
    // time.
    return tasks
        .flatMap(
            stretches -> {
              PageReader pages = DatasetRows.taskReader(files);
              return stretches.stream()
                  .map(stretch -> new SlotReader(shared.value(), pages, stretch))
                  .iterator();
            })
        .flatMap(reader -> reader.tiles(wanted, counter))
        .flatMap(slots -> slots);
  }

  @Override
  public void close() {
    catalogue.unpersist(false);
  }
}

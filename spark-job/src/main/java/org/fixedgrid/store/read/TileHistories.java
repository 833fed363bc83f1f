package org.fixedgrid.store.read;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction2;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.SeriesKey;
import scala.Tuple2;

/**
 * Has executors visit the history of each tile in some files. The files are sorted by tile, so a
 * task takes a stretch of one row of tiles from all of them, and no pixel is shuffled.
 */
public final class TileHistories {
  private static final long TASK_BYTES = 256 << 20;
  private static final long MIN_TASK_BYTES = 8 << 20;
  private static final int TASKS_PER_CORE = 4;

  private final JavaSparkContext spark;
  private final DatasetRows location;

  /** One of several equal shares of a row of tiles. */
  private record Stretch<W>(W work, int tileY, List<DataFile> files, int share, int shares)
      implements Serializable {}

  public TileHistories(JavaSparkContext spark, Storage storage, DatasetFolder dataset) {
    this.spark = spark;
    this.location = DatasetRows.of(storage, dataset);
  }

  /**
   * What a visitor gives for each history in the files of each piece of work. It may read pixels
   * lazily, as its results are asked for.
   */
  public <W extends Serializable, R> JavaRDD<R> visit(
      List<W> works,
      Function<W, List<DataFile>> filesOf,
      FlatMapFunction2<W, TileHistory, R> visitor) {
    long bytes = works.stream().mapToLong(work -> DataFile.totalBytes(filesOf.apply(work))).sum();
    int usualTasks = TASKS_PER_CORE * spark.defaultParallelism();
    long taskBytes = Math.max(MIN_TASK_BYTES, Math.min(TASK_BYTES, bytes / usualTasks));
    List<Stretch<W>> stretches = new ArrayList<>();
    for (W work : works) {
      filesOf.apply(work).stream()
          .collect(groupingBy(DataFile::tileY, TreeMap::new, toList()))
          .forEach(
              (tileY, files) -> {
                int shares = (int) (1 + DataFile.totalBytes(files) / taskBytes);
                for (int share = 0; share < shares; share++) {
                  stretches.add(new Stretch<>(work, tileY, files, share, shares));
                }
              });
    }
    long tasks =
        Math.min(stretches.size(), Math.max(spark.defaultParallelism(), bytes / taskBytes));
    DatasetRows where = location;
    // Spark's own flatMap keeps each step lazy, so that one tile is in memory at a time.
    return spark
        .parallelize(stretches, (int) Math.max(1, tasks))
        .mapPartitions(some -> withReader(some, where))
        .flatMap(each -> tiles(each._1(), each._2(), where))
        .flatMap(List::iterator)
        .flatMap(each -> visitor.call(each._1(), each._2()));
  }

  private static <S> Iterator<Tuple2<S, PageReader>> withReader(
      Iterator<S> some, DatasetRows where) {
    PageReader pages = DatasetRows.taskReader(where.storage());
    List<Tuple2<S, PageReader>> paired = new ArrayList<>();
    some.forEachRemaining(each -> paired.add(new Tuple2<>(each, pages)));
    return paired.iterator();
  }

  private static <W> Iterator<List<Tuple2<W, TileHistory>>> tiles(
      Stretch<W> stretch, PageReader pages, DatasetRows where) {
    List<FileRows> files = stretch.files.stream().map(file -> where.open(pages, file)).toList();
    int[] all = files.stream().flatMapToInt(FileRows::tiles).distinct().sorted().toArray();
    return Arrays.stream(
            all,
            all.length * stretch.share / stretch.shares,
            all.length * (stretch.share + 1) / stretch.shares)
        .mapToObj(tileX -> histories(stretch, pages, files, tileX))
        .iterator();
  }

  private static <W> List<Tuple2<W, TileHistory>> histories(
      Stretch<W> stretch, PageReader pages, List<FileRows> files, int tileX) {
    Map<SeriesKey, List<ListedRow>> bySeries = new LinkedHashMap<>();
    for (FileRows file : files) {
      for (ListedRow row : file.take(tileX)) {
        bySeries.computeIfAbsent(row.series(), unused -> new ArrayList<>()).add(row);
      }
    }
    return bySeries.values().stream()
        .map(rows -> new Tuple2<>(stretch.work, new TileHistory(pages, stretch.tileY, rows)))
        .toList();
  }
}

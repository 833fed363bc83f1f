package org.fixedgrid.store.shuffle;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.PixelFileWriter;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.shuffle.Buckets.SortKey;
import org.fixedgrid.store.shuffle.ShuffleValue.TaskReport;
import org.fixedgrid.store.shuffle.ShuffleValue.Tile;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Rows that have been made and shuffled into the dataset's order, but not yet written.
 *
 * <p>Between the two steps the driver learns which files failed and how large each range of tiles
 * is. Each task's report travels through the shuffle with its rows, so a task that Spark runs twice
 * is still counted once.
 */
public final class SortedTiles {

  /** Files are made smaller to give every core one, but not smaller than this. */
  private static final long LEAST_FILE_BYTES = DataFiles.FILE_BYTES / 4;

  /**
   * Spark's settings for a job that shuffles little else. Tiles are compressed and checksummed
   * already, and under the threshold Spark would write each of them twice. Small pages of memory
   * spare the collector from moving half-empty ones.
   */
  public static final Map<String, String> SPARK_DEFAULTS =
      Map.of(
          "spark.shuffle.compress", "false",
          "spark.shuffle.checksum.enabled", "false",
          "spark.shuffle.sort.bypassMergeThreshold", "0",
          "spark.buffer.pageSize", "4m");

  private final DatasetInfo info;
  private final int cores;
  private final Buckets buckets;
  private final JavaRDD<Tuple2<SortKey, ShuffleValue>> sorted;
  private final TaskReport report = new TaskReport();

  /** What {@link #stage} wrote. */
  public record Written(long rows, long files, long bytes) {}

  /** Runs the job that makes the rows. Rows without a valid pixel are left out. */
  public SortedTiles(JavaRDD<SceneOutcome> outcomes, TileExtent extent, DatasetInfo info) {
    this.cores = outcomes.context().defaultParallelism();
    Buckets ranges = new Buckets(extent, cores);
    this.info = info;
    this.buckets = ranges;
    RDD<Tuple2<SortKey, ShuffleValue>> shuffled =
        outcomes
            .mapPartitionsToPair(each -> new Packer(each, ranges, info))
            .repartitionAndSortWithinPartitions(ranges, new KeyOrder())
            .rdd();
    ((ShuffledRDD<?, ?, ?>) (RDD<?>) shuffled).setSerializer(new ShuffleSerializer());
    this.sorted = shuffled.toJavaRDD();
    Rdds.collect(
            JoinedPartitions.of(
                    sorted,
                    IntStream.range(0, ranges.reports()).mapToObj(i -> new int[] {i}).toList())
                .mapPartitions(SortedTiles::sum))
        .forEach(report::add);
  }

  // On the executors: together, the reports grow with the square of the cores.
  private static Iterator<TaskReport> sum(Iterator<Tuple2<SortKey, ShuffleValue>> reports) {
    TaskReport sum = new TaskReport();
    reports.forEachRemaining(each -> sum.add((TaskReport) each._2()));
    return List.of(sum).iterator();
  }

  /** For rows whose making cannot reject a file. */
  public static SortedTiles of(JavaRDD<TileRow> rows, TileExtent extent, DatasetInfo info) {
    return new SortedTiles(
        rows.map(row -> new SceneOutcome.Row(SceneOutcome.NO_SCENE, row)), extent, info);
  }

  public SceneNotes notes() {
    return report.notes;
  }

  /** Whether a scene gave any row with a valid pixel. */
  public boolean hasRows(int scene) {
    return report.rowsByScene.containsKey(scene);
  }

  /**
   * Writes the data files and adds them to a dataset.
   *
   * @param withheld scenes whose rows are dropped
   */
  public Written stage(DatasetWriter dataset, Set<Integer> withheld) {
    long bytes = report.bytesByBucket.values().stream().mapToLong(Long::longValue).sum();
    return write(dataset, withheld, fileBytes(bytes, cores));
  }

  /** Writes every row, in files of the full size even if that leaves cores idle. */
  public Written stageFullFiles(DatasetWriter dataset) {
    return write(dataset, Set.of(), DataFiles.FILE_BYTES);
  }

  static long fileBytes(long totalBytes, int cores) {
    return Math.max(LEAST_FILE_BYTES, Math.min(DataFiles.FILE_BYTES, totalBytes / cores));
  }

  private Written write(DatasetWriter dataset, Set<Integer> withheld, long fileBytes) {
    Set<Integer> dropped = new TreeSet<>(withheld);
    DataFiles.Destination destination = dataset.destination(info);
    JavaRDD<DataFiles> written =
        JoinedPartitions.of(sorted, buckets.join(report.bytesByBucket, fileBytes))
            .filter(each -> !dropped.contains(((Tile) each._2()).scene()))
            .map(each -> stored(each._1(), (Tile) each._2()))
            .mapPartitions(tiles -> List.of(DataFiles.write(tiles, destination)).iterator());
    DataFiles files = Rdds.aggregate(written, DataFiles::new, DataFiles::add, DataFiles::add);
    // On one machine Spark may stop before the files are gone, and then prints a stack trace.
    sorted.rdd().cleanShuffleDependencies(/* blocking= */ sorted.context().isLocal());

    long expected =
        report.rowsByScene.entrySet().stream()
            .filter(scene -> !dropped.contains(scene.getKey()))
            .mapToLong(Map.Entry::getValue)
            .sum();
    if (files.rows() != expected) {
      // A lost executor's work was done again, and came out differently.
      throw new JobException("An input changed while it was being read; run the command again");
    }
    dataset.add(files);
    return new Written(files.rows(), files.count(), files.bytes());
  }

  private static StoredTile<ParquetPage> stored(SortKey key, Tile tile) {
    return new StoredTile<>(Objects.requireNonNull(key.label()), tile.stats(), tile.rasters());
  }

  private static final class KeyOrder implements Comparator<SortKey>, Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public int compare(SortKey one, SortKey other) {
      return Objects.compare(one.label(), other.label(), Comparator.nullsFirst(TileLabel.ORDER));
    }
  }

  /** Compresses each row, and ends with the task's report. */
  private static final class Packer implements Iterator<Tuple2<SortKey, ShuffleValue>> {
    private final Iterator<SceneOutcome> outcomes;
    private final Buckets buckets;
    private final Layout layout;
    private final RasterPages pages;
    private @Nullable TaskReport report = new TaskReport();

    Packer(Iterator<SceneOutcome> outcomes, Buckets buckets, DatasetInfo info) {
      this.outcomes = outcomes;
      this.buckets = buckets;
      this.layout = info.layout();
      this.pages = new RasterPages(info.encoding());
    }

    @Override
    public boolean hasNext() {
      return report != null;
    }

    @Override
    public Tuple2<SortKey, ShuffleValue> next() {
      TaskReport open = report;
      if (open == null) {
        throw new NoSuchElementException();
      }
      while (outcomes.hasNext()) {
        SceneOutcome outcome = outcomes.next();
        open.notes.add(outcome);
        if (outcome instanceof SceneOutcome.Row row && !row.row().isEmpty()) {
          return pack(row, open);
        }
      }
      pages.close();
      report = null;
      return new Tuple2<>(
          new SortKey(TaskContext.getPartitionId() % buckets.reports(), null), open);
    }

    private Tuple2<SortKey, ShuffleValue> pack(SceneOutcome.Row row, TaskReport into) {
      StoredTile<ParquetPage> tile = pages.of(row.row());
      int bucket = buckets.of(tile.label());
      long bytes =
          layout == Layout.PIXELS
              ? (long) tile.stats().validCount() * PixelFileWriter.BYTES_PER_PIXEL
              : tile.rasters().stream().mapToLong(raster -> raster.data().zstd().length).sum();
      into.bytesByBucket.merge(bucket, bytes, Long::sum);
      into.rowsByScene.merge(row.scene(), 1L, Long::sum);
      return new Tuple2<>(
          new SortKey(bucket, tile.label()), new Tile(row.scene(), tile.stats(), tile.rasters()));
    }
  }
}

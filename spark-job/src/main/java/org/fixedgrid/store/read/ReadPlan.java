package org.fixedgrid.store.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Rdds;

/**
 * Divides the reading of some files among tasks, by bytes and in the order of a dataset. Files are
 * sorted by tile, so a task reads its tiles from all of them in place and no pixel is shuffled.
 *
 * @param <W> what tells one piece of the job's work, such as a month, from another
 */
public final class ReadPlan<W extends Serializable> {
  private static final int PARTITIONS_PER_CORE = 4;
  private static final long MIN_PARTITION_BYTES = 1 << 20;

  private final List<Row<W>> rows = new ArrayList<>();

  /** Which tiles are read. */
  public interface TileFilter {
    TileFilter ALL = (tileY, tileX, files) -> true;

    /** {@code files} are all those of the tile's row. */
    boolean keeps(int tileY, int tileX, List<PlannedFile> files);
  }

  private record Row<W extends Serializable>(
      ReadTask<W> whole, SortedMap<Integer, Double> bytesByTileX, List<TimeSpan> periods) {}

  /** Work that needs all of a tile's rows together. */
  public ReadPlan<W> add(W work, List<PlannedFile> files, TileFilter filter) {
    return add(work, files, filter, List.of(TimeSpan.ALL));
  }

  /** Work that needs a tile's rows together only within each period. These are in order. */
  public ReadPlan<W> add(
      W work, List<PlannedFile> files, TileFilter filter, List<TimeSpan> periods) {
    files.stream()
        .collect(
            Collectors.groupingBy(file -> file.file().tileY(), TreeMap::new, Collectors.toList()))
        .forEach(
            (tileY, own) -> {
              SortedMap<Integer, Double> bytes = bytesByTileX(own);
              bytes.keySet().removeIf(tileX -> !filter.keeps(tileY, tileX, own));
              if (!bytes.isEmpty()) {
                double sum = bytes.values().stream().mapToDouble(each -> each).sum();
                rows.add(
                    new Row<>(
                        new ReadTask<>(
                            work, tileY, List.copyOf(bytes.keySet()), TimeSpan.ALL, own, sum),
                        bytes,
                        periods));
              }
            });
    return this;
  }

  /** How many rows the tasks will list, if none is limited to some periods. */
  long rows() {
    long count = 0;
    for (Row<W> row : rows) {
      for (PlannedFile file : row.whole.files()) {
        SortedMap<Integer, Integer> own = file.rowsByTileX();
        own.keySet().retainAll(row.bytesByTileX.keySet());
        count += own.values().stream().mapToLong(each -> each).sum();
      }
    }
    return count;
  }

  private static SortedMap<Integer, Double> bytesByTileX(List<PlannedFile> files) {
    SortedMap<Integer, Double> bytes = new TreeMap<>();
    for (PlannedFile file : files) {
      SortedMap<Integer, Integer> rows = file.rowsByTileX();
      double perRow =
          file.wantedShare()
              * file.file().bytes()
              / rows.values().stream().mapToLong(each -> each).sum();
      rows.forEach((tileX, count) -> bytes.merge(tileX, count * perRow, Double::sum));
    }
    return bytes;
  }

  /**
   * The tasks of each of Spark's partitions, every one of which has a tile to read. They are made
   * smaller than {@code maxBytes} to keep cores busy, down to {@code minBytes}.
   */
  public List<List<ReadTask<W>>> partitions(int cores, double minBytes, double maxBytes) {
    double allBytes = rows.stream().mapToDouble(row -> row.whole.bytes()).sum();
    double taskBytes =
        Math.max(minBytes, Math.min(maxBytes, allBytes / PARTITIONS_PER_CORE / cores));
    List<ReadTask<W>> tasks = rows.stream().flatMap(row -> cut(row, taskBytes).stream()).toList();
    return pack(tasks, ReadTask::bytes, partitionBytes(allBytes, cores, maxBytes));
  }

  /** The size of a partition that keeps every core busy with so much work, up to a limit. */
  public static double partitionBytes(double allBytes, int cores, double maxBytes) {
    return Math.min(
        maxBytes, Math.max(MIN_PARTITION_BYTES, allBytes / PARTITIONS_PER_CORE / cores));
  }

  /** Runs of neighbours, each of about so many bytes. */
  public static <T> List<List<T>> pack(List<T> items, ToDoubleFunction<T> bytes, double runBytes) {
    List<List<T>> runs = new ArrayList<>();
    double filled = Double.POSITIVE_INFINITY;
    for (T item : items) {
      double more = bytes.applyAsDouble(item);
      if (filled + more / 2 > runBytes) {
        runs.add(new ArrayList<>());
        filled = 0;
      }
      runs.get(runs.size() - 1).add(item);
      filled += more;
    }
    return runs;
  }

  /** Between tiles; and where few tiles are too much for one task, between periods too. */
  private List<ReadTask<W>> cut(Row<W> row, double taskBytes) {
    long parts = Math.max(1, Math.round(row.whole.bytes() / taskBytes));
    SortedMap<Long, List<Integer>> tilesByPart = new TreeMap<>();
    double before = 0;
    for (Map.Entry<Integer, Double> tile : row.bytesByTileX.entrySet()) {
      long part = (long) ((before + tile.getValue() / 2) * parts / row.whole.bytes());
      tilesByPart.computeIfAbsent(part, unused -> new ArrayList<>()).add(tile.getKey());
      before += tile.getValue();
    }
    List<ReadTask<W>> tasks = new ArrayList<>();
    List<TimeSpan> periods = row.periods;
    for (List<Integer> tileXs : tilesByPart.values()) {
      double bytes = tileXs.stream().mapToDouble(x -> row.bytesByTileX.getOrDefault(x, 0.0)).sum();
      int spans = (int) Math.max(1, Math.min(periods.size(), Math.round(bytes / taskBytes)));
      for (int span = 0; span < spans; span++) {
        TimeSpan times =
            periods
                .get(periods.size() * span / spans)
                .hull(periods.get(periods.size() * (span + 1) / spans - 1));
        tasks.add(row.whole.part(tileXs, times, bytes / spans));
      }
    }
    tasks.removeIf(task -> task.files().isEmpty());
    return tasks;
  }

  /**
   * Has the executors list each tile's rows. Spark's own flatMap keeps every step lazy, so a tile's
   * pixels must be taken before the next tile is asked for. Each action reads the files again.
   *
   * @param datasets by the numbers that the files have for them
   */
  public JavaRDD<TileListing<W>> tiles(
      JavaSparkContext spark, List<DatasetRows> datasets, double minBytes, double maxBytes) {
    List<List<ReadTask<W>>> partitions = partitions(spark.defaultParallelism(), minBytes, maxBytes);
    return Rdds.parallelize(spark, partitions, Math.max(1, partitions.size()))
        .flatMap(
            tasks -> {
              PageReader pages = DatasetRows.taskReader(datasets.get(0).storage());
              return tasks.stream()
                  .map(task -> TileListing.of(task, Set.of(), datasets, pages))
                  .iterator();
            })
        .flatMap(tiles -> tiles);
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.VoidFunction;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The Spark job that compares satellites. Only its findings are shuffled, by channel and month. */
public record Comparison(
    @Nullable Screening screening, @Nullable EffectMeter meter, StagingArea area)
    implements Serializable {
  public static final String FOLDER = "pairs";

  /** The name of every file in {@code pairs/}, by which the product knows its own. */
  public static final String FILE_PATTERN = "pairs-[0-9a-f-]{36}\\.parquet";

  /**
   * Of one month. Each list is in order of series.
   *
   * @param effects none without a meter
   * @param files of pair rows, in the staging area
   */
  public record Result(
      List<PairDay> days,
      List<CollocationSample> samples,
      List<PairEffect> effects,
      List<StagedFile> files,
      long rows)
      implements Serializable {
    public static final Result NONE = new Result(List.of(), List.of(), List.of(), List.of(), 0);

    private Result plus(Result later) {
      return new Result(
          joined(days, later.days),
          joined(samples, later.samples),
          joined(effects, later.effects),
          joined(files, later.files),
          rows + later.rows);
    }

    private static <T> List<T> joined(List<T> one, List<T> other) {
      return Stream.concat(one.stream(), other.stream()).toList();
    }
  }

  /** Each gets a task and a file of its own. */
  private record MonthOfChannel(YearMonth month, Measure measure) implements Serializable {}

  /**
   * Compares the tiles of some scans.
   *
   * @param alongside takes each of a task's tiles, so that they are read once for it too
   */
  public Map<YearMonth, Result> run(
      JavaRDD<TileSlot> tiles, List<SourceScan> scans, VoidFunction<Iterator<TileSlot>> alongside) {
    List<MonthOfChannel> files =
        scans.stream()
            .map(scan -> new MonthOfChannel(scan.month(), scan.measure()))
            .distinct()
            .sorted(Comparator.comparing(MonthOfChannel::measure))
            .toList();
    List<Result> results =
        Rdds.collect(
            Rdds.sortWithin(
                    tiles.mapPartitionsToPair(task -> compare(task, alongside)), new ByFile(files))
                .mapPartitionsWithIndex(
                    (file, sorted) ->
                        List.of(new ChannelMonth(sorted).finish(files.get(file).month, area))
                            .iterator(),
                    false));
    Map<YearMonth, Result> byMonth = new HashMap<>();
    for (int file = 0; file < files.size(); file++) {
      byMonth.merge(files.get(file).month, results.get(file), Result::plus);
    }
    return byMonth;
  }

  private Iterator<Tuple2<Collocations.TileDay, Collocations.Finding>> compare(
      Iterator<TileSlot> tiles, VoidFunction<Iterator<TileSlot>> alongside) throws Exception {
    Collocations collocations = new Collocations(screening, meter);
    alongside.call(
        new Iterator<>() {
          @Override
          public boolean hasNext() {
            return tiles.hasNext();
          }

          @Override
          public TileSlot next() {
            TileSlot tile = tiles.next();
            collocations.add(tile);
            return tile;
          }
        });
    return collocations.findings();
  }

  /** Of a month's pair files, within the output. */
  public static String folder(YearMonth month) {
    return FOLDER + "/month=" + month;
  }

  private static final class ByFile extends Partitioner {
    private static final long serialVersionUID = 1;

    private final Map<MonthOfChannel, Integer> numbers = new HashMap<>();

    ByFile(List<MonthOfChannel> files) {
      files.forEach(file -> numbers.put(file, numbers.size()));
    }

    @Override
    public int numPartitions() {
      return numbers.size();
    }

    @Override
    public int getPartition(Object key) {
      Collocations.TileDay place = (Collocations.TileDay) key;
      YearMonth month = YearMonth.from(LocalDate.ofEpochDay(place.epochDay()));
      return Objects.requireNonNull(
          numbers.get(new MonthOfChannel(month, place.series().measure())));
    }
  }
}

package org.fixedgrid.jobs.check.suspects;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.ReadPlan;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Rdds;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;

/** Seeks the suspects of a dataset. It reads no pixel, unless the layout has nothing else. */
public final class Suspects {
  private static final Duration CONTEXT = Duration.ofDays(Departures.DAYS_AROUND);

  /** How far into the month before its first scans look for their predecessors. */
  private static final Duration LOOK_BACK = Duration.ofDays(2);

  private Suspects() {}

  /** The worst first. Months with a loss are left out, and so are classes. */
  public static List<Suspect> find(
      DatasetReader dataset, @Nullable Instant from, @Nullable Instant until) throws IOException {
    TimeSpan read =
        TimeSpan.between(
            from == null ? null : from.minus(CONTEXT), until == null ? null : until.plus(CONTEXT));
    List<YearMonth> months = new ArrayList<>();
    for (YearMonth month : dataset.months()) {
      if (read.overlaps(TimeSpan.of(month))
          && !dataset.dataset().hasExpired(month)
          && isSound(dataset.dataset().unchecked(month))) {
        months.add(month);
      }
    }
    if (months.isEmpty()) {
      return List.of();
    }
    TileHistories<YearMonth> histories = new TileHistories<>(dataset);
    for (YearMonth month : months) {
      histories.add(
          month,
          Stream.of(month.minusMonths(1), month).filter(months::contains).toList(),
          scan -> !scan.series().isClass() && withLookBack(month).contains(scan.time()),
          ReadPlan.TileFilter.ALL);
    }
    TimeSpan asked = TimeSpan.between(from, until);
    JavaPairRDD<Tuple3<String, Long, Long>, double[]> scans =
        Rdds.reduceByKey(histories.visit(Suspects::steps).mapToPair(each -> each), ScanSteps::plus);
    List<Suspect> found =
        Rdds.collect(
            Rdds.groupByKey(scans.keyBy(each -> each._1()._1()), scans.getNumPartitions())
                .flatMap(
                    series ->
                        suspects(series._1(), series._2()).stream()
                            .filter(each -> asked.contains(each.time()))
                            .iterator()));
    found.sort(
        Comparator.comparingDouble((Suspect each) -> -each.score())
            .thenComparing(Suspect::time)
            .thenComparing(Suspect::series, SeriesKey.ORDER));
    return found;
  }

  private static boolean isSound(DatasetMonth month) {
    return month.isWhole() && month.lostScans() == 0 && !month.files().isEmpty();
  }

  private static TimeSpan withLookBack(YearMonth month) {
    return new TimeSpan(TimeSpan.of(month).from().minus(LOOK_BACK), TimeSpan.of(month).until());
  }

  private static Iterator<Tuple2<Tuple3<String, Long, Long>, double[]>> steps(
      YearMonth month, TileHistory history) throws IOException {
    String series = Json.line(history.series());
    TimeSpan span = withLookBack(month);
    List<ListedRow> rows =
        history.rows().stream().filter(row -> span.contains(row.time())).toList();
    return IntStream.range(0, rows.size())
        .filter(i -> TileLabel.monthOf(rows.get(i).time()).equals(month))
        .mapToObj(
            i ->
                new Tuple2<>(
                    new Tuple3<>(
                        series,
                        Column.micros(rows.get(i).time()),
                        Column.micros(rows.get(Math.max(0, i - 1)).time())),
                    ScanSteps.ofTile(rows.get(i).stats(), i == 0 ? null : rows.get(i - 1).stats())))
        .iterator();
  }

  private static List<Suspect> suspects(
      String series, Iterable<Tuple2<Tuple3<String, Long, Long>, double[]>> sums)
      throws IOException {
    Map<ScanSteps.Pair, double[]> pairs = new HashMap<>();
    sums.forEach(each -> pairs.put(new ScanSteps.Pair(each._1()._2(), each._1()._3()), each._2()));
    return new ScanSteps(pairs).suspects(Json.read(series, SeriesKey.class));
  }
}

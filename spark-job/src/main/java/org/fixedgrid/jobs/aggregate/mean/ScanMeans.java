package org.fixedgrid.jobs.aggregate.mean;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fixedgrid.internal.PackedLanes;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.PixelSums;
import org.fixedgrid.jobs.aggregate.input.Cadence;
import org.fixedgrid.jobs.aggregate.input.InputStock;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** The daily, monthly or diurnal means of one tile's scans in one month. */
public final class ScanMeans {
  private static final long DAY_SECONDS = 86_400;

  private final TileHistory tile;
  private final TimeProduct product;
  private final MeanRules rules;
  private final int pixels;

  /** Both numbers count from 0 at the month's start. */
  private record PlacedScan(ListedRow row, int day, int timeOfDay) {}

  public ScanMeans(TileHistory tile, TimeProduct product, MeanRules rules) {
    this.tile = tile;
    this.product = product;
    this.rules = rules;
    this.pixels = (int) tile.window().pixels();
  }

  /** Of the scans in some spans of the month. Each is made when it is asked for, in order. */
  public Stream<TileMeans> of(YearMonth month, List<TimeSpan> spans, InputStock stock) {
    Duration step = rules.step(stock.cadence(tile.series(), month));
    Instant start = TimeSpan.of(month).from();
    TreeMap<Instant, List<PlacedScan>> periods =
        place(month, spans, stock, step).stream()
            .sorted(Comparator.comparingInt(PlacedScan::timeOfDay))
            .collect(groupingBy(scan -> periodOf(scan, start, step), TreeMap::new, toList()));
    Collection<@Nullable Integer> classes =
        tile.series().isClass()
            ? new ArrayList<>(stock.classes(tile.series()))
            : Collections.singletonList(null);
    List<ListedRow> order = new ArrayList<>();
    PixelQueue queue = tile.queue(order);
    List<Supplier<TileMeans>> results = new ArrayList<>();
    for (Integer classValue : classes) {
      periods.forEach(
          (time, scans) -> {
            scans.forEach(scan -> order.add(scan.row));
            results.add(() -> means(time, scans, step, classValue, queue));
          });
    }
    return results.stream().map(Supplier::get);
  }

  private List<PlacedScan> place(
      YearMonth month, List<TimeSpan> spans, InputStock stock, Duration step) {
    Instant start = TimeSpan.of(month).from();
    Cadence own = stock.cadence(tile.series(), month);
    Cadence earlier = stock.cadence(tile.series(), month.minusMonths(1));
    List<PlacedScan> scans = new ArrayList<>();
    for (ListedRow row : tile.rows()) {
      Instant time = (row.time().isBefore(start) ? earlier : own).nominal(row.time(), step);
      if (spans.stream().anyMatch(span -> span.contains(time))) {
        long seconds = time.getEpochSecond() - start.getEpochSecond();
        scans.add(
            new PlacedScan(
                row,
                (int) (seconds / DAY_SECONDS),
                (int) (seconds % DAY_SECONDS / step.toSeconds())));
      }
    }
    return scans;
  }

  private Instant periodOf(PlacedScan scan, Instant monthStart, Duration step) {
    return switch (product) {
      case DAILY -> monthStart.plus(Duration.ofDays(scan.day));
      case DIURNAL -> monthStart.plus(step.multipliedBy(scan.timeOfDay));
      default -> monthStart;
    };
  }

  private TileMeans means(
      Instant time,
      List<PlacedScan> scans,
      Duration step,
      @Nullable Integer classValue,
      PixelQueue queue) {
    PixelSums sums = new PixelSums(pixels, PackedLanes.Kept.SPREAD);
    PixelQueue.PixelSink sink =
        classValue == null ? sums::add : new ClassIndicator(classValue, pixels, sums);
    CycleMean cycle = null;
    if (rules.weighting() == MeanRules.Weighting.CYCLE) {
      cycle = new CycleMean(sums, pixels);
      addCycle(scans, () -> queue.next(sink), cycle);
    } else {
      scans.forEach(scan -> queue.next(sink));
    }
    long timesOfDay = product == TimeProduct.DIURNAL ? 1 : DAY_SECONDS / step.toSeconds();
    int minTimes = (int) Math.max(1, Math.ceil(rules.minCycle() * timesOfDay - 1e-9));
    double[] totals = new double[pixels];
    int[] numbers = new int[pixels];
    sums.totals(totals, numbers);
    float[] means = new float[pixels];
    float[] counts = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      float mean = cycle == null ? (float) (totals[i] / numbers[i]) : cycle.mean(i, minTimes);
      means[i] = numbers[i] >= rules.minCount() ? mean : Float.NaN;
      counts[i] = numbers[i];
    }
    ListedRow first = scans.get(0).row;
    boolean packedAlike =
        scans.stream().allMatch(scan -> Objects.equals(scan.row.packing(), first.packing()));
    return new TileMeans(
        TileMeans.Heading.of(series(classValue), time, first, Words.count(scans.size(), "scan")),
        tile.tileY(),
        tile.tileX(),
        means,
        counts,
        sums.spread(),
        classValue != null ? Packing.WHOLE : packedAlike ? first.packing() : null);
  }

  /**
   * Days are taken in together while each pixel has all of a day's scans or none and the days have
   * equally many, since that step costs more than adding several scans.
   */
  private void addCycle(List<PlacedScan> scans, Runnable addNext, CycleMean cycle) {
    for (List<PlacedScan> timeOfDay :
        scans.stream()
            .collect(groupingBy(PlacedScan::timeOfDay, TreeMap::new, toList()))
            .values()) {
      int waitingScansOfOneDay = 0;
      for (List<PlacedScan> day :
          timeOfDay.stream()
              .collect(groupingBy(PlacedScan::day, TreeMap::new, toList()))
              .values()) {
        boolean isEven =
            day.size() == 1
                || day.stream().allMatch(scan -> scan.row.stats().validCount() == pixels);
        if (waitingScansOfOneDay > 0 && !(isEven && day.size() == waitingScansOfOneDay)) {
          cycle.endDays(waitingScansOfOneDay);
        }
        day.forEach(scan -> addNext.run());
        waitingScansOfOneDay = isEven ? day.size() : 0;
        if (!isEven) {
          cycle.endDays(day.size());
        }
      }
      if (waitingScansOfOneDay > 0) {
        cycle.endDays(waitingScansOfOneDay);
      }
      cycle.endTimeOfDay(rules.minDays());
    }
  }

  private SeriesKey series(@Nullable Integer classValue) {
    SeriesKey series = tile.series();
    return classValue == null
        ? series
        : series.as(
            AggregatePeriods.fractionName(series.band(), classValue),
            AggregatePeriods.fractionName(series.channel(), classValue),
            Kind.QUANTITY,
            "1");
  }
}

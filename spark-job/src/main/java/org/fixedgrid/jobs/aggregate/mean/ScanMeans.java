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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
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
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** The means of one tile's scans in one month, season or year. */
public final class ScanMeans {
  private static final long DAY_SECONDS = 86_400;

  private final TileHistory tile;
  private final TimeProduct product;
  private final MeanRules rules;
  private final int pixels;

  /**
   * The numbers count from 0 at the first month's start. {@code part} passes on the pixels that
   * have this time of day.
   */
  private record PlacedScan(
      ListedRow row, int day, int timeOfDay, UnaryOperator<PixelQueue.PixelSink> part) {}

  /** Hands over the pixels of the next scans, in an order that was given beforehand. */
  private interface Reader {
    void read(PlacedScan scan, PixelQueue.PixelSink sink);
  }

  public ScanMeans(TileHistory tile, TimeProduct product, MeanRules rules) {
    this.tile = tile;
    this.product = product;
    this.rules = rules;
    this.pixels = (int) tile.window().pixels();
  }

  /**
   * Of the scans in some spans of the period that starts in a month. Each is made when it is asked
   * for, in order.
   */
  public Stream<TileMeans> of(YearMonth month, List<TimeSpan> spans, InputStock stock) {
    Duration step =
        product.monthsAround(month).stream()
            .map(each -> rules.step(stock.cadence(tile.series(), each)))
            .max(Comparator.naturalOrder())
            .orElseThrow();
    Instant start = TimeSpan.of(month).from();
    TreeMap<Instant, List<PlacedScan>> periods =
        place(start, spans, stock, step).stream()
            .sorted(Comparator.comparingInt(PlacedScan::timeOfDay))
            .collect(groupingBy(scan -> periodOf(scan, start, step), TreeMap::new, toList()));
    Collection<@Nullable Integer> classes =
        tile.series().isClass()
            ? new ArrayList<>(stock.classes(tile.series()))
            : Collections.singletonList(null);
    Reader all =
        reader(
            classes.stream()
                .flatMap(unused -> periods.values().stream())
                .flatMap(List::stream)
                .toList());
    List<Supplier<TileMeans>> results = new ArrayList<>();
    for (Integer classValue : classes) {
      // Percentiles read each period again, which would undo the reading ahead.
      periods.forEach(
          (time, scans) ->
              results.add(
                  () ->
                      means(
                          time,
                          scans,
                          step,
                          classValue,
                          rules.percentiles().isEmpty() ? all : reader(scans))));
    }
    return results.stream().map(Supplier::get);
  }

  private Reader reader(List<PlacedScan> order) {
    Consumer<PixelQueue.PixelSink> queue = tile.queue(order.stream().map(PlacedScan::row).toList());
    return (scan, sink) -> queue.accept(scan.part.apply(sink));
  }

  private List<PlacedScan> place(
      Instant start, List<TimeSpan> spans, InputStock stock, Duration step) {
    SolarTimes solar = rules.isLocalTime() ? new SolarTimes(tile, step) : null;
    Map<YearMonth, Cadence> cadences = new HashMap<>();
    int binsOfDay = (int) (DAY_SECONDS / step.toSeconds());
    List<PlacedScan> scans = new ArrayList<>();
    for (ListedRow row : tile.rows()) {
      Instant time =
          cadences
              .computeIfAbsent(
                  TileLabel.monthOf(row.time()), month -> stock.cadence(tile.series(), month))
              .nominal(row.time(), step);
      if (!row.isBlank() && spans.stream().anyMatch(span -> span.contains(time))) {
        long seconds = time.getEpochSecond() - start.getEpochSecond();
        (solar == null ? LongStream.of(seconds / step.toSeconds()) : solar.bins(seconds))
            .forEach(
                bin ->
                    scans.add(
                        new PlacedScan(
                            row,
                            (int) Math.floorDiv(bin, binsOfDay),
                            Math.floorMod(bin, binsOfDay),
                            sink -> solar == null ? sink : solar.within(bin, seconds, sink))));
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
      Reader reader) {
    PixelSums sums = new PixelSums(pixels, PackedLanes.Kept.SPREAD);
    PixelQueue.PixelSink sink = marked(classValue, sums::add);
    DaysPresent present = rules.minShare() > 0 ? new DaysPresent(pixels) : null;
    Consumer<PlacedScan> add =
        scan -> reader.read(scan, present == null ? sink : present.noting(scan.day, sink));
    CycleMean cycle = null;
    if (rules.weighting() == MeanRules.Weighting.CYCLE) {
      cycle = new CycleMean(sums, pixels);
      addCycle(scans, add, cycle);
    } else {
      scans.forEach(add);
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
    if (present != null) {
      TimeSpan period = product.spanAround(TileLabel.monthOf(time));
      present.dropUnder(
          rules.minShare() * Duration.between(period.from(), period.until()).toDays(), means);
    }
    PixelSums.Spread spread = sums.spread();
    Passes again =
        new Passes(
            pixels,
            scans.size(),
            to -> {
              Reader own = reader(scans);
              PixelQueue.PixelSink marked = marked(classValue, to);
              scans.forEach(scan -> own.read(scan, marked));
            });
    ListedRow first = scans.get(0).row;
    boolean packedAlike =
        scans.stream().allMatch(scan -> Objects.equals(scan.row.packing(), first.packing()));
    return new TileMeans(
        TileMeans.Heading.of(series(classValue), time, first, Words.count(scans.size(), "scan")),
        tile.tileY(),
        tile.tileX(),
        means,
        counts,
        spread,
        classValue != null ? Packing.WHOLE : packedAlike ? first.packing() : null,
        Percentiles.of(rules.percentiles(), again, spread));
  }

  private PixelQueue.PixelSink marked(@Nullable Integer classValue, PixelQueue.PixelSink sink) {
    return classValue == null ? sink : new ClassIndicator(classValue, pixels, sink);
  }

  /**
   * Days are taken in together while each pixel has all of a day's scans or none and the days have
   * equally many, since that step costs more than adding several scans.
   */
  private void addCycle(List<PlacedScan> scans, Consumer<PlacedScan> add, CycleMean cycle) {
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
                || (!rules.isLocalTime()
                    && day.stream().allMatch(scan -> scan.row.stats().validCount() == pixels));
        if (waitingScansOfOneDay > 0 && !(isEven && day.size() == waitingScansOfOneDay)) {
          cycle.endDays(waitingScansOfOneDay);
        }
        day.forEach(add);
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

package org.fixedgrid.intercal.bias;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.intercal.trend.Step;
import org.fixedgrid.intercal.trend.StepSearch;
import org.fixedgrid.intercal.trend.Trend;

/** One series over time. */
public final class BiasHistory {
  private final PlatformPair series;
  private final List<PairDay> days;
  private final ScreenedCounts removed;
  private final StepSearch search;
  private final List<Step> steps;
  private final Trend trend;

  /** In order of series. Each series' days must come in order. */
  public static List<BiasHistory> of(List<PairDay> days) {
    Map<PlatformPair, List<PairDay>> bySeries = new TreeMap<>();
    days.forEach(day -> bySeries.computeIfAbsent(day.series(), s -> new ArrayList<>()).add(day));
    return bySeries.values().stream().map(BiasHistory::new).toList();
  }

  private BiasHistory(List<PairDay> all) {
    series = all.get(0).series();
    days = all.stream().filter(day -> day.moments().n() > 0).toList();
    removed = all.stream().map(PairDay::removed).reduce(ScreenedCounts.NONE, ScreenedCounts::plus);
    long[] epochDays = days.stream().mapToLong(PairDay::epochDay).toArray();
    double[] biases = atOneScene(days, series.measure());
    search = new StepSearch(epochDays, biases);
    steps = search.steps();
    trend = Trend.fit(epochDays, biases, steps);
  }

  /**
   * Where the gains differ, a warmer day has another bias though neither instrument has changed. So
   * each day's bias is moved to a common scene, along the slope found within the days.
   */
  private static double[] atOneScene(List<PairDay> days, Measure measure) {
    Moments within =
        days.stream().map(day -> day.moments().centred()).reduce(Moments.NONE, Moments::plus);
    double slope = OrthogonalLine.isFirm(within, measure) ? OrthogonalLine.fit(within).slope() : 1;
    return days.stream()
        .mapToDouble(day -> day.moments().meanA() - slope * day.moments().meanB())
        .toArray();
  }

  public PlatformPair series() {
    return series;
  }

  /** Those with collocations, in order. */
  public List<PairDay> days() {
    return days;
  }

  public ScreenedCounts removed() {
    return removed;
  }

  public Moments total() {
    return days.stream().map(PairDay::moments).reduce(Moments.NONE, Moments::plus);
  }

  public SortedMap<YearMonth, Moments> months() {
    SortedMap<YearMonth, Moments> months = new TreeMap<>();
    days.forEach(day -> months.merge(YearMonth.from(day.date()), day.moments(), Moments::plus));
    return months;
  }

  /** In order. */
  public List<Step> steps() {
    return steps;
  }

  /** Whether or not it counts as a step; empty if the series cannot tell. */
  Optional<Step> jumpOn(long epochDay) {
    return search.at(epochDay, steps);
  }

  /** The drift between the steps. */
  public Trend trend() {
    return trend;
  }
}

package org.fixedgrid.jobs.aggregate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.fixedgrid.jobs.aggregate.input.InputStock;
import org.fixedgrid.jobs.aggregate.input.InputStock.DayOfScans;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.jspecify.annotations.Nullable;

/** Finds the periods whose input has changed, by a digest of all that each is made from. */
final class PeriodPlanner {
  private final AggregateSettings settings;
  private final @Nullable YearRange years;
  private final InputStock stock;
  private final InputStock fullest;

  /** {@code fullest} also has the scans that were taken out on purpose. */
  PeriodPlanner(
      AggregateSettings settings, @Nullable YearRange years, InputStock stock, InputStock fullest) {
    this.fullest = fullest;
    this.settings = settings;
    this.years = years;
    this.stock = stock;
  }

  /** The months of the result that the input may give. */
  SortedSet<YearMonth> months() {
    if (settings.product().isOverYears() && years != null) {
      int first = years.first();
      return new TreeSet<>(
          IntStream.rangeClosed(1, settings.product() == TimeProduct.TREND ? 1 : 12)
              .mapToObj(month -> YearMonth.of(first, month))
              .toList());
    }
    return stock.months().stream()
        .map(month -> settings.product().monthsAround(month).get(0))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * What must change in a month that holds some periods already. Those outside the span are left as
   * they are, and one that it reaches into keeps all the time that it had.
   *
   * @param before a period whose digest is empty is made in any case
   */
  MonthPlan plan(YearMonth month, TimeSpan span, Map<String, MonthRecord.Period> before) {
    Map<String, List<DayOfScans>> days = daysByPeriod(month);
    SortedSet<String> starts = new TreeSet<>(days.keySet());
    starts.addAll(before.keySet());
    SortedMap<String, MonthRecord.Period> periods = new TreeMap<>();
    SortedMap<String, TimeSpan> made = new TreeMap<>();
    Set<YearMonth> folders = new LinkedHashSet<>();
    int removed = 0;
    for (String start : starts) {
      TimeSpan whole = extent(LocalDate.parse(start));
      MonthRecord.Period old = before.get(start);
      if (!span.overlaps(whole) && (old == null || !old.digest().isEmpty())) {
        if (old != null) {
          periods.put(start, old);
        }
        continue;
      }
      List<DayOfScans> all = days.getOrDefault(start, List.of());
      TimeSpan times = times(month, all, whole, span, old);
      List<DayOfScans> own = within(all, times);
      if (own.isEmpty()) {
        removed += old == null ? 0 : 1;
        continue;
      }
      MonthRecord.Period period =
          new MonthRecord.Period(
              digest(month, own, times),
              own.stream().map(each -> each.series().title()).distinct().toList(),
              times.equals(whole)
                  ? null
                  : List.of(times.from().toString(), times.until().toString()),
              years == null ? daysPresent(own) : null);
      periods.put(start, period);
      if (old == null || !old.digest().equals(period.digest())) {
        made.put(start, times);
        Stream.concat(own.stream(), baseDays(month).stream())
            .forEach(day -> folders.add(day.folder()));
      }
    }
    MonthWork work =
        new MonthWork(
            settings,
            month,
            List.copyOf(made.values()),
            baseMonths(month),
            years == null ? 0 : settings.minYears(years),
            List.copyOf(folders),
            stock.only(
                Stream.concat(folders.stream(), settings.product().monthsAround(month).stream())
                    .toList()));
    return new MonthPlan(
        work, periods, new TreeSet<>(made.keySet()), removed, count(fullest, month));
  }

  private static Map<String, Integer> daysPresent(List<DayOfScans> days) {
    Map<String, Integer> counts = new TreeMap<>();
    days.stream()
        .map(day -> Map.entry(day.series().title(), day.day()))
        .distinct()
        .forEach(day -> counts.merge(day.getKey(), 1, Integer::sum));
    return counts;
  }

  /** The input of a month, in this stock or an earlier one. */
  ScanCounts count(InputStock of, YearMonth month) {
    ScanCounts counts = ScanCounts.none();
    needs(month).forEach(each -> of.count(each, counts));
    return counts;
  }

  /** The months of the input that a month of the result is made from. */
  List<YearMonth> needs(YearMonth month) {
    return switch (settings.product()) {
      case CLIMATOLOGY, TREND -> baseMonths(month);
      default ->
          Stream.concat(baseMonths(month).stream(), settings.product().monthsAround(month).stream())
              .distinct()
              .toList();
    };
  }

  /** The part of a period to take scans from. */
  private TimeSpan times(
      YearMonth month,
      List<DayOfScans> days,
      TimeSpan whole,
      TimeSpan span,
      MonthRecord.@Nullable Period old) {
    TimeSpan asked = years == null ? whole.intersection(span) : whole;
    if (old == null || asked.equals(whole)) {
      return asked;
    }
    if (!span.overlaps(whole)) {
      return old.covered(whole);
    }
    // Release 1.1.0 recorded a period's part only in its digest.
    return old.digest().equals(digest(month, within(days, asked), asked))
        ? asked
        : old.covered(whole).hull(asked);
  }

  private List<DayOfScans> within(List<DayOfScans> days, TimeSpan times) {
    return days.stream()
        .filter(day -> years != null || times.overlaps(TimeSpan.of(day.day())))
        .toList();
  }

  private TimeSpan extent(LocalDate start) {
    return settings.product() == TimeProduct.DAILY
        ? TimeSpan.of(start)
        : settings.product().spanAround(YearMonth.from(start));
  }

  /** By ISO date of their period's start. */
  private Map<String, List<DayOfScans>> daysByPeriod(YearMonth month) {
    List<DayOfScans> all =
        settings.product().isOverYears()
            ? baseDays(month)
            : settings.product().monthsAround(month).stream()
                .flatMap(each -> stock.days(each).stream())
                .toList();
    return all.stream()
        .collect(
            groupingBy(
                day ->
                    (settings.product() == TimeProduct.DAILY ? day.day() : month.atDay(1))
                        .toString(),
                TreeMap::new,
                toList()));
  }

  // A climatology stands in its first year alone, which changes when an earlier one is added.
  private List<YearMonth> baseMonths(YearMonth month) {
    if (years == null || (settings.product().isOverYears() && month.getYear() != years.first())) {
      return List.of();
    }
    return settings.product() == TimeProduct.TREND
        ? IntStream.range(0, 12 * years.count()).mapToObj(month::plusMonths).toList()
        : IntStream.rangeClosed(years.first(), years.last()).mapToObj(month::withYear).toList();
  }

  private List<DayOfScans> baseDays(YearMonth month) {
    return baseMonths(month).stream().flatMap(each -> stock.days(each).stream()).toList();
  }

  private String digest(YearMonth month, List<DayOfScans> own, TimeSpan times) {
    List<DayOfScans> base = settings.product() == TimeProduct.ANOMALY ? baseDays(month) : List.of();
    return DigestUtils.sha256Hex(
        Stream.concat(own.stream(), base.stream())
            .map(
                day ->
                    List.of(
                            day.series(),
                            day.day(),
                            day.scans(),
                            day.cadence().lead(),
                            settings.rules().step(day.cadence()),
                            stock.classes(day.series()))
                        .toString())
            .collect(joining("\n", (years == null ? times : years) + "\n", "")));
  }
}

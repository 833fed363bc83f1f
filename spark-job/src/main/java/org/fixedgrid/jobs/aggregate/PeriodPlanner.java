package org.fixedgrid.jobs.aggregate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.fixedgrid.jobs.aggregate.survey.InputStock;
import org.fixedgrid.jobs.aggregate.survey.InputStock.DayOfScans;
import org.fixedgrid.store.dataset.MonthRecord;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.jspecify.annotations.Nullable;

/** Finds the periods whose input has changed, by a digest of all that each is made from. */
final class PeriodPlanner {
  private final AggregateSettings settings;
  private final TimeSpan span;
  private final @Nullable YearRange years;
  private final InputStock stock;

  /** Periods outside the span are left as they are. */
  PeriodPlanner(
      AggregateSettings settings, TimeSpan span, @Nullable YearRange years, InputStock stock) {
    this.settings = settings;
    this.span = span;
    this.years = years;
    this.stock = stock;
  }

  /** The months of the result that the input may give. */
  SortedSet<YearMonth> months() {
    if (settings.product() == TimeProduct.CLIMATOLOGY && years != null) {
      int first = years.first();
      return new TreeSet<>(
          IntStream.rangeClosed(1, 12).mapToObj(month -> YearMonth.of(first, month)).toList());
    }
    return stock.months();
  }

  /** Whether this run has a say in a period. */
  boolean reaches(TimeSpan period) {
    return settings.product() == TimeProduct.CLIMATOLOGY || span.overlaps(period);
  }

  /** What the input gives for a month, within the span. */
  SortedMap<String, MonthRecord.Period> periods(YearMonth month) {
    SortedMap<String, MonthRecord.Period> periods = new TreeMap<>();
    days(month)
        .forEach(
            (start, held) -> {
              List<DayOfScans> all = new ArrayList<>(held);
              if (settings.product() == TimeProduct.ANOMALY) {
                all.addAll(baseDays(month));
              }
              periods.put(
                  start.toString(),
                  new MonthRecord.Period(
                      digest(all, extent(start)),
                      held.stream().map(each -> each.series().title()).distinct().toList()));
            });
    return periods;
  }

  /** What must change in a month that holds some periods already. */
  MonthPlan plan(YearMonth month, Map<String, MonthRecord.Period> before) {
    SortedMap<String, MonthRecord.Period> periods = periods(month);
    SortedSet<String> made = new TreeSet<>(periods.keySet());
    made.removeIf(start -> Objects.equals(periods.get(start), before.get(start)));
    int removed = 0;
    for (Map.Entry<String, MonthRecord.Period> old : before.entrySet()) {
      if (!reaches(extent(LocalDate.parse(old.getKey())))) {
        periods.put(old.getKey(), old.getValue());
      } else if (!periods.containsKey(old.getKey())) {
        removed++;
      }
    }
    Map<LocalDate, List<DayOfScans>> days = days(month);
    List<YearMonth> folders =
        Stream.concat(
                made.stream()
                    .flatMap(day -> days.getOrDefault(LocalDate.parse(day), List.of()).stream()),
                made.isEmpty() ? Stream.empty() : baseDays(month).stream())
            .map(DayOfScans::folder)
            .distinct()
            .toList();
    List<TimeSpan> spans =
        made.stream().map(day -> extent(LocalDate.parse(day)).intersection(span)).toList();
    MonthWork work =
        new MonthWork(
            settings,
            month,
            spans,
            baseMonths(month),
            years == null ? 0 : settings.minYears(years),
            folders,
            stock.only(Stream.concat(folders.stream(), Stream.of(month)).toList()));
    return new MonthPlan(work, periods, made, removed);
  }

  private TimeSpan extent(LocalDate start) {
    return settings.product() == TimeProduct.DAILY
        ? TimeSpan.of(start)
        : TimeSpan.of(YearMonth.from(start));
  }

  /** By the start of their period. */
  private Map<LocalDate, List<DayOfScans>> days(YearMonth month) {
    List<DayOfScans> all =
        settings.product() == TimeProduct.CLIMATOLOGY
            ? baseDays(month)
            : stock.days(month).stream().filter(held -> span.overlaps(extent(held))).toList();
    return all.stream()
        .collect(
            groupingBy(
                held -> settings.product() == TimeProduct.DAILY ? held.day() : month.atDay(1),
                TreeMap::new,
                toList()));
  }

  private TimeSpan extent(DayOfScans held) {
    return settings.product().hasBaseYears() ? TimeSpan.of(held.folder()) : TimeSpan.of(held.day());
  }

  private List<YearMonth> baseMonths(YearMonth month) {
    if (years == null) {
      return List.of();
    }
    return IntStream.rangeClosed(years.first(), years.last())
        .mapToObj(month::withYear)
        .filter(
            each -> settings.product() == TimeProduct.ANOMALY || span.overlaps(TimeSpan.of(each)))
        .toList();
  }

  private List<DayOfScans> baseDays(YearMonth month) {
    return baseMonths(month).stream().flatMap(each -> stock.days(each).stream()).toList();
  }

  private String digest(List<DayOfScans> days, TimeSpan period) {
    String cut = years == null ? period.intersection(span).toString() : years.toString();
    return DigestUtils.sha256Hex(
        days.stream()
            .map(
                held ->
                    List.of(
                            held.series(),
                            held.day(),
                            held.scans(),
                            held.cadence().lead(),
                            settings.rules().step(held.cadence()),
                            stock.classes(held.series()))
                        .toString())
            .collect(joining("\n", cut + "\n", "")));
  }
}

package org.fixedgrid.jobs.aggregate.survey;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.schema.SeriesKey;

/** The selected bands in the surveys of many months. */
public final class InputStock implements Serializable {
  private static final long serialVersionUID = 1;

  private final SortedMap<YearMonth, List<MonthSurvey.Series>> months = new TreeMap<>();
  private final Map<SeriesKey, SortedSet<Integer>> classes;

  /** A series' scans on one day, from one month's folder. */
  public record DayOfScans(
      YearMonth folder, SeriesKey series, Cadence cadence, LocalDate day, MonthSurvey.Day scans) {}

  public InputStock(Map<YearMonth, MonthSurvey> surveys, Selection bands) {
    this(new HashMap<>());
    surveys.forEach(
        (month, survey) ->
            months.put(
                month,
                survey.series().stream()
                    .filter(each -> bands.keepsBand(each.key().band(), each.key().channel()))
                    .toList()));
    for (List<MonthSurvey.Series> month : months.values()) {
      for (MonthSurvey.Series series : month) {
        SortedSet<Integer> known =
            classes.computeIfAbsent(series.key().on(""), key -> new TreeSet<>());
        known.addAll(series.classes());
        Surveyor.requireFew(series.key(), known.size());
      }
    }
  }

  private InputStock(Map<SeriesKey, SortedSet<Integer>> classes) {
    this.classes = classes;
  }

  /** What a task needs to know of some folders. */
  public InputStock only(Collection<YearMonth> folders) {
    InputStock part = new InputStock(classes);
    folders.forEach(folder -> part.months.put(folder, months.getOrDefault(folder, List.of())));
    return part;
  }

  /** The months that have scans, or may have one from the end of the month before. */
  public SortedSet<YearMonth> months() {
    SortedSet<YearMonth> reached = new TreeSet<>(months.keySet());
    months.keySet().forEach(month -> reached.add(month.plusMonths(1)));
    reached.removeIf(month -> days(month).isEmpty());
    return reached;
  }

  /** Of the days of a month, in a fixed order. */
  public List<DayOfScans> days(YearMonth month) {
    List<DayOfScans> days = new ArrayList<>();
    for (YearMonth folder : List.of(month.minusMonths(1), month)) {
      for (MonthSurvey.Series series : months.getOrDefault(folder, List.of())) {
        series
            .days()
            .subMap(month.atDay(1).toString(), month.plusMonths(1).atDay(1).toString())
            .forEach(
                (day, scans) ->
                    days.add(
                        new DayOfScans(
                            folder, series.key(), series.cadence(), LocalDate.parse(day), scans)));
      }
    }
    return days;
  }

  public Cadence cadence(SeriesKey series, YearMonth folder) {
    return months.getOrDefault(folder, List.of()).stream()
        .filter(each -> each.key().equals(series))
        .map(MonthSurvey.Series::cadence)
        .findFirst()
        .orElse(Cadence.HOURLY);
  }

  /** Of the whole record, so that a class has the fraction 0 where and when it does not occur. */
  public SortedSet<Integer> classes(SeriesKey series) {
    return classes.getOrDefault(series.on(""), new TreeSet<>());
  }
}

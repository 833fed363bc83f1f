package org.fixedgrid.jobs.aggregate.input;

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
import java.util.stream.Stream;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.schema.SeriesKey;

/** The selected bands in many months of the input. */
public final class InputStock implements Serializable {
  private static final long serialVersionUID = 1;

  private final SortedMap<YearMonth, List<InputMonth.Series>> months = new TreeMap<>();
  private final Map<SeriesKey, SortedSet<Integer>> classes;

  /** A series' scans on one day, from one month's folder. */
  public record DayOfScans(
      YearMonth folder, SeriesKey series, Cadence cadence, LocalDate day, InputMonth.Day scans) {}

  /** {@code unread} are months that this run does not read, whose classes count all the same. */
  public InputStock(
      Map<YearMonth, InputMonth> read, Collection<InputMonth> unread, Selection bands) {
    this(new HashMap<>());
    read.forEach((month, own) -> months.put(month, selected(own, bands)));
    for (InputMonth month : Stream.concat(read.values().stream(), unread.stream()).toList()) {
      for (InputMonth.Series series : selected(month, bands)) {
        SortedSet<Integer> known =
            classes.computeIfAbsent(series.key().on(""), key -> new TreeSet<>());
        known.addAll(series.classes());
        ClassCensus.requireFew(series.key(), known.size());
      }
    }
  }

  private static List<InputMonth.Series> selected(InputMonth month, Selection bands) {
    return month.series().stream()
        .filter(each -> bands.keepsBand(each.key().band(), each.key().channel()))
        .toList();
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
      for (InputMonth.Series series : months.getOrDefault(folder, List.of())) {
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

  /** Of the days of a month, and of the tiles in its folder. A series may change its grid. */
  public ScanCounts count(YearMonth month, ScanCounts into) {
    days(month)
        .forEach(day -> into.add("scans of " + day.series.title(), day.day, day.scans.scans()));
    for (InputMonth.Series series : months.getOrDefault(month, List.of())) {
      into.add("tiles of " + series.key().title(), month, series.tiles());
    }
    return into;
  }

  /** The same text as long as no class is new. */
  public String allClasses() {
    return classes.entrySet().stream()
        .filter(each -> !each.getValue().isEmpty())
        .map(Object::toString)
        .sorted()
        .toList()
        .toString();
  }

  public Cadence cadence(SeriesKey series, YearMonth folder) {
    return months.getOrDefault(folder, List.of()).stream()
        .filter(each -> each.key().equals(series))
        .map(InputMonth.Series::cadence)
        .findFirst()
        .orElse(Cadence.HOURLY);
  }

  /** Of the whole record, so that a class has the fraction 0 where and when it does not occur. */
  public SortedSet<Integer> classes(SeriesKey series) {
    return classes.getOrDefault(series.on(""), new TreeSet<>());
  }
}

package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.jobs.aggregate.survey.MonthSurvey;
import org.fixedgrid.jobs.aggregate.survey.Surveyor;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Engine;

/** The input as it was when the run began: its files, and a survey of each month. */
final class InputReview {
  private static final int MONTHS_PER_JOB = 48;

  private final DatasetFolder dataset;
  private final TileHistories histories;
  private final SortedMap<YearMonth, List<DataFile>> files;
  private final SortedMap<YearMonth, MonthSurvey> surveys;
  private final SortedMap<YearMonth, MonthSurvey> earlier;
  private final Map<YearMonth, MonthSurvey> fresh = new TreeMap<>();

  /** Surveys the months that reach into the span, unless an earlier run saw the same files. */
  InputReview(
      Engine engine, DatasetFolder dataset, AggregateFolder output, TimeSpan span, Selection bands)
      throws IOException {
    this.dataset = dataset;
    histories = new TileHistories(engine.context(), engine.storage(), dataset);
    files = AggregateFolder.files(dataset);
    earlier = output.pages(AggregateFolder.SURVEYS, MonthSurvey.class);
    surveys = new TreeMap<>(earlier);
    surveys
        .entrySet()
        .removeIf(
            each -> !each.getValue().filesDigest().equals(DataFile.digest(files(each.getKey()))));
    List<YearMonth> needed = new ArrayList<>(files.keySet());
    needed.removeIf(
        month ->
            surveys.containsKey(month)
                || !span.overlaps(TimeSpan.of(month).hull(TimeSpan.of(month.plusMonths(1)))));
    for (int first = 0; first < needed.size(); first += MONTHS_PER_JOB) {
      Map<YearMonth, List<DataFile>> some = new TreeMap<>(files);
      some.keySet()
          .retainAll(needed.subList(first, Math.min(needed.size(), first + MONTHS_PER_JOB)));
      fresh.putAll(Surveyor.survey(histories, some, bands));
    }
    surveys.putAll(fresh);
  }

  TileHistories histories() {
    return histories;
  }

  Map<YearMonth, MonthSurvey> surveys() {
    return surveys;
  }

  private List<DataFile> files(YearMonth month) {
    return files.getOrDefault(month, List.of());
  }

  List<DataFile> files(Collection<YearMonth> months) {
    return months.stream().flatMap(month -> files(month).stream()).toList();
  }

  long tiles(Collection<YearMonth> months) {
    Map<YearMonth, MonthSurvey> some = new TreeMap<>(surveys);
    some.keySet().retainAll(months);
    return allSeries(some).mapToLong(MonthSurvey.Series::tiles).sum();
  }

  List<SeriesKey> series() {
    return allSeries(surveys).map(MonthSurvey.Series::key).distinct().toList();
  }

  private static Stream<MonthSurvey.Series> allSeries(Map<YearMonth, MonthSurvey> surveys) {
    return surveys.values().stream().flatMap(survey -> survey.series().stream());
  }

  /** A misspelt band would otherwise be missing from the result without a word. */
  void requireBands(Selection selection) {
    List<SeriesKey> series = series();
    for (String name : selection.bands()) {
      Selection one = new Selection(List.of(name), null, null);
      if (!series.isEmpty()
          && series.stream().noneMatch(each -> one.keepsBand(each.band(), each.channel()))) {
        TreeSet<String> known = new TreeSet<>();
        series.forEach(each -> known.addAll(List.of(each.band(), each.channel())));
        throw new UsageException("--bands: " + Suggestions.unknown("band", name, known));
      }
    }
  }

  /**
   * The input of earlier runs, if this is another one. A dataset that was moved still has a day's
   * scans in common with its old self.
   */
  Optional<String> otherInput(AggregateFolder output) throws IOException {
    return output
        .read(AggregateFolder.INPUT, String.class)
        .filter(path -> !path.equals(dataset.root().toString()))
        .filter(path -> Collections.disjoint(days(earlier), days(surveys)));
  }

  private static Set<MonthSurvey.Day> days(Map<YearMonth, MonthSurvey> surveys) {
    return allSeries(surveys)
        .flatMap(series -> series.days().values().stream())
        .collect(Collectors.toSet());
  }

  boolean hasNews() {
    return !fresh.isEmpty();
  }

  void stage(Transaction transaction) throws IOException {
    AggregateFolder.put(transaction, AggregateFolder.INPUT, dataset.root().toString());
    for (Map.Entry<YearMonth, MonthSurvey> each : fresh.entrySet()) {
      AggregateFolder.put(
          transaction,
          AggregateFolder.page(AggregateFolder.SURVEYS, each.getKey()),
          each.getValue());
    }
  }
}

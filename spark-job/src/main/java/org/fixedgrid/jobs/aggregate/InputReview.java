package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fixedgrid.jobs.aggregate.input.InputMonth;
import org.fixedgrid.jobs.aggregate.input.InputStock;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Json;

/** The input as it was when the run began, and as earlier runs saw it. */
final class InputReview {
  private final DatasetReader dataset;
  private final AggregateFolder output;
  private final Selection bands;
  private final SortedMap<YearMonth, InputMonth> earlier;
  private final SortedMap<YearMonth, InputMonth> current = new TreeMap<>();
  private final SortedSet<YearMonth> fresh = new TreeSet<>();

  /** Of the months whose scans can count for a period that the span reaches into. */
  InputReview(DatasetReader dataset, AggregateFolder output, TimeSpan span, Selection bands)
      throws IOException {
    this.dataset = dataset;
    this.output = output;
    this.bands = bands;
    earlier = output.inputs().all();
    List<YearMonth> reached =
        dataset.months().stream()
            .filter(
                month -> span.overlaps(TimeSpan.of(month).hull(TimeSpan.of(month.plusMonths(1)))))
            .toList();
    List<YearMonth> present = dataset.present(reached);
    for (YearMonth month : reached) {
      DatasetMonth found = dataset.month(month);
      // A month that commits have emptied is read too. One that waits for lost scans is not.
      if (found.isAbsent()
          || found.lostScans() > 0
          || (found.recorded() == null && !present.contains(month))) {
        continue;
      }
      InputMonth known = earlier.get(month);
      if (known == null || !known.describes(found)) {
        known = InputMonth.of(dataset, month, bands);
        fresh.add(month);
      }
      current.put(month, known);
    }
  }

  InputStock stock() {
    SortedMap<YearMonth, InputMonth> unread = new TreeMap<>(earlier);
    unread.keySet().removeAll(current.keySet());
    return new InputStock(current, unread.values(), bands);
  }

  /** With the scans that were taken out on purpose. */
  InputStock fullestStock() {
    Map<YearMonth, InputMonth> fullest = new TreeMap<>(current);
    fullest.replaceAll((month, own) -> own.fullest());
    return new InputStock(fullest, List.of(), bands);
  }

  InputStock earlierStock() {
    return new InputStock(earlier, List.of(), bands);
  }

  List<SeriesKey> series() {
    return series(current).map(InputMonth.Series::key).distinct().toList();
  }

  private static Stream<InputMonth.Series> series(Map<YearMonth, InputMonth> months) {
    return months.values().stream().flatMap(month -> month.series().stream());
  }

  /** A misspelt band would otherwise be missing from the result without a word. */
  void requireBands() {
    List<SeriesKey> series =
        Stream.concat(current.values().stream(), earlier.values().stream())
            .flatMap(month -> month.fullest().series().stream())
            .map(InputMonth.Series::key)
            .distinct()
            .toList();
    bands.requireBandsAmong(
        series.stream()
            .flatMap(each -> Band.namesOf(each.band(), each.channel()).stream())
            .toList());
  }

  /**
   * The input of earlier runs, if this is another one. A dataset that was moved still has its id,
   * or a day's scans in common with its old self.
   */
  Optional<String> otherInput(Collection<MonthRecord> records) throws IOException {
    Optional<String> id = dataset.dataset().manifests().map(ManifestList::id);
    boolean isKnown =
        records.stream()
            .flatMap(record -> Stream.ofNullable(record.input()))
            .flatMap(input -> input.datasets().stream())
            .anyMatch(each -> id.equals(Optional.of(each)));
    return output
        .read(AggregateFolder.INPUT, String.class)
        .filter(path -> !isKnown && !path.equals(dataset.dataset().root().toString()))
        .filter(path -> Collections.disjoint(days(earlier), days(current)));
  }

  private static Set<List<Object>> days(Map<YearMonth, InputMonth> months) {
    Set<List<Object>> days = new HashSet<>();
    series(months)
        .forEach(
            series ->
                series
                    .days()
                    .forEach((day, scans) -> days.add(List.of(series.key(), day, scans.scans()))));
    return days;
  }

  boolean hasNews() {
    return !fresh.isEmpty();
  }

  void stage(Transaction transaction) throws IOException {
    transaction.put(AggregateFolder.INPUT, Json.bytes(dataset.dataset().root().toString()));
    for (YearMonth month : fresh) {
      output.inputs().put(transaction, month, Objects.requireNonNull(current.get(month)));
    }
  }
}

package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;

/**
 * Chooses each satellite's scans for each slot, from the labels of the rows and not their pixels.
 *
 * <p>The choice is made for whole scans. Made tile by tile, it would take a second scan wherever
 * the first had only missing values, and join two times at a tile's edge.
 */
public final class ScanSurvey {
  /** The scans that one sector of one satellite gives to a slot: one, or copies of one. */
  private record Choice(List<SourceScan> copies, long offered) implements Serializable {
    // The band comes before the time, so that a series does not flip between two bands.
    private static final Comparator<SourceScan> PREFERENCE =
        Comparator.<SourceScan, String>comparing(scan -> scan.id().band())
            .thenComparing(SourceScan::distanceFromSlot)
            .thenComparing(scan -> scan.id().time());

    Choice or(Choice other) {
      int order = PREFERENCE.compare(copies.get(0), other.copies.get(0));
      List<SourceScan> best = new ArrayList<>(order <= 0 ? copies : other.copies);
      if (order == 0) {
        best.addAll(other.copies);
      }
      return new Choice(best, offered + other.offered);
    }
  }

  private record InputFile(int dataset, DatasetRows rows, DataFile file) implements Serializable {}

  private static final int TASKS_PER_CORE = 2;

  private final List<Choice> choices;
  private final Set<SurveyedFile> files;

  /** Of the slots in some months. The sources must include the month before each. */
  public ScanSurvey(
      JavaSparkContext spark,
      List<InputDataset> sources,
      Collection<YearMonth> months,
      Slots slots,
      Channels overrides) {
    Set<YearMonth> wanted = Set.copyOf(months);
    List<InputFile> all = new ArrayList<>();
    for (InputDataset source : sources) {
      source.files().forEach(file -> all.add(new InputFile(source.index(), source.rows(), file)));
    }
    CollectionAccumulator<List<SurveyedFile>> seen = spark.sc().collectionAccumulator();
    int cores = spark.defaultParallelism();
    choices =
        all.isEmpty()
            ? List.of()
            : spark
                .parallelize(all, Math.min(all.size(), TASKS_PER_CORE * cores))
                .mapPartitions(some -> scans(some, new LabelTally(slots, overrides), seen))
                .filter(scan -> wanted.contains(scan.month()))
                .groupBy(s -> List.of(s.measure(), s.slot(), s.platform(), s.id().sector()), cores)
                .map(rivals -> choose(rivals._2()))
                .collect();
    // As a set, so that a task which runs twice changes nothing.
    files = seen.value().stream().flatMap(List::stream).collect(Collectors.toUnmodifiableSet());
  }

  private static Iterator<SourceScan> scans(
      Iterator<InputFile> files, LabelTally tally, CollectionAccumulator<List<SurveyedFile>> seen) {
    List<SurveyedFile> own = new ArrayList<>();
    PageReader pages = null;
    while (files.hasNext()) {
      InputFile each = files.next();
      pages = pages == null ? DatasetRows.taskReader(each.rows.storage()) : pages;
      tally.add(each.dataset, each.file, each.rows.open(pages, each.file)).ifPresent(own::add);
    }
    // Once: a heartbeat fails if the accumulator changes while it is being sent.
    seen.add(own);
    return tally.scans().iterator();
  }

  private static Choice choose(Iterable<SourceScan> pieces) {
    Map<SourceScan.Id, SourceScan> scans = new HashMap<>();
    pieces.forEach(piece -> scans.merge(piece.id(), piece, SourceScan::plus));
    return scans.values().stream()
        .map(scan -> new Choice(List.of(scan), 1))
        .reduce(Choice::or)
        .orElseThrow();
  }

  /** All that hold a row. */
  public Set<SurveyedFile> files() {
    return files;
  }

  /** In a fixed order, which within a slot is that of preference. */
  public List<SourceScan> chosen(YearMonth month) {
    return in(month).stream()
        .flatMap(choice -> choice.copies.stream())
        .sorted(SourceScan.ORDER)
        .toList();
  }

  /** How many scans lost to one nearer the slot, or to another band of the same channel. */
  public long passedOver(YearMonth month) {
    return in(month).stream().mapToLong(choice -> choice.offered - choice.copies.size()).sum();
  }

  /** How many chosen scans are further copies, from another dataset. */
  public long repeated(YearMonth month) {
    return in(month).stream().mapToLong(choice -> choice.copies.size() - 1L).sum();
  }

  private List<Choice> in(YearMonth month) {
    return choices.stream().filter(choice -> choice.copies.get(0).month().equals(month)).toList();
  }
}

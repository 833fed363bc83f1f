package org.fixedgrid.jobs.aggregate.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.SeriesKey;
import org.jspecify.annotations.Nullable;

/**
 * What one month's folder of the input holds, by day. It is kept, because finding its classes reads
 * pixels.
 *
 * @param digest of the month's rows or, if it had no manifest, of its files' names
 * @param everHeld with the scans that were taken out on purpose; null if that makes no difference
 */
public record InputMonth(
    @JsonProperty("files_digest") String digest,
    List<Series> series,
    @Nullable List<Series> everHeld)
    implements Serializable {
  private static final Duration DAY = Duration.ofDays(1);

  /**
   * One series in the month.
   *
   * @param tiles how many rows it has
   * @param classes the values that a band of classes has
   * @param days by ISO date; a scan that starts just before the month's end is on the next one's
   */
  public record Series(
      SeriesKey key,
      long tiles,
      Cadence cadence,
      List<Integer> classes,
      SortedMap<String, Day> days)
      implements Serializable {}

  /** A day's scans. The digest is of their rows' content, whatever files hold them. */
  public record Day(int scans, long digest) implements Serializable {
    Day plus(Day other) {
      return new Day(scans + other.scans, digest + other.digest);
    }
  }

  /** From the month's manifest. Classes are found only for the bands that are selected. */
  public static InputMonth of(DatasetReader input, YearMonth month, Selection bands)
      throws IOException {
    Manifest manifest = input.manifest(month);
    return new InputMonth(
        input.month(month).digest(),
        series(manifest.scans(), ClassCensus.of(input, month, bands)),
        manifest.everHeld().equals(manifest.scans())
            ? null
            : series(manifest.everHeld(), Map.of()));
  }

  private static List<Series> series(
      List<StoredScan> all, Map<SeriesKey, SortedSet<Integer>> classes) {
    List<Series> series = new ArrayList<>();
    all.stream()
        .collect(Collectors.groupingBy(StoredScan::series, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (key, scans) ->
                series.add(
                    series(key, scans, classes.getOrDefault(key, Collections.emptySortedSet()))));
    return series;
  }

  /** As if nothing had been taken out of it. */
  public InputMonth fullest() {
    return everHeld == null ? this : new InputMonth(digest, everHeld, null);
  }

  private static Series series(SeriesKey key, List<StoredScan> scans, SortedSet<Integer> classes) {
    NavigableMap<Instant, Long> digests = new TreeMap<>();
    scans.forEach(
        scan -> digests.merge(scan.time(), scan.digest() + Column.micros(scan.time()), Long::sum));
    Cadence cadence = Cadence.of(digests.navigableKeySet());
    SortedMap<String, Day> days = new TreeMap<>();
    digests.forEach(
        (start, digest) ->
            days.merge(
                LocalDate.ofInstant(cadence.nominal(start, DAY), ZoneOffset.UTC).toString(),
                new Day(1, digest),
                Day::plus));
    return new Series(
        key,
        scans.stream().mapToLong(StoredScan::tiles).sum(),
        cadence,
        List.copyOf(classes),
        days);
  }

  /** Whether this still tells what a month holds. */
  public boolean describes(DatasetMonth month) {
    return digest.equals(month.digest()) || digest.equals(DataFile.digest(month.files()));
  }
}

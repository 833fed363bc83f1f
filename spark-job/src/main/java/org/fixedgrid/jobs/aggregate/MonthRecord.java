package org.fixedgrid.jobs.aggregate;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.schema.TimeSpan;
import org.jspecify.annotations.Nullable;

/**
 * What a month of an aggregate was made from, to tell which of its periods must be made again.
 *
 * @param periods by ISO date of their start: each day, or the month as one
 * @param input null from release 1.1.0
 * @param files how many data files release 1.1.0 gave the month; the manifest now says that
 */
record MonthRecord(SortedMap<String, Period> periods, @Nullable MonthInput input, long files) {

  /**
   * A period's input.
   *
   * @param digest empty if its rows have gone, and must be made again
   * @param series the titles of those that had scans, and so should have a mean
   * @param part the ends of the time that it was made from, if --from or --until cut it short
   * @param days on how many each series had scans, by its title; null from release 1.1.0
   */
  record Period(
      String digest,
      List<String> series,
      @Nullable List<String> part,
      @Nullable Map<String, Integer> days) {
    TimeSpan covered(TimeSpan whole) {
      return part == null
          ? whole
          : new TimeSpan(Instant.parse(part.get(0)), Instant.parse(part.get(1)));
    }
  }

  MonthRecord(SortedMap<String, Period> periods, MonthInput input) {
    this(periods, input, 0);
  }

  /** Whether some period is due whatever a run's --from and --until are. */
  boolean lacksRows() {
    return periods.values().stream().anyMatch(period -> period.digest.isEmpty());
  }

  MonthRecord withoutRows(ScanCounts used) {
    SortedMap<String, Period> due = new TreeMap<>(periods);
    due.replaceAll((start, period) -> new Period("", period.series, period.part, period.days));
    return new MonthRecord(due, MonthInput.unknown(used));
  }
}

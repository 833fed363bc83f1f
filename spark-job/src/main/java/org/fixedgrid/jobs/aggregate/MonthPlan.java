package org.fixedgrid.jobs.aggregate;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import org.fixedgrid.store.incremental.IncrementalJob;
import org.fixedgrid.store.incremental.ScanCounts;

/**
 * The changes to one month of the result.
 *
 * @param periods all that it will have, by ISO date of their start
 * @param made those of them to make; the others are kept
 * @param removed how many it had whose input has gone
 */
record MonthPlan(
    MonthWork work,
    SortedMap<String, MonthRecord.Period> periods,
    SortedSet<String> made,
    int removed,
    ScanCounts offered)
    implements IncrementalJob.Plan {

  YearMonth month() {
    return work.month();
  }

  boolean changesRows() {
    return !made.isEmpty() || removed > 0;
  }

  List<LocalDate> kept() {
    return periods.keySet().stream()
        .filter(day -> !made.contains(day))
        .map(LocalDate::parse)
        .toList();
  }
}

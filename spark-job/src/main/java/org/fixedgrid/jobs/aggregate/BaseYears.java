package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.YearRange;

/**
 * Settles the years of a climatology. Those of a default base shrink only if their scans are
 * removed on purpose.
 */
final class BaseYears {
  private BaseYears() {}

  /**
   * From the monthly means and the result that is there.
   *
   * @param months those that have a mean
   */
  static YearRange of(
      AggregateSettings settings,
      DatasetReader monthly,
      SortedSet<YearMonth> months,
      Optional<DatasetInfo> existing)
      throws IOException {
    YearRange base = settings.base();
    if (months.stream().noneMatch(month -> base == null || base.contains(month.getYear()))) {
      throw new JobException(
          "No month of the base years has enough scans for a mean. "
              + settings.rules().advice(TimeProduct.MONTHLY));
    }
    if (base != null) {
      return base;
    }
    YearRange found = new YearRange(months.first().getYear(), months.last().getYear());
    YearRange before =
        existing.flatMap(AggregatePeriods::of).map(AggregatePeriods::years).orElse(found);
    for (YearMonth month : monthly.months()) {
      // New years clear every result, and those that need this month could not be made again.
      if (monthly.month(month).isAbsent() || monthly.month(month).lostScans() > 0) {
        return before;
      }
    }
    // The monthly means remember a year that was emptied, unless their folder was deleted.
    Set<Integer> known =
        monthly.months().stream().map(YearMonth::getYear).collect(Collectors.toSet());
    return new YearRange(
        known.contains(before.first()) ? found.first() : Math.min(found.first(), before.first()),
        known.contains(before.last()) ? found.last() : Math.max(found.last(), before.last()));
  }
}

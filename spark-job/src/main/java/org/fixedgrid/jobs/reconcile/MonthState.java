package org.fixedgrid.jobs.reconcile;

import org.fixedgrid.store.incremental.MonthInput;
import org.jspecify.annotations.Nullable;

/**
 * What a finished month was made from, to tell whether it must be made again.
 *
 * @param input null from releases before 1.2.0
 * @param scansDigest of the content of the scans that were used
 * @param scans how many were used
 * @param pairFiles how many the month has in the pairs
 * @param pairBytes of those files together; 0 from releases before 1.2.0
 */
record MonthState(
    @Nullable MonthInput input, String scansDigest, long scans, int pairFiles, long pairBytes) {
  MonthState with(MonthInput other) {
    return new MonthState(other, scansDigest, scans, pairFiles, pairBytes);
  }
}

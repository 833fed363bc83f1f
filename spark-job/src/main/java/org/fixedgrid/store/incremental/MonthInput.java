package org.fixedgrid.store.incremental;

import java.util.List;

/**
 * What a month of a result was made from. It is committed with that month.
 *
 * @param digest of the inputs' rows and of the run's options; empty if that is not known
 * @param datasets the ids of the inputs that have one
 */
public record MonthInput(String digest, List<String> datasets, ScanCounts used) {
  /** Of a month that must be looked at again, such as one that an earlier release made. */
  public static MonthInput unknown(ScanCounts used) {
    return new MonthInput("", List.of(), used);
  }
}

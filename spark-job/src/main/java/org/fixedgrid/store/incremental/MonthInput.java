package org.fixedgrid.store.incremental;

import java.util.List;

/**
 * What a month of a result was made from. It is committed with that month.
 *
 * @param digest of the inputs' rows and of the run's options; empty if that is not known
 */
public record MonthInput(String digest, List<Source> sources, ScanCounts used) {

  /**
   * A month of an input, as its list of manifests had it.
   *
   * @param dataset its id; empty for a month that had no manifest
   */
  public record Source(String dataset, String month, long revision, long removals) {
    private boolean precedes(Source later) {
      return !dataset.isEmpty()
          && dataset.equals(later.dataset)
          && month.equals(later.month)
          && revision <= later.revision;
    }
  }

  /** Of a month that must be looked at again, such as one that an earlier release made. */
  public static MonthInput unknown(ScanCounts used) {
    return new MonthInput("", List.of(), used);
  }

  /** Whether only commits lie between these sources and others, and one of them took scans out. */
  boolean wasThinnedTo(List<Source> now) {
    return sources.stream().allMatch(old -> now.stream().anyMatch(old::precedes))
        && sources.stream()
            .anyMatch(
                old ->
                    now.stream()
                        .anyMatch(each -> old.precedes(each) && each.removals > old.removals));
  }
}

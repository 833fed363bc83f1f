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
  public record Source(String dataset, String month, long revision) {}

  /** Of a month that must be looked at again, such as one that an earlier release made. */
  public static MonthInput unknown(ScanCounts used) {
    return new MonthInput("", List.of(), used);
  }

  /** Whether only commits lie between these sources and others, so that any change was meant. */
  boolean ledTo(List<Source> now) {
    return !sources.isEmpty()
        && sources.stream()
            .allMatch(
                old ->
                    !old.dataset.isEmpty()
                        && now.stream()
                            .anyMatch(
                                each ->
                                    each.dataset.equals(old.dataset)
                                        && each.month.equals(old.month)
                                        && each.revision >= old.revision));
  }
}

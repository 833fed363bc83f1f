package org.fixedgrid.store.incremental;

import java.time.temporal.Temporal;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How much input a month of a result has, in numbers that only rise as a record grows.
 *
 * @param counts by what is counted, such as "scans of GOES-16 full disk C13", and then by the day
 *     or month
 */
public record ScanCounts(SortedMap<String, SortedMap<String, Long>> counts) {
  public static ScanCounts none() {
    return new ScanCounts(new TreeMap<>());
  }

  public ScanCounts add(String what, Temporal period, long count) {
    if (count > 0) {
      counts
          .computeIfAbsent(what, unused -> new TreeMap<>())
          .merge(period.toString(), count, Long::sum);
    }
    return this;
  }

  /** The first of these that others fall short of, in words. */
  Optional<String> lackingFrom(ScanCounts offered) {
    for (Map.Entry<String, SortedMap<String, Long>> what : counts.entrySet()) {
      Map<String, Long> theirs =
          offered.counts.getOrDefault(what.getKey(), Collections.emptySortedMap());
      for (Map.Entry<String, Long> period : what.getValue().entrySet()) {
        long now = theirs.getOrDefault(period.getKey(), 0L);
        if (now < period.getValue()) {
          return Optional.of(
              "the number of "
                  + what.getKey()
                  + " in "
                  + period.getKey()
                  + " has fallen from "
                  + period.getValue()
                  + " to "
                  + now);
        }
      }
    }
    return Optional.empty();
  }
}

package org.fixedgrid.jobs.reconcile.overlap;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.SourceScan;

/** Picks a few slots of a month, spread over its days and hours. */
public final class SampledSlots {
  private static final int PER_MONTH = 8;

  private SampledSlots() {}

  /** For each two satellites and infrared channel, some of the slots that they share. */
  public static Map<PlatformPair, List<Instant>> of(List<SourceScan> month) {
    Map<Measure, Map<String, Set<Instant>>> slots = new TreeMap<>();
    for (SourceScan scan : month) {
      if (scan.measure().infrared()) {
        slots
            .computeIfAbsent(scan.measure(), unused -> new TreeMap<>())
            .computeIfAbsent(scan.platform(), unused -> new HashSet<>())
            .add(scan.slot());
      }
    }
    Map<PlatformPair, List<Instant>> picked = new TreeMap<>();
    slots.forEach(
        (measure, own) ->
            own.forEach(
                (a, ofA) ->
                    own.forEach(
                        (b, ofB) -> {
                          if (a.compareTo(b) < 0 && !Collections.disjoint(ofA, ofB)) {
                            picked.put(
                                new PlatformPair(a, b, measure),
                                pick(ofA.stream().filter(ofB::contains)));
                          }
                        })));
    return picked;
  }

  // By hash, so that pairs with different gaps still pick mostly the same slots. Each day gives
  // one before any gives two.
  private static List<Instant> pick(Stream<Instant> shared) {
    Map<Instant, Integer> taken = new HashMap<>();
    Map<Instant, Integer> turns = new HashMap<>();
    shared
        .sorted(Comparator.comparingLong(SampledSlots::hash))
        .forEachOrdered(slot -> turns.put(slot, taken.merge(dayOf(slot), 1, Integer::sum)));
    return turns.entrySet().stream()
        .sorted(
            Map.Entry.<Instant, Integer>comparingByValue()
                .thenComparingLong(each -> hash(dayOf(each.getKey()))))
        .limit(PER_MONTH)
        .map(Map.Entry::getKey)
        .toList();
  }

  public static Instant dayOf(Instant slot) {
    return slot.truncatedTo(ChronoUnit.DAYS);
  }

  private static long hash(Instant time) {
    return Hashes.mix(time.getEpochSecond());
  }
}

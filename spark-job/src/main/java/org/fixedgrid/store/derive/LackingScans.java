package org.fixedgrid.store.derive;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.text.Words;

/** The scans that lacked a band which an expression names. */
public final class LackingScans {
  private static final int MAX_NAMED = 3;

  private final Map<String, NavigableSet<Instant>> times = new TreeMap<>();

  /** Notes each band that some of these things lack, which one of their scan's others has. */
  public <T> void review(
      Derivation derivation,
      Collection<T> reviewed,
      ScanMatcher<T> all,
      Function<T, SeriesKey> series,
      Function<T, Instant> start) {
    Map<SeriesKey, Derivation.Output> needs = new HashMap<>();
    for (T each : reviewed) {
      Derivation.Output need = needs.computeIfAbsent(series.apply(each), derivation::needs);
      Instant time = start.apply(each);
      Map<String, T> found = all.inputs(need, time);
      for (String name : need.inputs()) {
        if (!found.containsKey(name)) {
          NavigableSet<Instant> own =
              times.computeIfAbsent(
                  need.anchor().as("", "", Kind.QUANTITY, "").title().strip() + " lacked " + name,
                  unused -> new TreeSet<>());
          if (own.subSet(time.minus(Derivation.SAME_SCAN), time.plus(Derivation.SAME_SCAN))
              .isEmpty()) {
            own.add(time);
          }
        }
      }
    }
  }

  /** A sentence for each platform and band. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    times.forEach(
        (what, own) ->
            lines.add(
                what
                    + " in "
                    + Words.count(own.size(), "scan")
                    + ": "
                    + own.stream()
                        .limit(MAX_NAMED)
                        .map(Instant::toString)
                        .collect(Collectors.joining(", "))
                    + (own.size() > MAX_NAMED ? " and more, up to " + own.last() + "." : ".")));
    return lines;
  }
}

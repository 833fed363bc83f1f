package org.fixedgrid.store.derive;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fixedgrid.store.schema.SeriesKey;

/** Finds the other bands of a scan, among things that each have a series and a start. */
public final class ScanMatcher<T> {
  private final Map<SeriesKey, NavigableMap<Instant, T>> bySeries = new TreeMap<>(SeriesKey.ORDER);
  private final Map<List<Object>, List<NavigableMap<Instant, T>>> candidates = new HashMap<>();
  private final Function<T, Instant> start;

  public ScanMatcher(Collection<T> all, Function<T, SeriesKey> series, Function<T, Instant> start) {
    this.start = start;
    all.stream()
        .collect(Collectors.groupingBy(series))
        .forEach(
            (key, own) ->
                own.forEach(
                    each ->
                        bySeries
                            .computeIfAbsent(key, unused -> new TreeMap<>())
                            .put(start.apply(each), each)));
  }

  /** Those of an output's inputs that the scan has, by their names in any case. */
  public Map<String, T> inputs(Derivation.Output output, Instant time) {
    Map<String, T> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : output.inputs()) {
      candidates
          .computeIfAbsent(List.of(output.anchor(), name), unused -> named(output.anchor(), name))
          .stream()
          .flatMap(
              times ->
                  times
                      .subMap(
                          time.minus(Derivation.SAME_SCAN),
                          false,
                          time.plus(Derivation.SAME_SCAN),
                          false)
                      .values()
                      .stream())
          .min(Comparator.comparing(each -> Duration.between(time, start.apply(each)).abs()))
          .ifPresent(each -> found.put(name, each));
    }
    return found;
  }

  private List<NavigableMap<Instant, T>> named(SeriesKey anchor, String name) {
    return bySeries.entrySet().stream()
        .filter(each -> Derivation.answers(each.getKey(), name) && isBeside(each.getKey(), anchor))
        .map(Map.Entry::getValue)
        .toList();
  }

  private static boolean isBeside(SeriesKey one, SeriesKey other) {
    return one.platform().equals(other.platform())
        && one.sector().equals(other.sector())
        && one.grid().equals(other.grid());
  }
}

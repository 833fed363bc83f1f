package org.fixedgrid.store.incremental;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.fixedgrid.text.Words;

/** The months of a result that a run left as they were, because their input is not all there. */
public final class KeptMonths {
  private static final int MAX_REASONS = 5;

  private final Map<String, SortedSet<YearMonth>> byReason = new LinkedHashMap<>();

  /** The reason is a clause, which other months may share. */
  public void add(YearMonth month, String reason) {
    byReason.computeIfAbsent(reason, unused -> new TreeSet<>()).add(month);
  }

  public KeptMonths plus(KeptMonths other) {
    other.byReason.forEach((reason, months) -> months.forEach(month -> add(month, reason)));
    return this;
  }

  public SortedSet<YearMonth> months() {
    return byReason.values().stream()
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A sentence for each reason, the latest months' first. */
  public List<String> lines() {
    List<String> lines =
        byReason.entrySet().stream()
            .sorted(Comparator.comparing(each -> each.getValue().last(), Comparator.reverseOrder()))
            .limit(MAX_REASONS)
            .map(
                each ->
                    "Left the results of "
                        + Words.months(each.getValue())
                        + " as they are: "
                        + each.getKey()
                        + ".")
            .collect(Collectors.toCollection(ArrayList::new));
    if (byReason.size() > MAX_REASONS) {
      lines.add(
          "In all, the results of " + Words.months(months()) + " were left for such reasons.");
    }
    return lines;
  }
}

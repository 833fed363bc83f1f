package org.fixedgrid.read.plan;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.scene.Channels;

/** Catches a misspelt band, as early as the files allow. */
final class BandCheck {
  private final Plan plan;
  private final Selection selection;
  private final SortedSet<String> seen;
  private int batchesSeen;

  BandCheck(Plan plan, Selection selection) {
    this.plan = plan;
    this.selection = selection;
    this.seen = new TreeSet<>(plan.bandNames());
    if (plan.batchCount() == 0) {
      check();
    }
  }

  /** Call with each batch, before working on it. A product may first turn up in the last one. */
  void accept(Headers headers) {
    seen.addAll(headers.bandNames());
    if (++batchesSeen == plan.batchCount()) {
      check();
    }
  }

  /** Real band names that the input turned out not to have. */
  List<String> absent() {
    return plan.finishedFiles() > 0 ? List.of() : selection.notAmong(seen);
  }

  private void check() {
    List<String> absent = absent();
    if (absent.isEmpty() || seen.isEmpty()) {
      return;
    }
    List<String> real =
        Channels.BUILT_IN.entries().stream()
            .flatMap(entry -> Stream.of(entry.band(), entry.channel()))
            .toList();
    List<String> misspelt = new Selection(absent, null, null).notAmong(real);
    if (!misspelt.isEmpty()) {
      throw new UsageException(Suggestions.unknown("band", misspelt.get(0), seen));
    }
    if (absent.size() == selection.bands().size()) {
      throw new UsageException(
          "The input has no band '"
              + absent.get(0)
              + "'. Did you mean '"
              + Suggestions.nearest(absent.get(0), seen)
              + "'?");
    }
  }
}

package org.fixedgrid.read.plan;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.tasks.Partitions;

/** What the names of the listed files say, in a size that does not depend on their number. */
final class NameCensus implements Serializable {
  private static final long serialVersionUID = 1;

  final SortedSet<String> bandNames = new TreeSet<>();
  long unselected;
  long finished;
  long planned;
  long plannedBytes;

  /** Planned files whose names tell no time. */
  long unnamed;

  /** The {@link BatchCuts#slot} of the first and last that do. */
  long firstSlot = Long.MAX_VALUE;

  long lastSlot = Long.MIN_VALUE;

  static NameCensus of(Partitions<String> marked) {
    return marked.gather(NameCensus::count).reduce(NameCensus::merge).orElseThrow();
  }

  private static NameCensus count(Iterator<String> marked) {
    NameCensus census = new NameCensus();
    marked.forEachRemaining(line -> census.add(line.charAt(0), line.substring(1)));
    return census;
  }

  private void add(char mark, String line) {
    if (mark == SortedNames.FINISHED) {
      finished++;
      return;
    }
    InputFile file = ListedLine.file(line);
    Optional<NameHint> hint = Formats.hint(file.name());
    hint.ifPresent(this::noteBand);
    if (mark == SortedNames.UNSELECTED) {
      unselected++;
      return;
    }
    planned++;
    plannedBytes += file.bytes();
    if (hint.isPresent()) {
      firstSlot = Math.min(firstSlot, BatchCuts.slot(hint.get().slot()));
      lastSlot = Math.max(lastSlot, BatchCuts.slot(hint.get().slot()));
    } else {
      unnamed++;
    }
  }

  private void noteBand(NameHint hint) {
    String band = hint.band();
    if (band != null) {
      bandNames.add(band);
      bandNames.add(Selection.channel(hint, band));
    }
  }

  private NameCensus merge(NameCensus other) {
    bandNames.addAll(other.bandNames);
    unselected += other.unselected;
    finished += other.finished;
    planned += other.planned;
    plannedBytes += other.plannedBytes;
    unnamed += other.unnamed;
    firstSlot = Math.min(firstSlot, other.firstSlot);
    lastSlot = Math.max(lastSlot, other.lastSlot);
    return this;
  }
}

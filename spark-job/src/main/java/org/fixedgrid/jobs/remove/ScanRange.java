package org.fixedgrid.jobs.remove;

import java.time.YearMonth;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TimeSpan;

/** The scans of some platforms, bands and times. An empty list of names stands for all. */
public final class ScanRange implements ScanFilter {
  private final Selection selection;
  private final List<String> platforms;
  private final SortedSet<String> knownPlatforms = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final SortedSet<String> knownBands = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  public ScanRange(Selection selection, List<String> platforms) {
    this.selection = selection;
    this.platforms = platforms.stream().map(String::strip).map(Platforms::named).toList();
  }

  @Override
  public boolean mayChooseFrom(YearMonth month) {
    return TimeSpan.between(selection.from(), selection.until()).overlaps(TimeSpan.of(month));
  }

  @Override
  public Set<ScanId> choose(Collection<Candidate> ofMonth) {
    Set<ScanId> chosen = new HashSet<>();
    for (Candidate each : ofMonth) {
      ScanId scan = each.scan();
      knownPlatforms.add(scan.platform());
      knownBands.addAll(Band.namesOf(scan.band(), each.channel()));
      if (selection.keepsTime(scan.time())
          && selection.keepsBand(scan.band(), each.channel())
          && (platforms.isEmpty()
              || platforms.stream().anyMatch(scan.platform()::equalsIgnoreCase))) {
        chosen.add(scan);
      }
    }
    return chosen;
  }

  @Override
  public List<String> misses() {
    requireKnown("platform", platforms, knownPlatforms);
    requireKnown("band", selection.bands(), knownBands);
    return List.of();
  }

  private static void requireKnown(String what, List<String> names, Set<String> known) {
    for (String name : names) {
      if (!known.isEmpty() && !known.contains(name)) {
        throw new UsageException("--" + what + "s: " + Suggestions.unknown(what, name, known));
      }
    }
  }
}

package org.fixedgrid.jobs.remove;

import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.store.schema.ScanId;

/** Chooses the scans to remove, or to allow back. */
public interface ScanFilter {
  /** A scan that could be chosen, under the two names that its band has. */
  record Candidate(ScanId scan, String channel) {
    boolean hasBand(String name) {
      return Band.namesOf(scan.band(), channel).stream().anyMatch(name::equalsIgnoreCase);
    }
  }

  boolean mayChooseFrom(YearMonth month);

  Set<ScanId> choose(Collection<Candidate> ofMonth);

  /**
   * Once every month has been offered: refuses a name that no scan has, and returns a sentence for
   * each other request that found nothing.
   */
  List<String> misses();
}

package org.fixedgrid.store.dataset;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.text.Release;

/**
 * A scan that the ledger has, and whose rows the dataset lacks in whole or in part.
 *
 * @param digest of the rows that it had, as in {@link Manifest#digests}; 0 if that is not known
 * @param version of the release that recorded this
 */
public record Absence(
    ScanId scan, State state, long digest, Instant since, String reason, String version) {
  /** Each has a table of its own, named like {@code _removed}. */
  public enum State {
    /** Taken out on purpose, and to stay out. */
    REMOVED,
    /** Removed and then allowed back. It is due to be written again. */
    READMITTED,
    /** Found lost or damaged by a repair. It is due to be written again. */
    LOST;

    public String folder() {
      return "_" + name().toLowerCase(Locale.ROOT);
    }
  }

  public static Absence now(ScanId scan, State state, long digest, String reason) {
    return new Absence(
        scan, state, digest, Instant.now().truncatedTo(ChronoUnit.MILLIS), reason, Release.VERSION);
  }
}

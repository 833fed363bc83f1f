package org.fixedgrid.jobs.reconcile.match;

import java.util.Comparator;
import org.fixedgrid.intercal.pair.Measure;

/** A band of one platform that went into a channel. */
public record BandUse(Measure measure, String platform, String instrument, String band)
    implements Comparable<BandUse> {
  private static final Comparator<BandUse> ORDER =
      Comparator.comparing(BandUse::measure)
          .thenComparing(BandUse::platform)
          .thenComparing(BandUse::instrument)
          .thenComparing(BandUse::band);

  @Override
  public int compareTo(BandUse other) {
    return ORDER.compare(this, other);
  }
}

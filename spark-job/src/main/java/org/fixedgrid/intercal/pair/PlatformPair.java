package org.fixedgrid.intercal.pair;

import java.io.Serializable;
import java.util.Comparator;

/** Two platforms, in alphabetical order, and what is compared between them. */
public record PlatformPair(String platformA, String platformB, Measure measure)
    implements Serializable, Comparable<PlatformPair> {
  private static final Comparator<PlatformPair> ORDER =
      Comparator.comparing(PlatformPair::measure)
          .thenComparing(PlatformPair::platformA)
          .thenComparing(PlatformPair::platformB);

  public boolean has(String platform) {
    return platformA.equals(platform) || platformB.equals(platform);
  }

  /** Says which way the difference is taken. */
  public String pair() {
    return platformA + " minus " + platformB;
  }

  @Override
  public int compareTo(PlatformPair other) {
    return ORDER.compare(this, other);
  }
}

package org.fixedgrid.intercal.pair;

import java.io.Serializable;

/** How many shared pixels each screen removed. A pixel counts under the first that it fails. */
public record ScreenedCounts(
    long timeGap,
    long viewZenith,
    long cosineRatio,
    long daylight,
    long scattering,
    long uniformity)
    implements Serializable {
  public static final ScreenedCounts NONE = new ScreenedCounts(0, 0, 0, 0, 0, 0);

  public ScreenedCounts plus(ScreenedCounts other) {
    return new ScreenedCounts(
        timeGap + other.timeGap,
        viewZenith + other.viewZenith,
        cosineRatio + other.cosineRatio,
        daylight + other.daylight,
        scattering + other.scattering,
        uniformity + other.uniformity);
  }

  public long total() {
    return timeGap + viewZenith + cosineRatio + daylight + scattering + uniformity;
  }
}

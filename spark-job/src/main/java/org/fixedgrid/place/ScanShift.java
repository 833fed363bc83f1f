package org.fixedgrid.place;

import java.io.Serializable;
import java.util.Locale;

/**
 * The error of one scan's navigation: what to add to a pixel's angles before navigating it.
 *
 * @param scans how many measured scans it comes from
 * @param reason why there is none; otherwise empty
 */
public record ScanShift(Method method, double southUrad, double eastUrad, int scans, String reason)
    implements Serializable {

  /** Where a shift comes from. */
  public enum Method {
    /** From the scan itself. */
    MEASURED,
    /** From the scans before and after it. */
    SMOOTHED,
    NONE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static ScanShift none(String reason) {
    return new ScanShift(Method.NONE, 0, 0, 0, reason);
  }
}

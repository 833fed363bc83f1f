package org.fixedgrid.geometry;

import java.io.Serializable;
import java.time.Instant;

/**
 * The Sun at one instant, by the Astronomical Almanac's low-precision formulas. Good to about 0.02°
 * from 1950 to 2050, without refraction.
 */
public final class Sun implements Serializable {
  private static final long serialVersionUID = 2;
  private static final long J2000_EPOCH_SECOND = 946_728_000;

  // The direction to the Sun in the Earth-fixed frame.
  private final double x;
  private final double y;
  private final double z;

  private final long wholeSeconds;

  private Sun(Instant time) {
    wholeSeconds = time.getEpochSecond() - J2000_EPOCH_SECOND;
    double days = (wholeSeconds + time.getNano() / 1e9) / 86400;
    double anomaly = Math.toRadians(357.528 + 0.9856003 * days);
    double meanLonDeg = 280.460 + 0.9856474 * days;
    double lon =
        Math.toRadians(meanLonDeg + 1.915 * Math.sin(anomaly) + 0.020 * Math.sin(2 * anomaly));
    double obliquity = Math.toRadians(23.439 - 4e-7 * days);
    double sidereal = Math.toRadians((280.46061837 + 360.98564736629 * days) % 360);
    Vector sun = new Vector();
    sun.set(
        Math.cos(lon), Math.cos(obliquity) * Math.sin(lon), Math.sin(obliquity) * Math.sin(lon));
    sun.turn(Math.cos(sidereal), -Math.sin(sidereal));
    x = sun.x;
    y = sun.y;
    z = sun.z;
  }

  public static Sun at(Instant time) {
    return new Sun(time);
  }

  /** The Sun as seen from a ground point; its zenith angle is over 90° at night. */
  public SkyAngles angles(double lonDeg, double latDeg) {
    return SkyAngles.toward(lonDeg, Math.abs(latDeg) <= 90 ? latDeg : Double.NaN, x, y, z);
  }

  /** By Kepler's ellipse to the second order in the eccentricity, which is good to 0.0001 AU. */
  public double distanceAu() {
    // Stored reflectances hold the last bits of these constants, and of the time in whole seconds.
    double anomaly = Math.toRadians(357.529 + 0.98560028 * (wholeSeconds / 86400.0));
    return 1.00014 - 0.01671 * Math.cos(anomaly) - 0.00014 * Math.cos(2 * anomaly);
  }

  /** The cosine of {@link #angles}' zenith angle, at a third of the cost. */
  public double cosZenith(double lonDeg, double latDeg) {
    return z * Trig.sinDeg(latDeg)
        + (x * Trig.cosDeg(lonDeg) + y * Trig.sinDeg(lonDeg)) * Trig.cosDeg(latDeg);
  }
}

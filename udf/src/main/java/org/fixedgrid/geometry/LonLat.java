package org.fixedgrid.geometry;

import java.io.Serializable;

/** A point on the ground in degrees, with geodetic latitude. Both are NaN where there is none. */
public record LonLat(double lonDeg, double latDeg) implements Serializable {
  /** False for a point in space or out of sight. */
  public boolean exists() {
    return !Double.isNaN(lonDeg);
  }
}

package org.fixedgrid.geometry;

import java.io.Serializable;

/** Scan angles, x east and y north. NaN when out of sight. */
public record ScanAngles(double xRad, double yRad) implements Serializable {
  /** False for a point out of sight. */
  public boolean exists() {
    return !Double.isNaN(xRad);
  }
}

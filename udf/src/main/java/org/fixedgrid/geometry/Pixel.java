package org.fixedgrid.geometry;

import java.io.Serializable;

/** A fractional position on a grid; whole numbers are pixel centres. NaN when out of sight. */
public record Pixel(double line, double col) implements Serializable {
  /** False for a point in space or out of sight. */
  public boolean exists() {
    return !Double.isNaN(line);
  }
}

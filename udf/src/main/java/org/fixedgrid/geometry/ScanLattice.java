package org.fixedgrid.geometry;

import java.io.Serializable;

/**
 * Equal steps of the two scan angles over a square disk image.
 *
 * @param size lines, and columns, of the whole disk
 * @param centreLine the fractional line of the sub-satellite point, from 0 at the north
 * @param centreCol its fractional column, from 0 at the west
 */
public record ScanLattice(
    int size, double colStepUrad, double lineStepUrad, double centreLine, double centreCol)
    implements Serializable {
  /** Enough for a full disk at 100 m. */
  static final int MAX_SIZE = 131072;

  public ScanLattice {
    Decimals.requireWithin("size", size, 2, MAX_SIZE);
    Decimals.requireWithin("step_urad", colStepUrad, 1, 50_000);
    Decimals.requireWithin("line_step_urad", lineStepUrad, 1, 50_000);
    Decimals.requireWithin("centre_line", centreLine, 0, size - 1);
    Decimals.requireWithin("centre_col", centreCol, 0, size - 1);
    // The Earth is 0.304 rad wide, and one step may be several times the other.
    if (size * Math.max(colStepUrad, lineStepUrad) > 2e6) {
      throw new IllegalArgumentException(
          "size " + size + " times the step is over 2 rad, six times the width of the Earth");
    }
  }

  /** With square pixels and the sub-satellite point in the middle. */
  public static ScanLattice centred(int size, double stepUrad) {
    return new ScanLattice(size, stepUrad, stepUrad, (size - 1) / 2.0, (size - 1) / 2.0);
  }

  /** The step that a CGMS scaling factor (CFAC or LFAC) means; eq. 11, which is in degrees. */
  public static double stepUradOf(double cgmsFactor) {
    return Math.toRadians(65536 / Math.abs(cgmsFactor)) * 1e6;
  }

  public double xRad(double col) {
    return (col - centreCol) * (colStepUrad * 1e-6);
  }

  public double yRad(double line) {
    return (centreLine - line) * (lineStepUrad * 1e-6);
  }

  public double col(double xRad) {
    return centreCol + xRad * (1e6 / colStepUrad);
  }

  public double line(double yRad) {
    return centreLine - yRad * (1e6 / lineStepUrad);
  }
}

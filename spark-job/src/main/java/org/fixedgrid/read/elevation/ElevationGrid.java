package org.fixedgrid.read.elevation;

import java.io.Serializable;
import org.fixedgrid.error.BadInputException;

/**
 * Where the cells of an elevation model lie, in the order that its file has them.
 *
 * @param chunkRows with {@code chunkCols}, the cells that are stored together
 */
public record ElevationGrid(Axis lat, Axis lon, int chunkRows, int chunkCols)
    implements Serializable {
  /** Enough for the globe at one arcsecond. */
  public static final int MAX_SIDE = 1_300_000;

  /** The centres of equal cells. The step is negative if they go south or west. */
  public record Axis(double firstDeg, double stepDeg, int count) implements Serializable {
    // Coordinates are often rounded to float32, or to a few decimals.
    private static final double UNEVEN_CELLS = 0.1;

    public Axis {
      checkCount(count);
      if (!(Math.abs(stepDeg) >= 1e-6 && Math.abs(stepDeg) <= 360 && Double.isFinite(firstDeg))) {
        throw new BadInputException("Its cells start at " + firstDeg + " and step by " + stepDeg);
      }
    }

    /** From a list of coordinates, which may jump by 360° where they cross a meridian. */
    public static Axis of(String name, double[] degrees) {
      checkCount(degrees.length);
      double[] smooth = degrees.clone();
      for (int i = 1; i < smooth.length; i++) {
        double stepDeg = smooth[i] - smooth[i - 1];
        // The two ends of an axis of two may be a whole turn apart.
        smooth[i] -= smooth.length > 2 ? 360 * Math.rint(stepDeg / 360) : 0;
      }
      double stepDeg = (smooth[smooth.length - 1] - smooth[0]) / (smooth.length - 1);
      for (int i = 0; i < smooth.length; i++) {
        if (!(Math.abs(smooth[0] + i * stepDeg - smooth[i]) < UNEVEN_CELLS * Math.abs(stepDeg))) {
          throw new BadInputException(
              "Its coordinate " + name + " does not go in equal steps; regrid it with gdalwarp");
        }
      }
      return new Axis(smooth[0], stepDeg, smooth.length);
    }

    public static void checkCount(long count) {
      if (count < 2 || count > MAX_SIDE) {
        throw new BadInputException(
            "It has a side of " + count + " cells; a side must be from 2 to " + MAX_SIDE);
      }
    }

    /** The fractional cell of a coordinate, which may be beyond either end. */
    public double cell(double degrees) {
      return (degrees - firstDeg) / stepDeg;
    }

    private double reachDeg() {
      return Math.max(Math.abs(firstDeg), Math.abs(firstDeg + (count - 1) * stepDeg));
    }
  }

  public ElevationGrid {
    if (lat.reachDeg() > 90 + Math.abs(lat.stepDeg()) / 2 || lon.reachDeg() > 720) {
      throw new BadInputException(
          "Its coordinates reach "
              + lat.reachDeg()
              + " north or south and "
              + lon.reachDeg()
              + " east or west, so they are not degrees");
    }
  }

  /** The columns in a whole turn of longitude, which need not be a whole number. */
  public double colsPerTurn() {
    return 360 / Math.abs(lon.stepDeg());
  }

  /** Whether the columns go all the way round. */
  public boolean isCyclic() {
    return lon.count() >= Math.round(colsPerTurn());
  }
}

package org.fixedgrid.place;

import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Window;

/**
 * The ground that a window's pixels cover. Areas are on a sphere, in degrees of longitude times the
 * sine of latitude: Δlon (sin north − sin south) for a lat/lon cell.
 */
public final class PixelOutlines {
  /** Of the sphere with the area of WGS 84. */
  private static final double EARTH_RADIUS_KM = 6371.0072;

  public static final double KM2_PER_UNIT = Math.toRadians(1) * EARTH_RADIUS_KM * EARTH_RADIUS_KM;

  private final Grid grid;
  private final Window window;
  private final double[] lonsDeg;
  private final double[] latsDeg;
  private final double[] cornerLonsDeg;
  private final double[] cornerLatsDeg;

  public PixelOutlines(Grid grid, Window window) {
    this.grid = grid;
    this.window = window;
    lonsDeg = new double[(int) window.pixels()];
    latsDeg = new double[lonsDeg.length];
    grid.lonLat(window, lonsDeg, latsDeg);
    int corners = grid instanceof LatLonGrid ? 0 : (window.height() + 1) * (window.width() + 1);
    cornerLonsDeg = new double[corners];
    cornerLatsDeg = new double[corners];
    for (int i = 0; i < corners; i++) {
      int row = i / (window.width() + 1);
      cornerLonsDeg[i] = window.firstLine() + row - 0.5;
      cornerLatsDeg[i] = window.firstCol() + i % (window.width() + 1) - 0.5;
    }
    grid.lonLat(cornerLonsDeg, cornerLatsDeg, cornerLonsDeg, cornerLatsDeg);
  }

  public static double area(double widthDeg, double southDeg, double northDeg) {
    return widthDeg * (sin(northDeg) - sin(southDeg));
  }

  private static double sin(double degrees) {
    return Math.sin(Math.toRadians(degrees));
  }

  /** Of a pixel's centre; NaN in space. */
  public double latDeg(int pixel) {
    return latsDeg[pixel];
  }

  /** Row by row; NaN in space. */
  public double[] areas() {
    double[] areas = new double[lonsDeg.length];
    if (grid instanceof LatLonGrid cells) {
      double half = cells.stepDeg() / 2;
      for (int i = 0; i < areas.length; i++) {
        areas[i] =
            i % window.width() > 0
                ? areas[i - 1]
                : area(cells.stepDeg(), latsDeg[i] - half, latsDeg[i] + half);
      }
      return areas;
    }
    double[] lons = new double[4];
    double[] lats = new double[4];
    for (int i = 0; i < areas.length; i++) {
      corners(i, lons, lats);
      // Half the cross product of the diagonals.
      double squareDeg =
          (lons[3] - lons[0]) * (lats[2] - lats[1]) - (lons[2] - lons[1]) * (lats[3] - lats[0]);
      areas[i] = Math.toRadians(Math.abs(squareDeg) / 2) * Math.cos(Math.toRadians(latsDeg[i]));
    }
    return areas;
  }

  /**
   * A pixel's corners: north-west, north-east, south-west and south-east, with longitudes that do
   * not jump at 180°. The centre stands in for a corner that lies in space.
   */
  public void corners(int pixel, double[] lons, double[] lats) {
    if (grid instanceof LatLonGrid cells) {
      for (int k = 0; k < 4; k++) {
        lons[k] = lonsDeg[pixel] + (k % 2 == 0 ? -0.5 : 0.5) * cells.stepDeg();
        lats[k] = latsDeg[pixel] + (k < 2 ? 0.5 : -0.5) * cells.stepDeg();
      }
      return;
    }
    int first = pixel + pixel / window.width();
    for (int k = 0; k < 4; k++) {
      int corner = first + k % 2 + k / 2 * (window.width() + 1);
      boolean inSpace = Double.isNaN(cornerLonsDeg[corner]);
      double eastward = inSpace ? 0 : cornerLonsDeg[corner] - lonsDeg[pixel];
      lons[k] = lonsDeg[pixel] + eastward - 360 * Math.rint(eastward / 360);
      lats[k] = inSpace ? latsDeg[pixel] : cornerLatsDeg[corner];
    }
  }
}

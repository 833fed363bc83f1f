package org.fixedgrid.jobs.aggregate.area;

import java.util.List;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.place.PixelOutlines;

/** A band of latitude, for which a series is given. A pixel belongs to the band of its centre. */
public record Region(String name, int southDeg, int northDeg) {
  public static final Region WHOLE = new Region("all", -90, 90);

  private static final int BAND_DEG = 30;

  /** From north to south. */
  public static final List<Region> BANDS =
      IntStream.range(0, 180 / BAND_DEG)
          .map(band -> 90 - band * BAND_DEG)
          .mapToObj(
              north ->
                  new Region(
                      latitude(north - BAND_DEG) + "-" + latitude(north), north - BAND_DEG, north))
          .toList();

  private static String latitude(int degrees) {
    return Math.abs(degrees) + (degrees > 0 ? "N" : degrees < 0 ? "S" : "");
  }

  /** The index in {@link #BANDS}. */
  static int bandOf(double latDeg) {
    return Math.min(BANDS.size() - 1, (int) ((90 - latDeg) / BAND_DEG));
  }

  /** How much of the region lies in a box: on a lat/lon grid, the cells whose centres do. */
  double areaIn(GeoBox box, Grid grid) {
    if (!(grid instanceof LatLonGrid cells)) {
      double south = Math.max(southDeg, box.southDeg());
      return PixelOutlines.area(
          box.widthDeg(), south, Math.max(south, Math.min(northDeg, box.northDeg())));
    }
    double stepDeg = cells.stepDeg();
    double widthDeg =
        stepDeg
            * IntStream.range(0, grid.cols())
                .filter(col -> box.contains(grid.lonLat(0, col).lonDeg(), box.southDeg()))
                .count();
    return IntStream.range(0, grid.lines())
        .mapToDouble(line -> grid.lonLat(line, 0).latDeg())
        .filter(latDeg -> box.contains(box.westDeg(), latDeg))
        .filter(latDeg -> equals(WHOLE) || equals(BANDS.get(bandOf(latDeg))))
        .map(latDeg -> PixelOutlines.area(widthDeg, latDeg - stepDeg / 2, latDeg + stepDeg / 2))
        .sum();
  }
}

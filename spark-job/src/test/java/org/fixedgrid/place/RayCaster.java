package org.fixedgrid.place;

import static java.lang.Math.atan;
import static java.lang.Math.atan2;
import static java.lang.Math.cos;
import static java.lang.Math.hypot;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static java.lang.Math.toDegrees;
import static java.lang.Math.toRadians;

import java.util.function.DoubleBinaryOperator;

/**
 * A satellite's view of a relief, by small steps in Earth-centred coordinates on GRS80. It uses
 * nothing of the product. Points are arrays of x (toward the satellite), y (east) and z (north).
 *
 * @param groundM of a longitude and latitude in degrees; never above {@code topM}
 */
record RayCaster(
    double lonDeg, double orbitM, boolean sweepX, DoubleBinaryOperator groundM, double topM) {
  private static final double A_M = 6378137;
  private static final double B_M = 6356752.31414;
  private static final double E2 = 1 - B_M * B_M / (A_M * A_M);
  private static final double STEP_M = 250;

  record Place(double lonDeg, double latDeg, double heightM) {}

  private double[] groundPoint(double groundLonDeg, double latDeg) {
    double lon = toRadians(groundLonDeg - lonDeg);
    double lat = toRadians(latDeg);
    double h = groundM.applyAsDouble(groundLonDeg, latDeg);
    double n = A_M / sqrt(1 - E2 * sin(lat) * sin(lat));
    return new double[] {
      (n + h) * cos(lat) * cos(lon), (n + h) * cos(lat) * sin(lon), (n * (1 - E2) + h) * sin(lat)
    };
  }

  /** Bowring's formula, which is good to a millimetre at these heights. */
  private Place place(double[] ray, double rangeM) {
    double x = orbitM - rangeM * ray[0];
    double y = rangeM * ray[1];
    double z = rangeM * ray[2];
    double p = sqrt(x * x + y * y);
    double scale = 1 / sqrt(z * A_M * z * A_M + p * B_M * p * B_M);
    double s = z * A_M * scale;
    double c = p * B_M * scale;
    double up = z + E2 / (1 - E2) * B_M * s * s * s;
    double out = p - E2 * A_M * c * c * c;
    double sinLat = up / sqrt(up * up + out * out);
    double h = p * sqrt(1 - sinLat * sinLat) + z * sinLat - A_M * sqrt(1 - E2 * sinLat * sinLat);
    return new Place(lonDeg + toDegrees(atan(y / x)), toDegrees(atan(up / out)), h);
  }

  private double clearanceM(Place place) {
    return place.heightM - groundM.applyAsDouble(place.lonDeg, place.latDeg);
  }

  /** The scan angles, east and north, of the ground at a longitude and latitude. */
  double[] anglesRad(double groundLonDeg, double latDeg) {
    double[] point = groundPoint(groundLonDeg, latDeg);
    double down = orbitM - point[0];
    return sweepX
        ? new double[] {atan2(point[1], hypot(down, point[2])), atan2(point[2], down)}
        : new double[] {atan2(point[1], down), atan2(point[2], hypot(down, point[1]))};
  }

  /**
   * The least slope from the ray down to the ground, seen from a ground point: below 0 if the point
   * is hidden, and near 0 if the ray grazes.
   */
  double openness(double groundLonDeg, double latDeg) {
    double[] point = groundPoint(groundLonDeg, latDeg);
    double rangeM = hypot(orbitM - point[0], hypot(point[1], point[2]));
    double[] ray = {(orbitM - point[0]) / rangeM, point[1] / rangeM, point[2] / rangeM};
    double least = 1;
    for (double backM = STEP_M / 8; ; backM += Math.min(backM, STEP_M)) {
      Place place = place(ray, rangeM - backM);
      least = Math.min(least, clearanceM(place) / backM);
      if (place.heightM > topM) {
        return least;
      }
    }
  }

  /** The first ground along a line of sight that meets the Earth. */
  Place firstGround(double xRad, double yRad) {
    double[] ray =
        sweepX
            ? new double[] {cos(xRad) * cos(yRad), sin(xRad), cos(xRad) * sin(yRad)}
            : new double[] {cos(xRad) * cos(yRad), sin(xRad) * cos(yRad), sin(yRad)};
    double rangeM = orbitM - A_M - topM;
    // A ray falls by at most a metre for each metre of its way.
    for (Place at = place(ray, rangeM); clearanceM(at) > 0; at = place(ray, rangeM)) {
      rangeM += Math.max(STEP_M / 2, at.heightM - topM);
    }
    for (double stepM = STEP_M / 4; stepM > 0.1; stepM /= 2) {
      rangeM += clearanceM(place(ray, rangeM)) > 0 ? stepM : -stepM;
    }
    return place(ray, rangeM);
  }
}

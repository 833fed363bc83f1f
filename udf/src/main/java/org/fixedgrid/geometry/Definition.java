package org.fixedgrid.geometry;

import java.util.List;
import java.util.Locale;
import org.fixedgrid.internal.text.Suggestions;

/** The two ways of naming a line of sight by two scan angles. They agree only on the axes. */
public enum Definition {
  /** Sweep axis y, as on a spinning satellite (eq. 6-14): FY-4, Himawari, MTG, Electro-L. */
  CGMS("y", 6356752.3, 42164000),
  /** Sweep axis x, as in a two-mirror imager (eq. 15-20): the GOES-R series. */
  GOES("x", 6356752.31414, 42164160);

  private static final double EQUATORIAL_RADIUS_M = 6378137;

  private final String sweepAxis;
  private final double polarRadiusM;
  private final double distanceM;

  Definition(String sweepAxis, double polarRadiusM, double distanceM) {
    this.sweepAxis = sweepAxis;
    this.polarRadiusM = polarRadiusM;
    this.distanceM = distanceM;
  }

  /** Reads "cgms" or "goes", in any case. */
  public static Definition parse(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "cgms" -> CGMS;
      case "goes" -> GOES;
      default ->
          throw new IllegalArgumentException(
              Suggestions.unknown("definition", text, List.of("cgms", "goes")));
    };
  }

  /** From the sweep axis as CF and PROJ name it: "x" or "y", in any case. */
  public static Definition ofSweepAxis(String axis) {
    return switch (axis.strip().toLowerCase(Locale.ROOT)) {
      case "y" -> CGMS;
      case "x" -> GOES;
      default -> throw new IllegalArgumentException("sweep must be x or y, not '" + axis + "'");
    };
  }

  /** "x" or "y", as CF and PROJ name it. */
  public String sweepAxis() {
    return sweepAxis;
  }

  /** This definition's own ellipsoid and satellite distance, over a given longitude. */
  public Viewpoint viewpoint(double lonDeg) {
    return new Viewpoint(lonDeg, distanceM, EQUATORIAL_RADIUS_M, polarRadiusM);
  }

  /** The angles that {@code target} gives to the same line of sight. */
  public ScanAngles convert(Definition target, double xRad, double yRad) {
    if (!Double.isFinite(xRad) || !Double.isFinite(yRad)) {
      return new ScanAngles(Double.NaN, Double.NaN);
    }
    if (target == this) {
      return new ScanAngles(xRad, yRad);
    }
    Vector sight = new Vector();
    sight(xRad, yRad, sight);
    return new ScanAngles(target.xRad(sight), target.yRad(sight));
  }

  void sight(double xRad, double yRad, Vector out) {
    sight(Trig.cos(xRad), Trig.sin(xRad), Trig.cos(yRad), Trig.sin(yRad), out);
  }

  // A line of sight is (toward the Earth's centre, east, north): eq. 13 and 15, with x east.
  void sight(double cosX, double sinX, double cosY, double sinY, Vector out) {
    if (this == CGMS) {
      out.set(cosX * cosY, sinX * cosY, sinY);
    } else {
      out.set(cosX * cosY, sinX, cosX * sinY);
    }
  }

  // Eq. 10 and 18. Each arcsine is written as an arctangent, which needs no unit vector.
  double xRad(Vector sight) {
    return Trig.scanAtan2(
        sight.y, this == CGMS ? sight.x : Math.sqrt(sight.x * sight.x + sight.z * sight.z));
  }

  double yRad(Vector sight) {
    return Trig.scanAtan2(
        sight.z, this == GOES ? sight.x : Math.sqrt(sight.x * sight.x + sight.y * sight.y));
  }

  /** "cgms" or "goes". */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package org.fixedgrid.geometry;

import java.io.Serializable;

/**
 * The two scan mirrors of an imager such as AGRI or ABI (§2, eq. 1-5), by real reflections.
 *
 * <p>Body axes are X' east, Y' south, Z' to the Earth's centre. Positive alpha looks north and
 * positive beta looks west. Nothing here uses either definition's formulas, so that comparing the
 * mirrors with them is a real test.
 */
public final class ScanMirrors {
  private static final double REST_RAD = Math.PI / 4;

  /** A unit vector in body axes. */
  public record Ray(double east, double south, double nadir) implements Serializable {}

  /** The turn of the north-south mirror (alpha) and of the east-west mirror (beta). */
  public record Angles(double alphaRad, double betaRad) implements Serializable {
    /** False for a point out of sight. */
    public boolean exists() {
      return !Double.isNaN(alphaRad);
    }
  }

  private ScanMirrors() {}

  /** Where the detector looks with the mirrors turned so. */
  public static Ray ray(double alphaRad, double betaRad) {
    Vector ray = new Vector();
    ray.set(-1, 0, 0);
    // The east-west mirror's normal, (cos 45°, sin 45°, 0), turned by beta about Z'.
    double cosBeta = Trig.cos(betaRad);
    double sinBeta = Trig.sin(betaRad);
    reflect(ray, cosBeta - sinBeta, cosBeta + sinBeta, 0);
    // The north-south mirror's normal, (0, -cos 45°, sin 45°), turned by alpha about X'.
    double cosAlpha = Trig.cos(alphaRad);
    double sinAlpha = Trig.sin(alphaRad);
    reflect(ray, 0, -cosAlpha - sinAlpha, cosAlpha - sinAlpha);
    return new Ray(ray.x, ray.y, ray.z);
  }

  /** The turns that make the detector look at a ground point; NaN out of sight. */
  public static Angles angles(Viewpoint viewpoint, double lonDeg, double latDeg) {
    Vector sight = viewpoint.sightTo(lonDeg, latDeg);
    double length = sight.length();
    double east = sight.y / length;
    double south = -sight.z / length;
    double nadir = sight.x / length;
    // Between the mirrors the ray is (east, between, 0): the first keeps Z', the second X'.
    double between = Math.sqrt(south * south + nadir * nadir);
    // A mirror's normal lies along the ray that leaves it less the ray that meets it.
    return new Angles(
        REST_RAD - Trig.atan2(nadir, between - south), Trig.atan2(between, east + 1) - REST_RAD);
  }

  // The law of reflection, r - 2 (r·n) n. The normal is given √2 long, which supplies the 2.
  private static void reflect(Vector ray, double normalX, double normalY, double normalZ) {
    double twice = ray.x * normalX + ray.y * normalY + ray.z * normalZ;
    ray.set(ray.x - twice * normalX, ray.y - twice * normalY, ray.z - twice * normalZ);
  }
}

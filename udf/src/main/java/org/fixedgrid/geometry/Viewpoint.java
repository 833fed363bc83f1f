package org.fixedgrid.geometry;

import java.io.Serializable;

/**
 * A satellite above the equator of an ellipsoid. Nothing here depends on the scan angles.
 *
 * @param lonDeg longitude of the projection, from -360 to 360; kept within [-180, 180)
 * @param distanceM from the Earth's centre, not from its surface
 */
public record Viewpoint(
    double lonDeg, double distanceM, double equatorialRadiusM, double polarRadiusM)
    implements Serializable {

  // The ranges catch kilometres for metres, and a height given as the distance.
  public Viewpoint {
    Decimals.requireWithin("lon", lonDeg, -360, 360);
    Decimals.requireWithin("distance_m", distanceM, 41e6, 43e6);
    Decimals.requireWithin("a_m", equatorialRadiusM, 6.3e6, 6.4e6);
    Decimals.requireWithin("b_m", polarRadiusM, 6.3e6, equatorialRadiusM);
    lonDeg = Trig.wrapDeg(lonDeg) + 0.0;
  }

  /** The satellite as seen from a ground point; NaN when it is below the horizon. */
  public SkyAngles viewAngles(double groundLonDeg, double groundLatDeg) {
    Vector sight = sightTo(groundLonDeg, groundLatDeg);
    return SkyAngles.toward(groundLonDeg - lonDeg, groundLatDeg, sight.x, -sight.y, -sight.z);
  }

  /**
   * The point beneath a cloud top that the image shows at the given ground point.
   *
   * @param heightM of the cloud top above the ellipsoid, from -1,000 to 1,000,000; else NaN
   */
  public LonLat parallax(double seenLonDeg, double seenLatDeg, double heightM) {
    if (!isHeight(heightM)) {
      return new LonLat(Double.NaN, Double.NaN);
    }
    Vector sight = sightTo(seenLonDeg, seenLatDeg);
    // Raising both radii by 20 km departs from a true constant height by under 3 cm.
    meet(sight, equatorialRadiusM + heightM, polarRadiusM + heightM);
    return new LonLat(Trig.wrapDeg(lonDeg + sight.lonDeg()), sight.latDeg());
  }

  /**
   * The ground point at which the image shows a summit or a cloud top: the inverse of {@link
   * #parallax}. NaN if it is behind the Earth, or seen against space.
   *
   * @param heightM above the ellipsoid, from -1,000 to 1,000,000; else NaN
   */
  public LonLat apparent(double trueLonDeg, double trueLatDeg, double heightM) {
    Vector up = new Vector();
    up.setNormal(trueLonDeg - lonDeg, trueLatDeg);
    Vector ray = new Vector();
    ray.set(up.x, up.y, up.z);
    normalToGround(ray);
    ray.set(distanceM - ray.x - heightM * up.x, ray.y + heightM * up.y, ray.z + heightM * up.z);
    // A ray that is rising at the point has already been lower: in the Earth, or on its way out.
    if (!isHeight(heightM) || ray.x * up.x < ray.y * up.y + ray.z * up.z) {
      ray.clear();
    }
    sightToNormal(ray);
    return new LonLat(Trig.wrapDeg(lonDeg + ray.lonDeg()), ray.latDeg());
  }

  private static boolean isHeight(double heightM) {
    return heightM >= -1e3 && heightM <= 1e6;
  }

  Vector sightTo(double groundLonDeg, double groundLatDeg) {
    Vector vector = new Vector();
    vector.setNormal(groundLonDeg - lonDeg, groundLatDeg);
    normalToSight(vector);
    return vector;
  }

  /** Turns a line of sight into the ground's upward normal, of any length; NaN in space. */
  void sightToNormal(Vector vector) {
    meet(vector, equatorialRadiusM, polarRadiusM);
  }

  // Eq. 12-14 and 16-17: the nearer root of the ray's meeting with the ellipsoid.
  private void meet(Vector ray, double aM, double bM) {
    double q = aM * aM / (bM * bM);
    double along = distanceM * ray.x;
    double quadratic = ray.x * ray.x + ray.y * ray.y + q * ray.z * ray.z;
    double discriminant = along * along - quadratic * (distanceM * distanceM - aM * aM);
    if (discriminant >= 0 && along > 0) {
      // All times the quadratic term, which spares a division: only the direction is wanted.
      double range = along - Math.sqrt(discriminant);
      ray.set(distanceM * quadratic - range * ray.x, range * ray.y, range * (q * ray.z));
    } else {
      ray.clear();
    }
  }

  /** Like {@link #sightToNormal}, but a ray into space gives the limb on its side of the disk. */
  void sightToNormalOrLimb(Vector vector) {
    double east = vector.y;
    double stretch = equatorialRadiusM / polarRadiusM;
    double north = vector.z * stretch;
    sightToNormal(vector);
    if (!Double.isNaN(vector.x)) {
      return;
    }
    // Stretched into a sphere, the limb is a circle in the plane of the horizon.
    double radiusM = Math.sqrt(equatorialRadiusM * equatorialRadiusM - horizonM() * horizonM());
    double scale = radiusM / Math.sqrt(east * east + north * north);
    vector.set(horizonM(), east * scale, north * scale * stretch);
  }

  /** Turns a ground normal into the line of sight to it, in metres; NaN when hidden. */
  void normalToSight(Vector vector) {
    normalToGround(vector);
    if (vector.x >= horizonM()) {
      vector.x = distanceM - vector.x;
    } else {
      vector.clear();
    }
  }

  // Eq. 6-9 and 19-20, from the normal instead of the geocentric latitude.
  void normalToGround(Vector normal) {
    double aa = equatorialRadiusM * equatorialRadiusM;
    double bb = polarRadiusM * polarRadiusM;
    double scale =
        1 / Math.sqrt(aa * (normal.x * normal.x + normal.y * normal.y) + bb * normal.z * normal.z);
    normal.set(aa * scale * normal.x, aa * scale * normal.y, bb * scale * normal.z);
  }

  /** Ground is in sight where it lies at least this far toward the satellite. */
  double horizonM() {
    return equatorialRadiusM * equatorialRadiusM / distanceM;
  }
}

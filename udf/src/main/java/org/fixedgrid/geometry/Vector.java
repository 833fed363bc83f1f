package org.fixedgrid.geometry;

/** Scratch space for one direction, so that bulk transforms allocate nothing per pixel. */
final class Vector {
  double x;
  double y;
  double z;

  void set(double newX, double newY, double newZ) {
    x = newX;
    y = newY;
    z = newZ;
  }

  void clear() {
    set(Double.NaN, Double.NaN, Double.NaN);
  }

  /** Becomes the upward normal at a ground point; NaN for a latitude beyond a pole. */
  void setNormal(double lonDeg, double latDeg) {
    if (Math.abs(latDeg) <= 90) {
      double cosLat = Trig.cosDeg(latDeg);
      set(cosLat * Trig.cosDeg(lonDeg), cosLat * Trig.sinDeg(lonDeg), Trig.sinDeg(latDeg));
    } else {
      clear();
    }
  }

  /** Turns eastward about the polar axis. */
  void turn(double cos, double sin) {
    set(x * cos - y * sin, x * sin + y * cos, z);
  }

  double lonDeg() {
    return Math.toDegrees(Trig.atan2(y, x));
  }

  double latDeg() {
    return Math.toDegrees(Trig.atan2(z, Math.sqrt(x * x + y * y)));
  }

  double length() {
    return Math.sqrt(x * x + y * y + z * z);
  }
}

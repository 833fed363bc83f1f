package org.fixedgrid.geometry;

/** Trigonometry for the inner loops. On Java 17, Math.atan2 is a native call and far slower. */
final class Trig {
  private static final int NODES = 32;
  private static final double[] NODE_ATAN = new double[NODES + 1];

  static {
    for (int k = 0; k <= NODES; k++) {
      NODE_ATAN[k] = StrictMath.atan((double) k / NODES);
    }
  }

  private Trig() {}

  /** Math.atan2 to within a few units in the last place, for finite arguments. */
  static double atan2(double y, double x) {
    double absY = Math.abs(y);
    double absX = Math.abs(x);
    double angle;
    if (absY < absX) {
      angle = atanToOne(absY / absX);
    } else {
      angle = absY == 0 && absX == 0 ? 0 : Math.PI / 2 - atanToOne(absX / absY);
    }
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  // atan t = atan n + atan((t - n) / (1 + t n)). With n the nearest node the second argument is at
  // most 1/64, where the first omitted term of the series is below 1e-20.
  private static double atanToOne(double t) {
    int k = (int) (t * NODES + 0.5);
    double node = k * (1.0 / NODES);
    double u = (t - node) / (1 + t * node);
    double s = u * u;
    return NODE_ATAN[k] + (u - u * s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9)))));
  }

  /** Into [-180, 180). */
  static double wrapDeg(double lonDeg) {
    if (lonDeg >= -180 && lonDeg < 180) {
      return lonDeg;
    }
    double wrapped = lonDeg % 360;
    if (wrapped >= 180) {
      return wrapped - 360;
    }
    return wrapped < -180 ? wrapped + 360 : wrapped;
  }
}

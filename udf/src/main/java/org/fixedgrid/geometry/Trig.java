package org.fixedgrid.geometry;

/**
 * Trigonometry for the inner loops. On Java 17 Math.atan2 is a native call, and Math.sin and
 * Math.cos spend most of their time on a range reduction that scan angles and degrees do not need.
 */
final class Trig {
  private static final int NODES = 256;
  private static final double[] NODE_ATAN = new double[NODES + 1];

  // The Earth's limb is at 0.152 rad.
  private static final double SMALL_RAD = 0.25;
  private static final double SCAN_TANGENT = 0.16;

  // Sines of whole degrees from -360 to 450: a cosine is the sine 90 places on.
  private static final double[] WHOLE_DEG_SIN = new double[360 + 450 + 1];

  static {
    for (int i = 0; i < WHOLE_DEG_SIN.length; i++) {
      // Folded into the first quadrant, so that the zeros and the symmetries are exact.
      int halfTurn = i % 180;
      double sin = StrictMath.sin(Math.toRadians(Math.min(halfTurn, 180 - halfTurn)));
      WHOLE_DEG_SIN[i] = i % 360 <= 180 ? sin : -sin;
    }
    for (int k = 0; k <= NODES; k++) {
      NODE_ATAN[k] = StrictMath.atan((double) k / NODES);
    }
  }

  private Trig() {}

  /** Math.sin. Within SMALL_RAD the first omitted term of the series is below 3e-18. */
  static double sin(double rad) {
    if (Math.abs(rad) > SMALL_RAD) {
      return Math.sin(rad);
    }
    double s = rad * rad;
    double tail = 1.0 / 5040 - s * (1.0 / 362880 - s * (1.0 / 39916800));
    return rad - rad * s * (1.0 / 6 - s * (1.0 / 120) + s * s * tail);
  }

  /** Math.cos. Within SMALL_RAD the first omitted term of the series is below 1e-19. */
  static double cos(double rad) {
    if (Math.abs(rad) > SMALL_RAD) {
      return Math.cos(rad);
    }
    double s = rad * rad;
    double tail = 1.0 / 40320 - s * (1.0 / 3628800 - s * (1.0 / 479001600));
    return 1 - (s * (0.5 - s * (1.0 / 24)) + s * s * s * (1.0 / 720 - s * tail));
  }

  static double sinDeg(double deg) {
    return sinDegAhead(deg, 0);
  }

  static double cosDeg(double deg) {
    return sinDegAhead(deg, 90);
  }

  // sin(n + r) = sin n cos r + cos n sin r, with n the nearest whole degree. The first omitted
  // terms of the two series are below 1e-18.
  private static double sinDegAhead(double deg, int aheadDeg) {
    double within = Math.abs(deg) <= 270 ? deg : wrapDeg(deg);
    double whole = Math.rint(within);
    int index = (int) whole + 360 + aheadDeg;
    double r = Math.toRadians(within - whole);
    double s = r * r;
    double sinRest = r - r * s * (1.0 / 6 - s * (1.0 / 120));
    double versineRest = s * (0.5 - s * (1.0 / 24 - s * (1.0 / 720)));
    double sinWhole = WHOLE_DEG_SIN[index];
    return sinWhole + (WHOLE_DEG_SIN[index + 90] * sinRest - sinWhole * versineRest);
  }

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

  /**
   * {@link #atan2}, faster for a line of sight to the Earth. Up to SCAN_TANGENT the first omitted
   * term of the series is below 1e-18.
   */
  static double scanAtan2(double y, double x) {
    if (!(Math.abs(y) < SCAN_TANGENT * x)) {
      return atan2(y, x);
    }
    double t = y / x;
    double s = t * t;
    double ss = s * s;
    // In pairs, which the CPU works out side by side.
    double head = (1.0 / 3 - s * (1.0 / 5)) + ss * (1.0 / 7 - s * (1.0 / 9));
    double tail = (1.0 / 11 - s * (1.0 / 13)) + ss * (1.0 / 15 - s * (1.0 / 17) + ss * (1.0 / 19));
    return t - t * s * (head + ss * ss * tail);
  }

  // atan t = atan n + atan((t - n) / (1 + t n)). With n the nearest node the second argument is at
  // most 1/512, where the first omitted term of the series is below 2e-20.
  private static double atanToOne(double t) {
    double k = Math.rint(t * NODES);
    double node = k * (1.0 / NODES);
    double u = (t - node) / (1 + t * node);
    double s = u * u;
    return NODE_ATAN[(int) k] + (u - u * s * (1.0 / 3 - s * (1.0 / 5)));
  }

  /** Into [-180, 180). */
  static double wrapDeg(double lonDeg) {
    if (lonDeg >= -180 && lonDeg < 180) {
      return lonDeg;
    }
    // The remainder is slow, and seldom needed.
    double wrapped = Math.abs(lonDeg) < 540 ? lonDeg : lonDeg % 360;
    if (wrapped >= 180) {
      return wrapped - 360;
    }
    return wrapped < -180 ? wrapped + 360 : wrapped;
  }
}

package org.fixedgrid.jobs.reconcile;

import java.time.Instant;
import java.util.SplittableRandom;
import org.fixedgrid.jobs.reconcile.match.Hashes;

/**
 * A synthetic column of air that emits and absorbs, layer by layer, over ground, broken cloud with
 * sides, and thin cirrus. Its limb darkening and its differences between bands follow from Planck's
 * and Beer's laws, and share no formula with the corrections.
 */
final class LayeredAtmosphere {
  private static final double[] TOPS_KM = {1, 2, 3, 4.5, 6, 7.5, 9, 11, 13, 16, 22, 32};
  private static final double C2_CM_K = 1.43877;

  /**
   * A band's centre, and its optical depths straight down.
   *
   * @param water for each centimetre of precipitable water
   * @param mixed of the well-mixed gases
   */
  record Filter(double perCm, double water, double mixed, double ozone) {
    /** A like band whose gases absorb so many times as much. */
    Filter times(double factor) {
      return new Filter(perCm, water * factor, mixed * factor, ozone * factor);
    }
  }

  private final double surfaceK;
  private final double lapseKPerKm;
  private final double tropopauseKm;
  private final double waterCm;
  private final double cloudTopKm;
  private final double cloudCover;
  private final double cirrusDepth;

  /** As seen from straight above. */
  LayeredAtmosphere(Instant time, double lonDeg, double latDeg) {
    this(time, lonDeg, latDeg, 0, 0);
  }

  /**
   * The weather is new on each day. The line of sight moves so many degrees east and north for each
   * kilometre that it rises.
   */
  LayeredAtmosphere(
      Instant time, double lonDeg, double latDeg, double eastDegPerKm, double northDegPerKm) {
    long day = time.getEpochSecond() / 86_400;
    double sine = Math.sin(Math.toRadians(latDeg));
    double summer = Math.cos(2 * Math.PI * (day - 200) / 365.25);
    surfaceK =
        301
            - 38 * sine * sine
            + 12 * sine * Math.abs(sine) * summer
            + 2 * weather(1, day, lonDeg, latDeg);
    lapseKPerKm = 6.2 + 0.2 * weather(2, day, lonDeg, latDeg);
    tropopauseKm = 16 - 7 * sine * sine;
    waterCm = 4.2 * Math.exp((surfaceK - 300) / 16 + 0.2 * weather(3, day, lonDeg, latDeg));
    cloudTopKm =
        1 + (tropopauseKm - 2) / (1 + Math.exp(0.7 - 1.5 * weather(5, day, lonDeg, latDeg)));
    double low =
        clouds(4, day, lonDeg + eastDegPerKm * cloudTopKm, latDeg + northDegPerKm * cloudTopKm);
    double high =
        clouds(6, day, lonDeg + eastDegPerKm * cirrusKm(), latDeg + northDegPerKm * cirrusKm());
    cloudCover = Math.max(0, Math.min(1, 0.3 + low));
    cirrusDepth = Math.pow(Math.max(0, high), 2);
  }

  private double cirrusKm() {
    return tropopauseKm - 1;
  }

  /**
   * With ripples of some hundreds of kilometres, which parallax shows to each satellite in another
   * place.
   */
  private static double clouds(int field, long day, double lonDeg, double latDeg) {
    return weather(field, day, lonDeg, latDeg)
        + 0.08 * weather(field, -day, 5 * lonDeg, 5 * latDeg);
  }

  /** Three waves some thousands of kilometres long, with a standard deviation of 1. */
  private static double weather(int field, long day, double lonDeg, double latDeg) {
    SplittableRandom random = new SplittableRandom(Hashes.mix(8 * day + field));
    double sum = 0;
    for (int wave = 0; wave < 3; wave++) {
      sum +=
          Math.sin(
              Math.toRadians(
                  random.nextInt(3, 14) * lonDeg
                      + random.nextInt(-13, 14) * latDeg
                      + random.nextInt(360)));
    }
    return sum / Math.sqrt(1.5);
  }

  double brightnessK(Filter filter, double cosZenith) {
    // A slant view sees the sides of clouds, which hide more of the ground.
    double seen = 1 - Math.pow(1 - cloudCover, 1 + 0.3 * (1 / cosZenith - 1));
    double clear = seen < 1 ? radiance(filter, cosZenith, 0) : 0;
    double cloudy = seen > 0 ? radiance(filter, cosZenith, cloudTopKm) : 0;
    double below = clear + seen * (cloudy - clear);
    // Ice absorbs more at 12 µm than at 11 µm.
    double emissivity = -Math.expm1(-cirrusDepth * (filter.perCm < 850 ? 1.1 : 1) / cosZenith);
    double cirrus = emissivity > 0 ? radiance(filter, cosZenith, cirrusKm()) : 0;
    return C2_CM_K * filter.perCm / Math.log(1 + 1 / (below + emissivity * (cirrus - below)));
  }

  boolean isClear() {
    return cloudCover == 0 && cirrusDepth == 0;
  }

  /** Above a black floor, in units of c1 ν³. */
  private double radiance(Filter filter, double cosZenith, double floorKm) {
    double radiance = planck(filter, floorKm);
    double bottomKm = floorKm;
    double depth = depthAbove(filter, floorKm);
    for (double topKm : TOPS_KM) {
      if (topKm > bottomKm) {
        double above = depthAbove(filter, topKm);
        double passed = Math.exp((above - depth) / cosZenith);
        radiance = radiance * passed + (1 - passed) * planck(filter, (bottomKm + topKm) / 2);
        bottomKm = topKm;
        depth = above;
      }
    }
    return radiance;
  }

  private double depthAbove(Filter filter, double heightKm) {
    return filter.water * waterCm * Math.exp(-heightKm / 2)
        + filter.mixed * Math.exp(-heightKm / 5)
        + filter.ozone * Math.min(1, (32 - heightKm) / 16);
  }

  private double planck(Filter filter, double heightKm) {
    double kelvin =
        surfaceK
            - lapseKPerKm * Math.min(heightKm, tropopauseKm)
            + 1.5 * Math.max(0, heightKm - tropopauseKm);
    return 1 / (Math.exp(C2_CM_K * filter.perCm / kelvin) - 1);
  }
}

package org.fixedgrid.intercal.limb;

import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.pixels.Scratch;

/** How far a scene is colder than the ground would be, which tells how high its cloud reaches. */
public final class CloudDepth {
  /** The channels that see down to the cloud or the ground, the best first. */
  public static final List<String> WINDOWS =
      List.of("temp_11_00um", "temp_10_40um", "temp_12_00um");

  private static final int STEPS_PER_DEG = 20;
  private static final int WARMEST_DAY = 205;

  // A rough zonal mean of our own: 300 K on the equator, 284 K at 45° and 271 K at 60°. The north,
  // with more land, has the stronger seasons.
  private static final double[] MEANS_K =
      byLatitude(sine -> 300 - 20 * sine * sine - 25 * Math.pow(sine, 4));
  private static final double[] SEASONS_K = byLatitude(sine -> (sine > 0 ? 18 : -7) * sine * sine);

  private static final double[] SUMMERS =
      IntStream.rangeClosed(0, 366)
          .mapToDouble(day -> Math.cos(2 * Math.PI * (day - WARMEST_DAY) / 365.25))
          .toArray();

  private CloudDepth() {}

  private static double[] byLatitude(DoubleUnaryOperator ofSine) {
    return IntStream.rangeClosed(-90 * STEPS_PER_DEG, 90 * STEPS_PER_DEG)
        .mapToDouble(
            step -> ofSine.applyAsDouble(Math.sin(Math.toRadians((double) step / STEPS_PER_DEG))))
        .toArray();
  }

  /** The usual surface temperature less each of the given ones. */
  public static float[] depressionsK(
      LocalDate day, float[] latsDeg, float[] kelvins, Scratch scratch) {
    double summer = summer(day);
    float[] depressions = scratch.floats();
    // On a lat/lon grid a row has one latitude.
    for (int i = 0; i < depressions.length; ) {
      float latDeg = latsDeg[i];
      double surfaceK = surfaceK(summer, latDeg);
      do {
        depressions[i] = (float) (surfaceK - kelvins[i]);
      } while (++i < depressions.length && latsDeg[i] == latDeg);
    }
    return depressions;
  }

  /** 1 at the height of the northern summer, and -1 in its winter. */
  static double summer(LocalDate day) {
    return SUMMERS[day.getDayOfYear()];
  }

  static double surfaceK(double summer, float latDeg) {
    int step = (int) ((latDeg + 90) * STEPS_PER_DEG + 0.5f);
    return MEANS_K[step] + summer * SEASONS_K[step];
  }
}

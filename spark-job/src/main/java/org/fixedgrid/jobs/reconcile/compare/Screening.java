package org.fixedgrid.jobs.reconcile.compare;

import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The limits within which two satellites' values of a pixel count as a collocation.
 *
 * @param maxCosineRatio how far the greater cosine of the view zeniths may exceed the lesser, as a
 *     fraction of it
 * @param maxStddevK over 3 x 3 pixels, for values in kelvin
 * @param maxVariation the same deviation as a fraction of the mean, for all other values
 * @param maxSolarZenithDeg for reflectance
 * @param maxScatteringDifferenceDeg between the two scattering angles, for reflectance
 */
public record Screening(
    Duration maxTimeGap,
    double maxViewZenithDeg,
    double maxCosineRatio,
    double maxStddevK,
    double maxVariation,
    double maxSolarZenithDeg,
    double maxScatteringDifferenceDeg,
    Sky sky)
    implements Serializable {
  /** Which pixels the test of uniformity keeps. */
  public enum Sky {
    UNIFORM,
    BROKEN,
    ANY
  }

  /** No two scattering angles differ by more. */
  public static final double ANY_SCATTERING_DEG = 180;

  public static final Screening DEFAULT =
      new Screening(Duration.ofMinutes(5), 65, 0.03, 1, 0.1, 70, ANY_SCATTERING_DEG, Sky.UNIFORM);

  /** Only a pixel beside a missing one fails. */
  private static final Screening OPEN =
      new Screening(
          Duration.ofDays(2),
          90,
          Double.MAX_VALUE,
          Double.MAX_VALUE,
          Double.MAX_VALUE,
          180,
          ANY_SCATTERING_DEG,
          Sky.UNIFORM);

  /** The user's screens, if any, for views of one kind of sky at unlike angles too. */
  public static Screening atAnyAngles(@Nullable Screening own, double maxViewZenithDeg, Sky sky) {
    Screening limits = Objects.requireNonNullElse(own, DEFAULT);
    return new Screening(
        own == null ? OPEN.maxTimeGap : own.maxTimeGap,
        maxViewZenithDeg,
        OPEN.maxCosineRatio,
        limits.maxStddevK,
        limits.maxVariation,
        limits.maxSolarZenithDeg,
        ANY_SCATTERING_DEG,
        sky);
  }

  /** The user's screens, if any, but never for views at unlike angles. */
  public static Screening atEqualAngles(@Nullable Screening own) {
    return own == null
        ? OPEN.withAngles(DEFAULT.maxViewZenithDeg, DEFAULT.maxCosineRatio)
        : own.withAngles(
            own.maxViewZenithDeg, Math.min(own.maxCosineRatio, DEFAULT.maxCosineRatio));
  }

  private Screening withAngles(double zenithDeg, double cosineRatio) {
    return new Screening(
        maxTimeGap,
        zenithDeg,
        cosineRatio,
        maxStddevK,
        maxVariation,
        maxSolarZenithDeg,
        maxScatteringDifferenceDeg,
        sky);
  }

  public boolean limitsScattering() {
    return maxScatteringDifferenceDeg < ANY_SCATTERING_DEG;
  }
}

package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrigTest {
  private static final int SAMPLES = 200_000;

  @Test
  void atan2IsWithinThreeUnitsInTheLastPlace() {
    Random random = new Random(1);
    double worst = 0;
    for (int i = 0; i < SAMPLES; i++) {
      double y = random.nextGaussian() * Math.pow(10, random.nextInt(9) - 4);
      double x = random.nextGaussian();
      double exact = StrictMath.atan2(y, x);
      worst = Math.max(worst, Math.abs(Trig.atan2(y, x) - exact) / Math.ulp(exact));
    }
    assertThat(worst).isLessThanOrEqualTo(3);
  }

  @Test
  void theSeriesForScanAnglesIsAsGoodOnBothSidesOfItsLimit() {
    Random random = new Random(3);
    double worst = 0;
    for (int i = 0; i < SAMPLES; i++) {
      double x = random.nextDouble(-1e7, 5e7);
      double y = x * random.nextDouble(-0.3, 0.3);
      double exact = StrictMath.atan2(y, x);
      worst = Math.max(worst, Math.abs(Trig.scanAtan2(y, x) - exact) / Math.ulp(exact));
    }
    assertThat(worst).isLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "1,0", "-1,0", "0,-1", "-0.0,-1", "1,1", "-1,-1", "NaN,1", "0,NaN"})
  void atan2IsExactOnTheAxesAndDiagonals(double y, double x) {
    assertThat(Double.valueOf(Trig.atan2(y, x))).isEqualTo(Double.valueOf(StrictMath.atan2(y, x)));
    assertThat(Double.valueOf(Trig.scanAtan2(y, x))).isEqualTo(Double.valueOf(Trig.atan2(y, x)));
  }

  @Test
  void sinesOfScanAnglesAreWithinOneUnitInTheLastPlace() {
    assertThat(worst(0.3, Trig::sin, StrictMath::sin)).isLessThanOrEqualTo(Math.ulp(0.25));
    assertThat(worst(0.3, Trig::cos, StrictMath::cos)).isLessThanOrEqualTo(Math.ulp(0.99));
  }

  /** The reference itself is off by the rounding of its radians, up to 2e-15 at 720°. */
  @ParameterizedTest
  @CsvSource({"45, 2.3e-16", "720, 2e-15"})
  void sinesOfDegreesAgreeWithStrictMath(double rangeDeg, double tolerance) {
    assertThat(worst(rangeDeg, Trig::sinDeg, deg -> StrictMath.sin(Math.toRadians(deg))))
        .isLessThan(tolerance);
    assertThat(worst(rangeDeg, Trig::cosDeg, deg -> StrictMath.cos(Math.toRadians(deg))))
        .isLessThan(tolerance);
  }

  @ParameterizedTest
  @CsvSource({"180,-180", "-180,-180", "190,-170", "-190,170", "540,-180", "-725,-5", "1e6,-80"})
  void wrapsLongitudes(double given, double wrapped) {
    assertThat(Trig.wrapDeg(given)).isEqualTo(wrapped);
  }

  private static double worst(double range, DoubleUnaryOperator ours, DoubleUnaryOperator exact) {
    return new Random(2)
        .doubles(SAMPLES, -range, range)
        .map(x -> Math.abs(ours.applyAsDouble(x) - exact.applyAsDouble(x)))
        .max()
        .orElseThrow();
  }
}

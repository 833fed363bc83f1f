package org.fixedgrid.intercal.bias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.intercal.trend.Trend;
import org.fixedgrid.read.scene.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatisticsTest {
  private static final Measure KELVIN = new Measure("temp_11_00um", "K", Kind.TEMPERATURE);
  private static final long[] THREE_YEARS = LongStream.range(19_000, 20_096).toArray();

  private final SplittableRandom random = new SplittableRandom(4);

  /** Of b around a mean, and of a as a function of it; both with noise. */
  private Moments scatter(int n, double mean, double stddev, double noise, DoubleUnaryOperator a) {
    Moments.Sum sum = new Moments.Sum();
    for (int i = 0; i < n; i++) {
      double truth = mean + stddev * random.nextGaussian();
      sum.add(
          a.applyAsDouble(truth) + noise * random.nextGaussian(),
          truth + noise * random.nextGaussian());
    }
    return sum.moments();
  }

  @Test
  void microkelvinsSurviveAt290KelvinInAnyGrouping() {
    double[] as = new double[30_000];
    double[] bs = new double[as.length];
    double[] diffs = new double[as.length];
    Moments whole = Moments.NONE;
    for (int i = 0; i < as.length; ) {
      Moments.Sum part = new Moments.Sum();
      for (int end = Math.min(as.length, i + random.nextInt(500)); i < end; i++) {
        bs[i] = 290 + 1e-5 * random.nextGaussian();
        as[i] = bs[i] + 0.5 + 1e-6 * random.nextGaussian();
        diffs[i] = as[i] - bs[i];
        part.add(as[i], bs[i]);
      }
      whole = whole.plus(part.moments());
    }
    // Against two passes over all values. Plain sums of squares would be wrong in the first digit.
    assertThat(whole.stddevDiff())
        .isCloseTo(Math.sqrt(StatUtils.populationVariance(diffs)), withinPercentage(1e-4));
    assertThat(whole.correlation())
        .isCloseTo(new PearsonsCorrelation().correlation(as, bs), within(1e-6));
  }

  @Test
  void theLineIsPearsonsOwnExample() {
    // K. Pearson, "On lines and planes of closest fit", 1901: y = 5.784 - 0.546 x. Here y is
    // negated.
    double[] xs = {0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4};
    double[] ys = {5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5};
    Moments.Sum sum = new Moments.Sum();
    for (int i = 0; i < xs.length; i++) {
      sum.add(-ys[i], xs[i]);
    }
    OrthogonalLine line = OrthogonalLine.fit(sum.moments());
    assertThat(line.slope())
        .isCloseTo(0.546, within(0.0005))
        .isBetween(line.slopeMin(), line.slopeMax());
    assertThat(line.intercept()).isCloseTo(-5.784, within(0.0005));
    assertThat(OrthogonalLine.fit(sum.moments().swapped()).slope())
        .isCloseTo(1 / line.slope(), within(1e-12));
  }

  @Test
  void noiseInBothDoesNotFlattenTheLine() {
    OrthogonalLine line = OrthogonalLine.fit(scatter(100_000, 290, 2, 1, truth -> truth));
    // Ordinary least squares gives 4 / (4 + 1). The tolerances are four standard errors.
    assertThat(line.slopeMin()).isCloseTo(0.8, within(0.01));
    assertThat(line.slope()).isCloseTo(1, within(0.01));
    assertThat(OrthogonalLine.fit(scatter(100, 290, 0, 0, truth -> truth)).slope()).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.8, 0", "0.95, 1.5"})
  void theTrendsErrorCoversTheTruthThoughDaysAreAlike(double persistence, double whiteNoise) {
    int covered = 0;
    for (int trial = 0; trial < 300; trial++) {
      double[] values = new double[THREE_YEARS.length];
      double weather = random.nextGaussian();
      for (int i = 0; i < values.length; i++) {
        double years = i / 365.25;
        weather =
            persistence * weather
                + Math.sqrt(1 - persistence * persistence) * random.nextGaussian();
        values[i] =
            0.3 * years
                + 2 * Math.sin(2 * Math.PI * years)
                + weather
                + whiteNoise * random.nextGaussian();
      }
      Trend trend = Trend.fit(THREE_YEARS, values, List.of());
      covered += Math.abs(trend.perYear() - 0.3) <= 2 * trend.stderrPerYear() ? 1 : 0;
    }
    // 95% is ideal. Days taken as independent would give about half in the last two cases.
    assertThat(covered / 300.0).isBetween(0.88, 0.99);
  }

  @Test
  void aFewDaysGiveNoTrend() {
    long[] fortnight = Arrays.copyOf(THREE_YEARS, 14);
    assertThat(Trend.fit(fortnight, random.doubles(14).toArray(), List.of()).perYear()).isNaN();
  }

  @Test
  void warmerScenesUnderASteadyGainAreNoDrift() {
    PlatformPair series = new PlatformPair("A", "B", KELVIN);
    List<PairDay> days = new ArrayList<>();
    for (int day = 0; day < 180; day++) {
      Moments moments = scatter(500, 260 + day / 9.0, 15, 0.05, truth -> 1.01 * truth);
      days.add(new PairDay(series, day, moments, ScreenedCounts.NONE));
    }
    // The daily bias itself climbs by 0.4 K a year.
    assertThat(BiasHistory.of(days).get(0).trend().perYear()).isCloseTo(0, within(0.01));
  }

  private static List<BiasCorrection> adjust(
      Measure measure, List<String> platforms, PairDay... days) {
    return new BiasAdjustment(List.of("A"), 1000)
        .fit(
            YearMonth.of(2024, 1),
            measure,
            platforms,
            Stream.of(days).collect(Collectors.toMap(PairDay::series, PairDay::moments)));
  }

  private static PairDay link(String a, String b, Measure measure, Moments moments) {
    return new PairDay(new PlatformPair(a, b, measure), 0, moments, ScreenedCounts.NONE);
  }

  @Test
  void aChainComposesItsLinksAndSkipsAWeakOne() {
    List<BiasCorrection> corrections =
        adjust(
            KELVIN,
            List.of("A", "B", "C", "D"),
            link("A", "C", KELVIN, scatter(2000, 270, 20, 0, c -> 1.1 * c - 20)),
            link("B", "C", KELVIN, scatter(3000, 270, 20, 0, c -> 0.5 * c + 100)),
            link("A", "B", KELVIN, scatter(999, 270, 20, 0, b -> b)),
            link("C", "D", KELVIN, scatter(999, 270, 20, 0, d -> d)));
    // c = 2b - 200, so a = 2.2b - 240.
    assertThat(corrections.get(0).chain()).containsExactly("B", "C", "A");
    assertThat(corrections.get(0).gain()).isCloseTo(2.2, within(1e-9));
    assertThat(corrections.get(0).offset()).isCloseTo(-240, within(1e-6));
    assertThat(corrections.get(0).n()).isEqualTo(2000);
    assertThat(corrections.get(2).leftAlone()).isTrue();
  }

  @Test
  void aNarrowOrNoisyOverlapGivesNoSlope() {
    Moments warmSea = scatter(5000, 298, 1, 0.01, b -> 298.5 + 1.05 * (b - 298));
    BiasCorrection sea = adjust(KELVIN, List.of("A", "B"), link("A", "B", KELVIN, warmSea)).get(0);
    assertThat(sea.gain()).isEqualTo(1);
    assertThat(sea.offset()).isCloseTo(0.5, within(0.01));

    Measure rain = new Measure("RRQPE", "mm h-1", Kind.QUANTITY);
    Moments showers = scatter(5000, 10, 2, 1, b -> 1.2 * b);
    BiasCorrection wet = adjust(rain, List.of("A", "B"), link("A", "B", rain, showers)).get(0);
    assertThat(wet.offset()).isZero();
    assertThat(wet.gain()).isCloseTo(1.2, within(0.01));
  }
}

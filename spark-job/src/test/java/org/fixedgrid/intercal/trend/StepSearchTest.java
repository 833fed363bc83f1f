package org.fixedgrid.intercal.trend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ucar.ma2.Array;
import ucar.nc2.NetcdfFile;

class StepSearchTest {
  private static final String GSICS =
      "real/climate/W_XX-EUMETSAT-Darmstadt,SATCAL+RAC+GEOLEOIR,MSG3+SEVIRI-MetOpA+IASI"
          + "_C_EUMG_20130110000000_preop_01.nc";

  private final SplittableRandom random = new SplittableRandom(15);

  private static long[] days(int count) {
    return LongStream.range(19_000, 19_000 + count).toArray();
  }

  /** Drift, seasons of any phase, and weather with a standard deviation of 0.1. */
  private double[] series(int count, double persistence) {
    double[] values = new double[count];
    double phase = random.nextDouble();
    double weather = random.nextGaussian();
    for (int i = 0; i < count; i++) {
      double years = i / 365.25;
      weather =
          persistence * weather + Math.sqrt(1 - persistence * persistence) * random.nextGaussian();
      values[i] = 0.3 * years + 0.4 * Math.sin(2 * Math.PI * (years + phase)) + 0.1 * weather;
    }
    return values;
  }

  private static void raise(double[] values, int from, double size) {
    for (int i = from; i < values.length; i++) {
      values[i] += size;
    }
  }

  // EUMETSAT's bias of Meteosat-10 at 13.4 µm against IASI rises by 1.47 K, and passes halfway on
  // 2 July 2013. A running window spreads that over 23 days, which the tolerances allow for.
  @ParameterizedTest
  @ValueSource(ints = {356, 915})
  void findsTheRealStepInTheGsicsFile(int firstDays) throws IOException {
    long[] days = new long[firstDays];
    double[] biases = new double[firstDays];
    int count = 0;
    try (NetcdfFile file = NetcdfFile.open(Shared.file(GSICS).toString())) {
      Array seconds = file.getRootGroup().findVariable("date").read();
      Array all = file.getRootGroup().findVariable("std_scene_tb_bias").read();
      int channels = all.getShape()[1];
      for (int i = 0; i < firstDays; i++) {
        days[count] = (long) (seconds.getDouble(i) / 86_400);
        biases[count] = all.getDouble((i + 1) * channels - 1);
        count += Math.abs(biases[count]) < 100 ? 1 : 0;
      }
    }
    List<Step> steps =
        new StepSearch(Arrays.copyOf(days, count), Arrays.copyOf(biases, count)).steps();
    Step largest = Collections.max(steps, Comparator.comparingDouble(Step::size));
    assertThat(largest.epochDay()).isCloseTo(LocalDate.of(2013, 7, 2).toEpochDay(), within(3L));
    assertThat(largest.size()).isCloseTo(1.47, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 36, 100, 365, 1000})
  void driftSeasonsAndWeatherSeldomPassForAStep(int count) {
    int trials = 200;
    int alarms = 0;
    for (int trial = 0; trial < trials; trial++) {
      alarms += new StepSearch(days(count), series(count, 0.8)).steps().isEmpty() ? 0 : 1;
    }
    assertThat((double) alarms / trials).isLessThanOrEqualTo(0.05);
  }

  @Test
  void findsStepsThatHideEachOtherAndKnowsTheirError() {
    int both = 0;
    int covered = 0;
    for (int trial = 0; trial < 50; trial++) {
      double[] values = series(1000, 0.8);
      raise(values, 300, 0.5);
      raise(values, 620, -0.4);
      List<Step> steps = new StepSearch(days(1000), values).steps();
      if (steps.size() == 2
          && Math.abs(steps.get(0).epochDay() - 19_300) <= 3
          && Math.abs(steps.get(1).epochDay() - 19_620) <= 3) {
        both++;
        covered += Math.abs(steps.get(0).size() - 0.5) < 2 * steps.get(0).stderr() ? 1 : 0;
      }
    }
    assertThat(both).isGreaterThanOrEqualTo(45);
    assertThat(covered).isGreaterThanOrEqualTo(both * 9 / 10);
  }

  @Test
  void aWildDayABendAndRoundingAreNoSteps() {
    double[] wild = series(400, 0);
    wild[398] += 30;
    double[] bent =
        IntStream.range(0, 1500)
            .mapToDouble(i -> Math.exp(-i / 200.0) + 0.01 * random.nextGaussian())
            .toArray();
    double[] exact = IntStream.range(0, 400).mapToDouble(i -> 0.1 + i / 300.0).toArray();
    for (double[] values : List.of(wild, bent, exact, new double[400])) {
      assertThat(new StepSearch(days(values.length), values).steps()).isEmpty();
    }
  }
}

package org.fixedgrid.intercal.bias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.jobs.reconcile.report.ReconcileReport;
import org.fixedgrid.read.scene.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three satellites in a chain, A - B - C, of which one jumps by 0.6 K and A drifts. */
class BiasStepTest {
  private static final Measure WINDOW = new Measure("temp_11_00um", "K", Kind.TEMPERATURE);
  private static final int JUMP_DAY = 19_200;

  private static List<BiasHistory> histories(String jumping, String... pairs) {
    SplittableRandom random = new SplittableRandom(3);
    List<PairDay> days = new ArrayList<>();
    for (String pair : pairs) {
      PlatformPair series = new PlatformPair(pair.substring(0, 1), pair.substring(1), WINDOW);
      for (int day = 19_000; day < 19_800; day++) {
        double bias =
            0.05 * random.nextGaussian() + (series.has("A") ? 0.2 * (day - 19_000) / 365.25 : 0);
        if (day >= JUMP_DAY && series.has(jumping)) {
          bias += series.platformA().equals(jumping) ? 0.6 : -0.6;
        }
        days.add(
            new PairDay(
                series, day, new Moments(100, 280 + bias, 280, 1, 1, 1), ScreenedCounts.NONE));
      }
    }
    return BiasHistory.of(days);
  }

  @ParameterizedTest
  @CsvSource({"A, 1", "B, 2", "C, 1"})
  void aThirdSatelliteTellsWhichMoved(String jumping, int pairs) {
    assertThat(BiasStep.of(histories(jumping, "AB", "BC")))
        .hasSize(pairs)
        .allMatch(each -> jumping.equals(each.moved()) && each.step().epochDay() == JUMP_DAY);
  }

  @Test
  void theReportListsAndDrawsTheSteps() throws IOException {
    List<BiasHistory> histories = histories("B", "AB", "BC");
    Map<PlatformPair, List<float[]>> samples =
        histories.stream()
            .collect(
                Collectors.toMap(
                    BiasHistory::series, unused -> List.of(new float[] {280, 281, 285, 284})));
    byte[] page =
        new ReconcileReport(Map.of(), List.of(YearMonth.of(2022, 7)), List.of())
            .steps(BiasStep.of(histories))
            .charts(histories, samples)
            .finish(List.of());
    assertThat(new String(page, StandardCharsets.UTF_8))
        .contains("Steps", "2022-07-27", ">B</td>", "Bias over time");
  }

  @Test
  void onePairCannotTellButItsTrendIsRight() {
    List<BiasHistory> histories = histories("B", "AB");
    assertThat(BiasStep.of(histories).get(0).describe())
        .contains("a step of -0.", "on 2022-07-27; no third satellite");
    // Three standard errors. Without the step it would be about -0.1.
    assertThat(histories.get(0).trend().perYear()).isCloseTo(0.2, within(0.015));
  }
}

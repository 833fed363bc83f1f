package org.fixedgrid.intercal.limb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.LocalDate;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.Test;

/** What stored fits mean. Each is used at 60°, where F is ln 2 and 1 - cos z is a half. */
class LimbFitTest {
  private static final double SLANT = Math.log(2);

  /** What C1 = 2 and C2 = 1 give. */
  private static final double NODES_K = 2 * SLANT + SLANT * SLANT;

  private static LimbFit stored(String afterNodes, String ranges) throws IOException {
    String text =
        """
        {"channel": "temp_13_30um", "guide": "SPLIT", "annual": [%s %s], "months": {},
         "reach": {"south_deg": -60, "north_deg": 60, "max_zenith_deg": 75, "max_depression_k": 40 %s},
         "skill": {"n": 900, "days": 2, "held_out_n": 450, "held_out_days": 1, "before_k": 2, "after_k": 1}}
        """;
    return Json.read(text.formatted("2, 1, ".repeat(9 * 22), afterNodes, ranges), LimbFit.class);
  }

  private static double warmingK(LimbFit fit, float depressionK, float splitK, float gapK) {
    return fit.correct(
            LocalDate.EPOCH,
            new float[1],
            LimbFit.cellsOf(new float[1], new float[] {depressionK}, new Scratch(1)),
            channel -> new float[] {channel.equals("temp_11_00um") ? gapK : gapK - splitK},
            new SlantPaths(new short[] {6000}),
            75)[0];
  }

  @Test
  void aFileOfReleaseOneOneIsForEverySkyAndANewOneIsNotForThatRelease() throws IOException {
    String text =
        """
        {"settings": {"limb": "fit"}, "limb": [%s], "limb_refusals": [], "spectral": [], "spectral_refusals": [], "reference_tables": {}}
        """;
    String fit =
        Json.text(stored("1.5", "")).replaceFirst(",\\s*\"max_stddev_k\"\\s*:\\s*null", "");

    CorrectionFits fits = Json.read(text.formatted(fit), CorrectionFits.class);

    assertThat(fit).doesNotContain("stddev");
    assertThat(fits.limb()).singleElement().extracting(LimbFit::maxStddevK).isNull();
    assertThat(fits.solar()).isEmpty();
    assertThat(Json.read(Json.text(fits), JsonNode.class).has("limb")).isFalse();
  }

  // The tolerances are for single precision.
  @Test
  void oneThatEndsWithC3KeepsItsMeaning() throws IOException {
    assertThat(warmingK(stored("1.5", ""), 10, 4, 20))
        .isCloseTo(NODES_K + 1.5 * 4 / 2, within(1e-5));
    assertThatThrownBy(() -> stored("1.5, 1", "")).hasMessageContaining("coefficients");
  }

  @Test
  void theBandsDifferencesAreHeldWithinTheSampleAndCountForNothingInUnseenCloud()
      throws IOException {
    LimbFit fit =
        stored(
            "0, 0.5, 0.1, 0.8",
            ", \"min_split_k\": 1, \"max_split_k\": 5, \"min_gap_k\": 10, \"max_gap_k\": 30");

    assertThat(warmingK(fit, 10, 4, 20)).isCloseTo(NODES_K + SLANT * (2 + 1.6) + 8, within(1e-5));
    assertThat(warmingK(fit, 10, 9, 0)).isCloseTo(NODES_K + SLANT * (2.5 + 2.5) + 4, within(1e-5));
    assertThat(warmingK(fit, 48, 4, 20)).isCloseTo(NODES_K, within(1e-5));
  }
}

package org.fixedgrid.jobs.reconcile.overlap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.LimbFitter;
import org.fixedgrid.intercal.limb.SlantPaths;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.intercal.spectral.SpectralFitter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the fits make of samples that are too few, too alike or too narrow. */
class FitSupportTest {
  private static final String WINDOW = "temp_11_00um";
  private static final String WET = "temp_12_00um";
  private static final int PIXELS = 900;

  private final List<Warning> refusals = new ArrayList<>();

  /** Scenes of 280 to 300 K on the equator, which darken by {@code c1} F. */
  private static Overlap overlap(int days, int leastZenithDeg, int gapDeg, double c1) {
    SplittableRandom random = new SplittableRandom(1);
    BitSet all = new BitSet();
    all.set(0, PIXELS);
    Overlap overlap =
        new Overlap(
            side("A"),
            side("B"),
            IntStream.range(0, PIXELS).map(i -> i % days).toArray(),
            new float[PIXELS],
            Map.of(WINDOW, all, WET, all));
    for (int i = 0; i < PIXELS; i++) {
      double sceneK = random.nextDouble(280, 300);
      double splitK = random.nextDouble(3);
      for (Overlap.Side side : List.of(overlap.a(), overlap.b())) {
        double zenithDeg = leastZenithDeg + random.nextDouble() * gapDeg;
        double seenK = sceneK + c1 * Math.log(Math.cos(Math.toRadians(zenithDeg)));
        side.packedZeniths()[i] = (short) (100 * zenithDeg);
        side.in(WINDOW)[i] = (float) (seenK + 0.05 * random.nextGaussian());
        side.in(WET)[i] = (float) (seenK - splitK);
      }
    }
    return overlap;
  }

  private static Overlap.Side side(String platform) {
    return new Overlap.Side(
        platform, new short[PIXELS], Map.of(WINDOW, new float[PIXELS], WET, new float[PIXELS]));
  }

  /** Makes A's window read warmer by an offset and a share of its split. */
  private static Overlap warmed(Overlap overlap, double offsetK, double share) {
    float[] window = overlap.a().in(WINDOW);
    for (int i = 0; i < PIXELS; i++) {
      window[i] += (float) (offsetK + share * (window[i] - overlap.a().in(WET)[i]));
    }
    return overlap;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0,  70, 4, on two days or more",
    "3, 40, 1,  4, at much the same angles",
    "3, 55, 20, 4, from within 50° of the zenith",
    "3, 0,  70, 0, does not lessen the differences"
  })
  void aLimbFitIsRefusedWithItsCause(
      int days, int leastZenithDeg, int gapDeg, double c1, String cause) {
    assertThat(
            new LimbFitter(List.of(overlap(days, leastZenithDeg, gapDeg, c1)), refusals::add)
                .fit(WINDOW))
        .isEmpty();
    assertThat(refusals).singleElement().extracting(Warning::text).asString().contains(cause);
  }

  @Test
  void aLimbFitIsApartFromTheBiasAndLeavesUnseenCloudAlone() {
    LimbFit fit =
        new LimbFitter(List.of(warmed(overlap(3, 0, 70, 4), 2, 0)), refusals::add)
            .fit(WINDOW)
            .get(0);
    float[] nadir =
        fit.correct(
            LocalDate.EPOCH,
            new float[] {290, 220},
            LimbFit.cellsOf(new float[2], new float[] {10, 80}, new Scratch(2)),
            Map.of(WINDOW, new float[] {290, 220}, WET, new float[] {288.5f, 220})::get,
            new SlantPaths(new short[] {6000, 6000}),
            75);
    // Twice the noise of a pixel.
    assertThat((double) nadir[0]).isCloseTo(290 + 4 * Math.log(2), within(0.1));
    assertThat(nadir[1]).isEqualTo(220);
    assertThat(fit.reach().fallsShortOf(75)).isTrue();
  }

  // Parallax and the minutes between two scans give each view a scene of its own, and now and then
  // another cloud. Least squares would take that for a limb effect, and miss by several kelvin.
  @Test
  void aLimbFitIsNotMisledByViewsThatMismatch() {
    SplittableRandom random = new SplittableRandom(2);
    Overlap overlap = overlap(3, 0, 70, 4);
    for (Overlap.Side side : List.of(overlap.a(), overlap.b())) {
      for (int i = 0; i < PIXELS; i++) {
        float errorK = (float) random.nextGaussian(0, random.nextInt(30) == 0 ? 10 : 0.7);
        side.in(WINDOW)[i] += errorK;
        side.in(WET)[i] += errorK;
      }
    }
    LimbFit fit = new LimbFitter(List.of(overlap), refusals::add).fit(WINDOW).get(0);

    float[] seenK = {280, 288, 296};
    float[] nadir =
        fit.correct(
            LocalDate.EPOCH,
            seenK,
            LimbFit.cellsOf(new float[3], new float[] {20, 12, 4}, new Scratch(3)),
            Map.of(WINDOW, seenK, WET, new float[] {278.5f, 286.5f, 294.5f})::get,
            new SlantPaths(new short[] {6000, 6000, 6000}),
            75);
    for (int i = 0; i < seenK.length; i++) {
      // Twice the standard error: a node has some 200 pixels, 1 K apart, whose F differ by 0.4.
      assertThat((double) nadir[i] - seenK[i]).isCloseTo(4 * Math.log(2), within(0.3));
    }
  }

  @Test
  void aSpectralFitIsNotExtrapolatedAndOutlivesAMissingBand() {
    SpectralFit fit =
        new SpectralFitter(List.of(warmed(overlap(3, 40, 0, 0), 0, 1)), WINDOW, refusals::add)
            .fit("B", List.of("A", "B", "C"))
            .get(0);
    assertThat(refusals).extracting(Warning::platform).containsExactly("C");
    // A's split is twice the true one, of up to 3 K, and half of it must be taken off.
    Map<String, float[]> bands =
        Map.of(WINDOW, new float[] {290, 290, 290}, WET, new float[] {286, 250, Float.NaN});
    AtomicBoolean fellBack = new AtomicBoolean();
    float[] values =
        fit.apply(bands.keySet(), bands::get, new Scratch(3), () -> fellBack.set(true));
    assertThat(values[0]).isCloseTo(288, within(0.05f));
    assertThat(values[1]).isCloseTo(287, within(0.2f));
    assertThat(values[2]).isCloseTo(288.5f, within(0.2f));
    assertThat(fellBack).isTrue();
  }

  @Test
  void aSpectralFitThatHoldsOnlyOnItsOwnDaysIsRefused() {
    Overlap overlap = overlap(2, 40, 0, 0);
    for (int i = 0; i < PIXELS; i += 2) {
      overlap.a().in(WINDOW)[i] += 1;
    }
    assertThat(
            new SpectralFitter(List.of(overlap), WINDOW, refusals::add).fit("B", List.of("A", "B")))
        .isEmpty();
    assertThat(refusals.get(0).text()).contains("on days that it was not fitted to");
  }
}

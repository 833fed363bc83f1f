package org.fixedgrid.jobs.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.geometry.Definition.CGMS;
import static org.fixedgrid.geometry.Definition.GOES;
import static org.fixedgrid.jobs.verify.Painted.NOON;

import java.time.Duration;
import java.util.Random;
import java.util.SplittableRandom;
import org.fixedgrid.draw.coast.Land;
import org.fixedgrid.draw.picture.Thinning.Pixels;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.verify.LandmarkMatch.Status;
import org.fixedgrid.read.scene.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The matcher and the verdict, on synthetic pixels. */
class LandmarkMatchingTest {
  private static final FixedGrid GRID = FixedGrid.parse("fy4a-4km");
  private static final Window AUSTRALIA = Window.between(1620, 1550, 2330, 2500);

  /** Each pixel shows the ground that a grid has at another position. */
  private static Pixels ground(FixedGrid grid, PixelOffset ahead, float sea, float land) {
    return (line, col) -> {
      LonLat point = grid.lonLat(line + ahead.lines(), col + ahead.cols());
      return !point.exists() ? Float.NaN : Land.at(point.lonDeg(), point.latDeg()) ? land : sea;
    };
  }

  private static Pixels infrared(FixedGrid grid, PixelOffset ahead) {
    Pixels clean = ground(grid, ahead, 291, 299);
    Random noise = new Random(1);
    return (line, col) -> clean.at(line, col) + (float) noise.nextGaussian();
  }

  private static SceneFinding check(Window window, Kind kind, Pixels pixels) {
    return Painted.check(GRID, window, kind, NOON, pixels);
  }

  @ParameterizedTest
  @CsvSource({
    "CGMS, TEMPERATURE, 291, 305",
    "GOES, TEMPERATURE, 291, 283",
    "GOES, REFLECTANCE, 0.03, 0.2",
    "GOES, CLASS, 153, 100",
    "GOES, QUANTITY, NaN, 7",
  })
  void findsWhatThePixelsFollowWhateverIsDeclared(
      Definition truth, Kind kind, float sea, float land) {
    Pixels pixels = ground(GRID.withDefinition(truth), PixelOffset.ZERO, sea, land);
    for (Definition declared : Definition.values()) {
      Verdict verdict =
          Painted.check(GRID.withDefinition(declared), AUSTRALIA, kind, NOON, pixels).verdict();
      assertThat(verdict.detected()).isEqualTo(truth);
      assertThat(verdict.offset().length()).isLessThan(0.1);
    }
  }

  // At 500 m the pixels are thinned, and classes are then taken off their cell's centre.
  @ParameterizedTest
  @CsvSource({
    "fy4a-4km, TEMPERATURE, 2.5, 0, 600",
    "fy4a-2km, TEMPERATURE, -1.5, 2, 600",
    "fy4a-500m, TEMPERATURE, 0, -2.5, 1500",
    "fy4a-500m, CLASS, 2.5, 2.5, 1500",
  })
  void measuresAPlantedShift(String name, Kind kind, double lines, double cols, int side) {
    FixedGrid grid = FixedGrid.parse(name);
    Pixel japan = grid.pixel(131, 34);
    Window window =
        new Window((int) japan.line() - side / 2, (int) japan.col() - side / 2, side, side);
    PixelOffset planted = new PixelOffset(lines, cols);
    Pixels pixels = kind == Kind.CLASS ? ground(grid, planted, 1, 2) : infrared(grid, planted);

    SceneFinding finding = Painted.check(grid, window, kind, NOON, pixels);

    assertThat(finding.verdict().detected()).isEqualTo(CGMS);
    PixelOffset found = finding.inPixels(finding.verdict().offset());
    assertThat(found.minus(planted).length()).isCloseTo(0, within(0.3));
  }

  // Until December 2017 nadir lay between four pixels.
  @Test
  void findsNoOffsetOfItsOwnOnSevirisEarlyGrid() {
    FixedGrid nominal = FixedGrid.parse("msg-3km");
    FixedGrid early =
        nominal.with(
            CGMS, nominal.viewpoint(), ScanLattice.centred(3712, nominal.lattice().colStepUrad()));
    Window eastAfrica = Window.between(1392, 3000, 2320, 3450);

    Verdict verdict =
        Painted.check(early, eastAfrica, Kind.TEMPERATURE, NOON, infrared(early, PixelOffset.ZERO))
            .verdict();

    // A tenth of the half line that the real scan shows.
    assertThat(verdict.offset().length()).isLessThan(0.05);
  }

  @ParameterizedTest
  @CsvSource({"TEMPERATURE, 1", "TEMPERATURE, 6", "CLASS, 1", "CLASS, 9"})
  void noiseIsUndecided(Kind kind, int grain) {
    SceneFinding finding =
        check(
            AUSTRALIA,
            kind,
            (line, col) ->
                280 + new SplittableRandom(line / grain * 9973L + col / grain).nextInt(3));
    assertThat(finding.matches()).hasSizeGreaterThan(50);
    assertThat(finding.matched()).isEmpty();
    assertThat(finding.verdict()).isEqualTo(new Verdict(null, 0, null, "too few landmarks"));
  }

  @ParameterizedTest
  @EnumSource(Definition.class)
  void nearTheAxesIsUndecidedButStillMeasured(Definition truth) {
    Window sumatra = Window.between(1200, 1150, 1560, 1600);
    Verdict verdict =
        check(
                sumatra,
                Kind.TEMPERATURE,
                infrared(GRID.withDefinition(truth), new PixelOffset(1, 0)))
            .verdict();
    assertThat(verdict.reason()).isEqualTo("near the axes");
    assertThat(verdict.offset().lines()).isCloseTo(1, within(0.1));
  }

  @Test
  void cloudAndNightAreSkipped() {
    SceneFinding cloudy =
        check(AUSTRALIA, Kind.TEMPERATURE, ground(GRID, PixelOffset.ZERO, 220, 230));
    assertThat(cloudy.matches()).extracting(LandmarkMatch::status).contains(Status.CLOUD);
    assertThat(cloudy.matched()).isEmpty();

    SceneFinding dark =
        Painted.check(
            GRID,
            AUSTRALIA,
            Kind.REFLECTANCE,
            NOON.plus(Duration.ofHours(12)),
            ground(GRID, PixelOffset.ZERO, 0.03f, 0.2f));
    assertThat(dark.matches()).extracting(LandmarkMatch::status).containsOnly(Status.NIGHT);
  }

  @Test
  void pixelsConvertedOnceTooOftenFollowNeither() {
    FixedGrid goes = GRID.withDefinition(GOES);
    Pixels once = infrared(goes, PixelOffset.ZERO);
    Pixels twice =
        (line, col) -> {
          LonLat point = goes.lonLat(line, col);
          Pixel source = GRID.pixel(point.lonDeg(), point.latDeg());
          return source.exists()
              ? once.at((int) Math.round(source.line()), (int) Math.round(source.col()))
              : Float.NaN;
        };
    Verdict verdict = check(GRID.window(), Kind.TEMPERATURE, twice).verdict();
    assertThat(verdict.reason()).isEqualTo("landmarks disagree");
  }

  // The definitions lie about (3, -2) pixels apart here, and vary little across the region.
  @Test
  void shiftInASmallRegionIsNotTakenForTheOtherDefinition() {
    Window tasmania = Window.between(2180, 1980, 2400, 2250);
    for (double share : new double[] {0, 0.25, 0.5, 1.5, 2, -1}) {
      PixelOffset shift = new PixelOffset(-3, 2).times(share);
      SceneFinding finding = check(tasmania, Kind.TEMPERATURE, infrared(GRID, shift));
      assertThat(finding.matched()).hasSizeGreaterThanOrEqualTo(4);
      assertThat(finding.verdict().detected()).as("%s", shift).isNotEqualTo(GOES);
    }
  }
}

package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.jobs.reconcile.correct.CorrectionSettings;
import org.fixedgrid.jobs.reconcile.correct.Corrector;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.TileRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What --limb table makes of one tile. */
class CorrectedTileTest {
  /** The 100th day of the year. */
  private static final String TIME = "2023-04-10T12:00";

  /** A quarter of a degree north of the equator, at the tile's west edge. */
  private static final int PIXEL = Made.SIDE * (Made.SIDE - 1);

  private static final Corrector TABLE =
      new Corrector(
          new CorrectionSettings(CorrectionSettings.Limb.TABLE, 75, false, false),
          CorrectionFits.NONE);

  private final Set<Warning> warnings = new TreeSet<>();

  private static ViewStack stack(Made... scans) {
    return TileTest.stack(Stream.of(scans).map(Made::row).toList());
  }

  /** The row of the first stack. */
  private TileRow corrected(Merger.Overlap overlap, ViewStack... stacks) {
    return new Merger("latlon-0.5", overlap, List.of())
        .merge(new TileSlot(List.of(stacks)), TABLE, warnings::add)
        .get(0);
  }

  private Function<SatelliteView, float[]> everywhere(TileSlot tile) {
    return TABLE.at(tile, new PixelRuns(0, Made.SIDE * Made.SIDE), warnings::add);
  }

  private float adjustment(ViewStack... stacks) {
    return corrected(Merger.Overlap.BEST_VIEW, stacks).layers().get(2).values()[PIXEL];
  }

  /** ABI's band 14 on the equator on that day, in clear air. */
  private static float clearK(double zenithDeg) {
    double slant = -Math.log(Math.cos(Math.toRadians(zenithDeg)));
    return (float) (7.0765 * slant + 0.5419 * slant * slant);
  }

  @Test
  void clearAirIsWarmedWholeAndHighCloudHardly() {
    TileRow row = corrected(Merger.Overlap.BEST_VIEW, stack(new Made(EAST, TIME, 296).tileX(9)));
    float zenithDeg = row.layers().get(1).values()[PIXEL];
    assertThat(zenithDeg).isBetween(55f, 60f);
    // The quarter of a degree, and the packing.
    assertThat(row.raster().values()[PIXEL]).isCloseTo(296 + clearK(zenithDeg), within(0.02f));
    // Q is 0.02 at 300 hPa, which is at 235 K.
    assertThat(adjustment(stack(new Made(EAST, TIME, 235).tileX(9))))
        .isCloseTo(0.02f * clearK(zenithDeg), within(0.03f));
    assertThat(warnings).isEmpty();
  }

  @Test
  void beyondTheLimitTheCorrectionIsHeld() {
    assertThat(adjustment(stack(new Made(EAST, TIME, 296).tileX(5))))
        .isCloseTo(clearK(75), within(0.04f));
  }

  @Test
  void anotherBandIsScaledByTheWindowOrLeftAlone() {
    ViewStack vapour = stack(new Made(EAST, TIME, 235).band("C08", "temp_06_20um").tileX(9));
    float clear = adjustment(vapour, stack(new Made(EAST, TIME, 296).tileX(9)));
    assertThat(adjustment(vapour, stack(new Made(EAST, TIME, 205).tileX(9))))
        .isBetween(0f, clear / 5);
    assertThat(warnings).isEmpty();
    assertThat(adjustment(vapour)).isZero();
    assertThat(warnings).singleElement().asString().contains("without a window band");
  }

  @Test
  void whatHasNoTableIsLeftAloneAndNamed() {
    assertThat(
            adjustment(
                stack(new Made(EAST, TIME, 290).instrument("FCI").band("ir_133", "temp_13_30um"))))
        .isZero();
    assertThat(adjustment(stack(new Made(EAST, TIME, 290).band("LST", "LST")))).isZero();
    assertThat(warnings)
        .extracting(Warning::channel)
        .containsExactlyInAnyOrder("temp_13_30um", "LST");
  }

  @Test
  void someOfATilesPixelsAreCorrectedAsAllAre() {
    Made window =
        new Made(EAST, TIME, (lon, lat) -> lat > 5 ? Double.NaN : 270 + 25 * Math.sin(lon * lat));
    ViewStack vapour =
        stack(new Made(EAST, TIME, (lon, lat) -> 235 + lat).band("C08", "temp_06_20um"));
    TileSlot tile = new TileSlot(List.of(vapour, stack(window)));
    int[] pixels = {0, 7, PIXEL / 2, PIXEL - 30, PIXEL};

    float[] all = everywhere(tile).apply(vapour.views().get(0));
    BitSet chosen = new BitSet();
    Arrays.stream(pixels).forEach(chosen::set);
    float[] some = TABLE.at(tile, PixelRuns.of(chosen), warnings::add).apply(vapour.views().get(0));

    assertThat(all[PIXEL]).isNotEqualTo(vapour.views().get(0).values()[PIXEL]);
    for (int i = 0; i < pixels.length; i++) {
      assertThat(some[i]).isEqualTo(all[pixels[i]]);
    }
  }

  @Test
  void bandsWithGapsOfTheirOwnTakeEachPixelFromItsOwnSatellite() {
    Random random = new Random(15);
    List<ViewStack> stacks = new ArrayList<>();
    for (String[] band : new String[][] {{"C08", "temp_06_20um"}, {"C14", "temp_11_00um"}}) {
      DoubleBinaryOperator gappy =
          (lon, lat) -> random.nextInt(5) == 0 ? Double.NaN : 220 + 80 * random.nextDouble();
      stacks.add(
          stack(
              new Made(EAST, TIME, gappy).band(band[0], band[1]),
              new Made(WEST, TIME, gappy).band(band[0], band[1])));
    }
    TileSlot tile = new TileSlot(stacks);
    Function<SatelliteView, float[]> whole = everywhere(tile);

    List<TileRow> rows =
        new Merger("latlon-0.5", Merger.Overlap.BEST_VIEW, List.of())
            .merge(tile, TABLE, warnings::add);

    for (int band = 0; band < stacks.size(); band++) {
      float[] merged = rows.get(band).raster().values();
      float[] ids = rows.get(band).layers().get(0).values();
      for (SatelliteView view : stacks.get(band).views()) {
        int[] won =
            IntStream.range(0, ids.length)
                .filter(i -> ids[i] == Platforms.id(view.platform()))
                .toArray();
        assertThat(won).isNotEmpty();
        for (int i : won) {
          // Half a step of the packing.
          assertThat(merged[i]).isCloseTo(whole.apply(view)[i], within(1f / 256));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Merger.Overlap.class)
  void subtractingTheAdjustmentGivesThePlainMosaicToTheLastBit(Merger.Overlap overlap) {
    ViewStack stack =
        stack(
            new Made(
                EAST, TIME, (lon, lat) -> lat > 5 ? Double.NaN : 270 + 25 * Math.sin(lon * lat)),
            new Made(WEST, TIME, (lon, lat) -> lon > -103 ? Double.NaN : 280 + lat));
    TileRow row = corrected(overlap, stack);
    float[] undone = row.raster().values();
    float[] adjustments = row.layers().get(2).values();
    float[] plain =
        TileTest.row(new Merger("latlon-0.5", overlap, List.of()), stack).raster().values();
    assertThat(Arrays.equals(undone, plain)).isFalse();
    for (int i = 0; i < undone.length; i++) {
      undone[i] -= adjustments[i];
    }
    assertThat(Arrays.mismatch(undone, plain)).isEqualTo(-1);
  }
}

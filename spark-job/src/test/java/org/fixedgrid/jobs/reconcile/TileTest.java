package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.SIDE;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.reconcile.compare.Collocations;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.match.ListedRaster;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.junit.jupiter.api.Test;

/** What becomes of the pixels of one tile. */
class TileTest {
  private static final String NOON = "2024-03-20T19:00";
  private static final Screening LOOSE =
      new Screening(Duration.ofMinutes(5), 90, 9, 1, 0.1, 70, 180, Screening.Sky.UNIFORM);

  static ViewStack stack(List<TileRow> rows) {
    TileLabel first = rows.get(0).label();
    Measure measure = new Measure(first.channel(), first.units(), first.kind());
    Map<String, List<SatelliteView.Part>> parts = new LinkedHashMap<>();
    for (TileRow row : rows) {
      TileLabel label = row.label();
      SourceScan.Id id =
          new SourceScan.Id(
              0,
              label.platform(),
              label.instrument(),
              label.sector(),
              label.band(),
              label.units(),
              label.time(),
              label.sourceGrid());
      SourceScan scan = new SourceScan(id, measure, first.time(), 1, 0);
      parts
          .computeIfAbsent(label.platform(), platform -> new ArrayList<>())
          .add(
              new SatelliteView.Part(
                  scan,
                  FixedGrid.parse(label.sourceGrid()),
                  label.tileTime(),
                  label.source(),
                  label.bbox(),
                  new ListedRaster(row.raster())));
    }
    Grid grid = Grid.parse(rows.get(0).raster().grid());
    List<SatelliteView> views =
        parts.values().stream().map(own -> new SatelliteView(grid, own)).toList();
    return new ViewStack(grid, first.tileY(), first.tileX(), measure, first.time(), views);
  }

  private static List<TileRow> rows(Made... scans) {
    return new ArrayList<>(Arrays.stream(scans).map(Made::row).toList());
  }

  private static TileRow merge(Merger.Overlap overlap, Made... scans) {
    return row(new Merger("latlon-0.5", overlap, List.of()), stack(rows(scans)));
  }

  static TileRow row(Merger merger, ViewStack stack) {
    return merger.merge(new TileSlot(List.of(stack)), null, unheard -> {}).get(0);
  }

  private static PairDay compare(Screening screening, Made... scans) {
    Collocations collocations = new Collocations(screening, null);
    collocations.add(new TileSlot(List.of(stack(rows(scans)))));
    return collocations.tileDays().iterator().next();
  }

  private static float[] lastRow(float[] values) {
    return Arrays.copyOfRange(values, SIDE * (SIDE - 1), SIDE * SIDE);
  }

  /** On the equator, by the sine rule in the triangle of centre, ground and satellite. */
  private static double zenithDeg(double apartDeg) {
    double apart = Math.toRadians(apartDeg);
    return Math.toDegrees(Math.atan2(Math.sin(apart), Math.cos(apart) - 6378.137 / 42164.16));
  }

  @Test
  void eachPixelIsTheValidValueWithTheSmallestZenith() {
    TileRow row =
        merge(
            Merger.Overlap.BEST_VIEW,
            new Made(EAST, NOON, (lon, lat) -> lon > -103 ? Double.NaN : 280),
            new Made(WEST, NOON, (lon, lat) -> lon > -102.5 ? Double.NaN : 290));

    float none = Float.NaN;
    assertThat(lastRow(row.raster().values()))
        .containsExactly(290, 290, 290, 290, 280, 280, 280, 280, 280, 280, 290, none);
    assertThat(lastRow(row.layers().get(0).values()))
        .containsExactly(272, 272, 272, 272, 270, 270, 270, 270, 270, 270, 272, none);
    // The row lies a quarter of a degree from the equator, and zeniths are kept in hundredths.
    float[] zeniths = lastRow(row.layers().get(1).values());
    assertThat((double) zeniths[0]).isCloseTo(zenithDeg(137 - 107.75), within(0.007));
    assertThat((double) zeniths[4]).isCloseTo(zenithDeg(105.75 - 75), within(0.007));
    assertThat(zeniths[11]).isNaN();
    assertThat(row.raster().packing()).isEqualTo(Packing.KELVIN);
    assertThat(row.label().source()).contains("270=GOES-16: scan-", "272=GOES-18: scan-");
  }

  @Test
  void aGapThatComesAndGoesIsFilledOnlyWhileItLasts() {
    Merger merger = new Merger("latlon-0.5", Merger.Overlap.BEST_VIEW, List.of());
    // Each pixel in turn, as they are tested four at a time.
    for (int gap = 3; gap <= SIDE; gap++) {
      double gapLonDeg = -107.75 + gap / 2.0;
      Made east = new Made(EAST, NOON, (lon, lat) -> lon == gapLonDeg ? Double.NaN : 280);
      TileRow row = row(merger, stack(rows(east, new Made(WEST, NOON, 290))));
      for (int col = 0; col < SIDE; col++) {
        boolean west = col < 4 || col == gap;
        assertThat(lastRow(row.raster().values())[col]).isEqualTo(west ? 290 : 280);
        assertThat(lastRow(row.layers().get(0).values())[col]).isEqualTo(west ? 272 : 270);
      }
    }
  }

  @Test
  void blendingWeighsByZenith() {
    float[] values =
        lastRow(
            merge(Merger.Overlap.BLEND, new Made(EAST, NOON, 280), new Made(WEST, NOON, 290))
                .raster()
                .values());
    for (int col = 0; col < SIDE; col++) {
      double westDeg = 107.75 - col / 2.0;
      double gap = zenithDeg(137 - westDeg) - zenithDeg(westDeg - 75);
      double weight = 1 - Math.abs(gap) / 10;
      double expected = (gap > 0 ? 280 + 290 * weight : 290 + 280 * weight) / (1 + weight);
      // Packing costs 0.004 K, and a hundredth of a degree up to 0.008 K.
      assertThat((double) values[col]).isCloseTo(expected, within(0.012));
    }
  }

  @Test
  void classesAreNeverBlended() {
    Made clear = new Made(EAST, NOON, 0).as(Kind.CLASS, "1");
    Made cloudy = new Made(WEST, NOON, 3).as(Kind.CLASS, "1");
    assertThat(merge(Merger.Overlap.BLEND, clear, cloudy).raster().values()).containsOnly(0, 3);
  }

  @Test
  void anAdjustedValueIsNeverClipped() {
    ViewStack stack = stack(rows(new Made(WEST, NOON, 400)));
    BiasCorrection doubling =
        new BiasCorrection(
            "2024-03", stack.measure(), WEST, 2, 1, List.of(WEST, EAST), List.of("line"), 9);
    Merger merger = new Merger("latlon-0.5", Merger.Overlap.BEST_VIEW, List.of(doubling));
    assertThat(row(merger, stack).raster().values()).containsOnly(801);
  }

  @Test
  void theTimeGapIsThatOfEachPixelsOwnScan() {
    PairDay day =
        compare(
            LOOSE,
            new Made(EAST, NOON, (lon, lat) -> lat > 4 ? 280 : Double.NaN).sector("Mesoscale 1"),
            new Made(EAST, "2024-03-20T19:11", 280),
            new Made(WEST, "2024-03-20T19:05", 279));
    assertThat(day.removed()).isEqualTo(new ScreenedCounts(8 * SIDE, 0, 0, 0, 0, 0));
    assertThat(day.moments().n()).isEqualTo(4 * SIDE);
  }

  @Test
  void viewAnglesAreScreened() {
    // Along the equator the worse zenith passes 38° at 2° from the seam, and the cosines part by
    // 3% at 1.01° from it. Only the equator's row has values.
    Screening screening =
        new Screening(Duration.ofMinutes(5), 38.4, 0.03, 1, 0.1, 70, 180, Screening.Sky.UNIFORM);
    PairDay day =
        compare(
            screening,
            new Made(EAST, NOON, (lon, lat) -> lat < 0.5 ? 280 : Double.NaN),
            new Made(WEST, NOON, 279));
    assertThat(zenithDeg(31 + 1.75)).isLessThan(38.4);
    assertThat(zenithDeg(31 + 2.25)).isGreaterThan(38.4);
    // The four that remain have missing neighbours.
    assertThat(day.removed()).isEqualTo(new ScreenedCounts(0, 4, 4, 0, 0, 4));
  }

  @Test
  void theUniformityBoxMovesInwardAtATilesEdge() {
    // A cold spot in the third line and column spoils 3 x 3 boxes, and with them the edge pixels
    // that borrow theirs: 4 x 4 in all.
    Made spotted = new Made(EAST, NOON, (lon, lat) -> lon == -106.75 && lat == 4.75 ? 270 : 280);
    PairDay day = compare(LOOSE, spotted, new Made(WEST, NOON, 279));
    assertThat(day.removed()).isEqualTo(new ScreenedCounts(0, 0, 0, 0, 0, 16));
    assertThat(day.moments().rmsDiff()).isEqualTo(1);
  }

  @Test
  void reflectanceNeedsDaylightAndIsUniformInProportion() {
    Made bright = new Made(WEST, NOON, 0.5).as(Kind.REFLECTANCE, "1");
    Made streaked =
        new Made(EAST, NOON, (lon, lat) -> lat == 2.75 ? 0.7 : 0.5).as(Kind.REFLECTANCE, "1");
    assertThat(compare(LOOSE, streaked, bright).removed())
        .isEqualTo(new ScreenedCounts(0, 0, 0, 0, 0, 3 * SIDE));

    String night = "2024-03-20T07:00";
    Made east = new Made(EAST, night, 0.01).as(Kind.REFLECTANCE, "1");
    Made west = new Made(WEST, night, 0.01).as(Kind.REFLECTANCE, "1");
    assertThat(compare(LOOSE, east, west).removed())
        .isEqualTo(new ScreenedCounts(0, 0, 0, SIDE * SIDE, 0, 0));
  }
}

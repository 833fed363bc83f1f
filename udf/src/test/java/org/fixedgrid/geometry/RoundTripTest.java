package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoundTripTest implements Samples {
  // What FixedGrid promises.
  private static final double PIXEL_TOLERANCE = 1e-6;
  // A millimetre.
  private static final double DEGREE_TOLERANCE = 1e-8;

  @Property(seed = "1", tries = 3000)
  void pixelsReturnFromTheGroundInEveryQuadrant(
      @ForAll("fixedGrids") FixedGrid grid,
      @ForAll("units") double east,
      @ForAll("units") double north) {
    double line = grid.lattice().line(0.106 * north);
    double col = grid.lattice().col(0.106 * east);
    LonLat ground = assertReturns(grid, line, col);
    double eastOfNadir = Trig.wrapDeg(ground.lonDeg() - grid.viewpoint().lonDeg());
    assertThat(eastOfNadir * east).isPositive();
    assertThat(ground.latDeg() * north).isPositive();
  }

  @Property(seed = "2")
  void theLastPixelBeforeTheLimbReturnsAndTheNextIsSpace(
      @ForAll("fixedGrids") FixedGrid grid, @ForAll("units") double north) {
    int line = (int) grid.lattice().line(0.151 * north);
    Window span = grid.earthSpan(line);
    assertReturns(grid, line, span.firstCol());
    assertReturns(grid, line, span.endCol() - 1);
    assertThat(span.firstCol() == 0 || !grid.lonLat(line, span.firstCol() - 1).exists()).isTrue();
    assertThat(span.endCol() == grid.cols() || !grid.lonLat(line, span.endCol()).exists()).isTrue();
  }

  @Property(seed = "3")
  void groundReturnsAcrossTheAntimeridian(
      @ForAll("units") double east, @ForAll("units") double north) {
    for (String name : new String[] {"himawari-2km", "goes-west-2km", "latlon-0.05"}) {
      Grid grid = Grid.parse(name);
      Pixel pixel = grid.pixel(180 + east, 60 * north);
      LonLat back = grid.lonLat(pixel.line(), pixel.col());
      double expected = east < 0 ? 180 + east : east - 180;
      assertThat(back.lonDeg()).isCloseTo(expected, within(DEGREE_TOLERANCE));
      assertThat(back.latDeg()).isCloseTo(60 * north, within(DEGREE_TOLERANCE));
    }
  }

  /** A hidden point has plausible angles, those of the ground in front of it. */
  @Property(seed = "4", tries = 3000)
  void groundEitherReturnsOrIsBeyondTheHorizon(
      @ForAll("fixedGrids") FixedGrid grid,
      @ForAll("units") double east,
      @ForAll("units") double north) {
    double lon = Trig.wrapDeg(grid.viewpoint().lonDeg() + 180 * east);
    double arcDeg =
        Math.toDegrees(Math.acos(Math.cos(Math.PI * east) * Math.cos(Math.PI / 2 * north)));
    Pixel pixel = grid.pixel(lon, 90 * north);
    // The horizon is 81.30° away along the equator and 81.33° along the meridian.
    if (arcDeg > 81.34) {
      assertThat(pixel.exists()).isFalse();
    } else if (arcDeg < 81.29) {
      LonLat back = grid.lonLat(pixel.line(), pixel.col());
      assertThat(back.lonDeg()).isCloseTo(lon, within(DEGREE_TOLERANCE));
      assertThat(back.latDeg()).isCloseTo(90 * north, within(DEGREE_TOLERANCE));
    }
  }

  @Property(seed = "5")
  void aConversionIsTheWayThroughTheGround(
      @ForAll("fixedGrids") FixedGrid from,
      @ForAll("fixedGrids") FixedGrid to,
      @ForAll("units") double east,
      @ForAll("units") double north) {
    double line = from.lattice().line(0.16 * north);
    double col = from.lattice().col(0.16 * east);
    LonLat ground = from.lonLat(line, col);
    Pixel expected = to.pixel(ground.lonDeg(), ground.latDeg());
    Pixel pixel = new GridConversion(from, to).convert(line, col);
    assertThat(pixel.line()).isCloseTo(expected.line(), within(PIXEL_TOLERANCE));
    assertThat(pixel.col()).isCloseTo(expected.col(), within(PIXEL_TOLERANCE));
  }

  @Property(seed = "6", tries = 200)
  void bulkFormsGiveTheSameBitsAsScalarOnes(
      @ForAll("fixedGrids") FixedGrid fixed,
      @ForAll("units") double east,
      @ForAll("units") double north) {
    Grid globe = Grid.parse("latlon-0.05");
    assertBulk(fixed, globe, east, north);
    assertBulk(globe, fixed, east, north);
  }

  @Example
  void badPointsGiveNan() {
    for (String name : new String[] {"fy4a-2km", "goes-east-2km", "latlon-1"}) {
      Grid grid = Grid.parse(name);
      GridConversion conversion = new GridConversion(grid, Grid.parse("latlon-2"));
      for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
        assertThat(grid.lonLat(bad, 100)).isEqualTo(new LonLat(Double.NaN, Double.NaN));
        assertThat(grid.lonLat(100, bad)).isEqualTo(new LonLat(Double.NaN, Double.NaN));
        assertThat(grid.pixel(bad, 0)).isEqualTo(new Pixel(Double.NaN, Double.NaN));
        assertThat(grid.pixel(100, bad)).isEqualTo(new Pixel(Double.NaN, Double.NaN));
        assertThat(conversion.convert(100, bad).exists()).isFalse();
      }
      // Over the pole and down the other side would be in sight again.
      assertThat(grid.pixel(-75, 170).exists()).isFalse();
    }
    assertThat(FixedGrid.parse("fy4a-2km").anglesLonLat(2 * Math.PI, 0).exists()).isFalse();
  }

  @Example
  void theEdgesOfTheGlobeBelongToAPixel() {
    Grid grid = Grid.parse("latlon-0.05");
    assertThat(grid.lonLat(0, 0)).isEqualTo(new LonLat(-179.975, 89.975));
    assertThat(grid.wholeLine(grid.pixel(0, 90).line())).isZero();
    assertThat(grid.wholeLine(grid.pixel(0, -90).line())).isEqualTo(3599);
    assertThat(grid.wholeCol(grid.pixel(180, 0).col())).isZero();
    assertThat(grid.wholeCol(grid.pixel(179.999, 0).col())).isEqualTo(7199);
    assertThat(grid.wholeCol(Double.NaN)).isEqualTo(-1);
  }

  private static LonLat assertReturns(FixedGrid grid, double line, double col) {
    LonLat ground = grid.lonLat(line, col);
    assertThat(ground.lonDeg()).isGreaterThanOrEqualTo(-180).isLessThan(180);
    Pixel back = grid.pixel(ground.lonDeg(), ground.latDeg());
    assertThat(back.line()).isCloseTo(line, within(PIXEL_TOLERANCE));
    assertThat(back.col()).isCloseTo(col, within(PIXEL_TOLERANCE));
    return ground;
  }

  private static void assertBulk(Grid grid, Grid other, double east, double north) {
    Window window =
        new Window(
            (int) ((1 - north) / 2 * grid.lines()), (int) ((1 + east) / 2 * grid.cols()), 3, 5);
    GridConversion conversion = new GridConversion(grid, other);
    double[] lons = new double[15];
    double[] lats = new double[15];
    double[] otherLines = new double[15];
    double[] otherCols = new double[15];
    grid.lonLat(window, lons, lats);
    conversion.convert(window, otherLines, otherCols);
    double[] lines = lons.clone();
    double[] cols = lats.clone();
    grid.pixel(lines, cols, lines, cols);
    double[] lonsAgain = lines.clone();
    double[] latsAgain = cols.clone();
    grid.lonLat(lonsAgain, latsAgain, lonsAgain, latsAgain);
    for (int i = 0; i < 15; i++) {
      int line = window.firstLine() + i / 5;
      int col = window.firstCol() + i % 5;
      assertThat(new LonLat(lons[i], lats[i])).isEqualTo(grid.lonLat(line, col));
      assertThat(new Pixel(otherLines[i], otherCols[i])).isEqualTo(conversion.convert(line, col));
      assertThat(new Pixel(lines[i], cols[i])).isEqualTo(grid.pixel(lons[i], lats[i]));
      assertThat(new LonLat(lonsAgain[i], latsAgain[i])).isEqualTo(grid.lonLat(lines[i], cols[i]));
    }
  }
}

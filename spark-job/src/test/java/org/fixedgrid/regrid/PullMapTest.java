package org.fixedgrid.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.junit.jupiter.api.Test;

/** The one approximation in resampling, at full resolution and where it is hardest. */
class PullMapTest {
  private static final FixedGrid SOURCE = FixedGrid.parse("fy4a-500m");

  @Provide
  Arbitrary<String> targets() {
    return Arbitraries.of(
        "fy4a-500m,definition=goes",
        "himawari-500m",
        "goes-west-2km",
        "latlon-0.005",
        "latlon-0.5");
  }

  @Provide
  Arbitrary<Double> radii() {
    // As fractions of the disk's radius: the limb, just inside it, and anywhere.
    return Arbitraries.oneOf(
        Arbitraries.of(0.99999, 0.999), Arbitraries.doubles().between(0, 0.99));
  }

  @Property(seed = "7", tries = 150)
  void everyPositionIsInTheExactPixelAndWithinAHundredthOfExact(
      @ForAll("targets") String name,
      @ForAll("radii") double radius,
      @ForAll @DoubleRange(min = 0, max = 6.28) double bearing) {
    Grid target = Grid.parse(name);
    LonLat middle =
        SOURCE.anglesLonLat(
            0.15185 * radius * Math.cos(bearing), 0.15135 * radius * Math.sin(bearing));
    Pixel centre = target.pixel(middle.lonDeg(), middle.latDeg());
    Assume.that(centre.exists());
    Window tile =
        new Window((int) centre.line() - 4, (int) centre.col() - 256, 8, 512)
            .intersection(target.window());

    // The promise is 0.01; the start of a run is rounded to 1/16384 beyond the tolerance.
    check(target, tile, PullMapBuilder.INTERPOLATION_TOLERANCE, 0.0051);
    check(target, tile, PullMapBuilder.SAME_PIXEL, 1);
  }

  @Test
  void betweenTheDefinitionsNearestCopiesAndHardlyWalks() {
    FixedGrid source = FixedGrid.parse("fy4a-4km");
    Grid target = Grid.parse("fy4a-4km,definition=goes");
    int[] runs =
        PullMapBuilder.build(
                new TileNavigation(source, target, null),
                target.tile(1, 1),
                PullMapBuilder.SAME_PIXEL)
            .runs();
    int copied = 0;
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      boolean copies = PullMap.step(runs[r + 4]) == 0 && PullMap.step(runs[r + 5]) == PullMap.ONE;
      copied += copies ? runs[r + 1] : 0;
    }

    // The definitions differ by at most 6 pixels here, so the offset changes a few times in a row.
    assertThat(copied).isGreaterThan(512 * 512 * 95 / 100);
  }

  private static void check(Grid target, Window tile, double tolerance, double allowed) {
    PullMap map = PullMapBuilder.build(new TileNavigation(SOURCE, target, null), tile, tolerance);
    Pixel[] positions = new Pixel[(int) tile.pixels()];
    int[] runs = map.runs();
    for (int r = 0; r < runs.length; r += PullMap.RUN_INTS) {
      for (int k = 0; k < runs[r + 1]; k++) {
        long line = PullMap.position(runs[r + 2], 0) + k * PullMap.step(runs[r + 4]);
        long col = PullMap.position(runs[r + 3], 0) + k * PullMap.step(runs[r + 5]);
        positions[runs[r] + k] = new Pixel((double) line / PullMap.ONE, (double) col / PullMap.ONE);
      }
    }
    double worst = 0;
    int wrongPixels = 0;
    for (int index = 0; index < positions.length; index++) {
      LonLat point =
          target.lonLat(
              Math.floorDiv(index, tile.width()) + tile.firstLine(),
              index % tile.width() + tile.firstCol());
      Pixel exact = SOURCE.pixel(point.lonDeg(), point.latDeg());
      Pixel used = positions[index];
      if (used == null || !exact.exists()) {
        wrongPixels += used == null && !exact.exists() ? 0 : 1;
        continue;
      }
      worst =
          Math.max(
              worst,
              Math.max(Math.abs(used.line() - exact.line()), Math.abs(used.col() - exact.col())));
      int line = (int) Math.round(exact.line());
      int col = (int) Math.round(exact.col());
      boolean right = Math.round(used.line()) == line && Math.round(used.col()) == col;
      boolean reached =
          map.reach().contains(line - 1, col - 1) && map.reach().contains(line + 1, col + 1);
      wrongPixels += right && reached ? 0 : 1;
    }
    assertThat(wrongPixels).isZero();
    assertThat(worst).isLessThanOrEqualTo(allowed);
  }
}

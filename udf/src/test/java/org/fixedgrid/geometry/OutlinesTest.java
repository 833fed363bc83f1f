package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounds that are too small lose data without a sign, so they are checked by brute force. */
class OutlinesTest {
  private static final int WINDOWS = Integer.getInteger("outlines.windows", 300);
  private static final int SAMPLES_A_SIDE = 24;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fy4a-2km",
        "goes-west-500m",
        "himawari-2km,lon=180",
        "msg-3km",
        "fixed,definition=goes,lon=-170,size=64,step_urad=5000",
        "latlon-0.05"
      })
  void boundsHoldAllGroundOfAWindow(String name) {
    Grid grid = Grid.parse(name);
    Random random = new Random(1);
    for (int i = 0; i < WINDOWS; i++) {
      Window window = window(grid, random);
      GeoBox box = grid.bounds(window).orElse(null);
      for (LonLat point : ground(grid, window)) {
        if (box == null || !holds(box, point)) {
          fail("%s of %s is outside %s", point, window, box);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fy4a-2km,definition=goes | fy4a-2km
          fy4a-4km                 | fy4b-500m
          goes-east-2km            | goes-west-2km
          himawari-2km             | goes-west-500m
          msg-3km                  | himawari-2km
          latlon-0.05              | himawari-2km
          latlon-0.02              | goes-west-500m
          latlon-2                 | mtg-1km
          fixed,definition=goes,lon=-170,size=64,step_urad=15000 | gk2a-2km
          """)
  void reachHoldsAllGroundOfAWindow(String fromName, String toName) {
    Grid from = Grid.parse(fromName);
    Grid to = Grid.parse(toName);
    GridConversion conversion = new GridConversion(from, to);
    Random random = new Random(2);
    int seen = 0;
    for (int i = 0; i < WINDOWS; i++) {
      Window window = window(from, random);
      Window reach = conversion.reach(window);
      for (LonLat point : ground(from, window)) {
        Pixel pixel = to.pixel(point.lonDeg(), point.latDeg());
        int line = to.wholeLine(pixel.line());
        int col = to.wholeCol(pixel.col());
        if (line >= 0 && col >= 0) {
          seen++;
          if (!reach.contains(line, col)) {
            fail("%s of %s is outside %s", pixel, window, reach);
          }
        }
      }
    }
    assertThat(seen).isGreaterThan(500);
  }

  @Test
  void boundsOfTheWholeDiskAreItsLimb() {
    Grid grid = Grid.parse("goes-west-2km");
    GeoBox box = grid.bounds(grid.window()).orElseThrow();
    // The limb as NOAA's full-disk files give it, to four decimals.
    assertThat(box.westDeg()).isCloseTo(-137 - 81.2995 + 360, within(5e-5));
    assertThat(box.eastDeg()).isCloseTo(-137 + 81.2995, within(5e-5));
    assertThat(box.northDeg()).isCloseTo(81.3282, within(5e-5));
  }

  @Test
  void boundsAndReachAreNotMuchTooLarge() {
    Grid grid = Grid.parse("fy4a-2km");
    assertThat(grid.bounds(grid.tile(0, 0))).isEmpty();
    GeoBox box = grid.bounds(new Window(2748, 2748, 10, 10)).orElseThrow();
    assertThat(box.westDeg()).isCloseTo(104.7, within(1e-12));
    assertThat(box.eastDeg()).isEqualTo(grid.lonLat(2757.5, 2757.5).lonDeg());

    Grid globe = Grid.parse("latlon-0.05");
    assertThat(new GridConversion(globe, grid).reach(globe.tile(15, 10)).isEmpty()).isTrue();
    Window reach =
        new GridConversion(Grid.parse("fy4a-2km,definition=goes"), grid).reach(grid.tile(4, 4));
    assertThat(reach.width()).isBetween(512, 640);
  }

  // Allows for rounding, which at the limb is magnified to its square root.
  private static boolean holds(GeoBox box, LonLat point) {
    double slack = 1e-5;
    double eastward = Trig.wrapDeg(point.lonDeg() - box.westDeg() - box.widthDeg() / 2);
    return Math.abs(eastward) <= box.widthDeg() / 2 + slack
        && point.latDeg() >= box.southDeg() - slack
        && point.latDeg() <= box.northDeg() + slack;
  }

  /** From one pixel to the whole grid, slivers too; on a fixed grid half lie on the limb. */
  private static Window window(Grid grid, Random random) {
    int height = (int) Math.pow(2 * grid.lines(), random.nextDouble());
    int width = (int) Math.pow(2 * grid.cols(), random.nextDouble());
    int line = random.nextInt(grid.lines());
    int col = random.nextInt(grid.cols());
    if (grid instanceof FixedGrid fixed && random.nextBoolean()) {
      double turn = random.nextInt(4) == 0 ? random.nextInt(4) / 4.0 : random.nextDouble();
      line = fixed.wholeLine(fixed.lattice().line(0.1513 * Math.sin(2 * Math.PI * turn)));
      col = fixed.wholeCol(fixed.lattice().col(0.1518 * Math.cos(2 * Math.PI * turn)));
    }
    return new Window(line - random.nextInt(height), col - random.nextInt(width), height, width)
        .intersection(grid.window());
  }

  /** A lattice out to the pixels' edges, and the limb wherever it passes between two nodes. */
  private static List<LonLat> ground(Grid grid, Window window) {
    List<LonLat> points = new ArrayList<>();
    double down = (double) window.height() / SAMPLES_A_SIDE;
    double across = (double) window.width() / SAMPLES_A_SIDE;
    for (int i = 0; i <= SAMPLES_A_SIDE; i++) {
      for (int j = 0; j <= SAMPLES_A_SIDE; j++) {
        Pixel node =
            new Pixel(window.firstLine() - 0.5 + i * down, window.firstCol() - 0.5 + j * across);
        points.add(grid.lonLat(node.line(), node.col()));
        if (i > 0) {
          points.add(limb(grid, node, new Pixel(node.line() - down, node.col())));
        }
        if (j > 0) {
          points.add(limb(grid, node, new Pixel(node.line(), node.col() - across)));
        }
      }
    }
    return points.stream().filter(LonLat::exists).toList();
  }

  private static LonLat limb(Grid grid, Pixel one, Pixel other) {
    if (!(grid instanceof FixedGrid fixed)
        || fixed.onEarth(one.line(), one.col()) == fixed.onEarth(other.line(), other.col())) {
      return new LonLat(Double.NaN, Double.NaN);
    }
    Pixel inside = fixed.onEarth(one.line(), one.col()) ? one : other;
    Pixel outside = inside.equals(one) ? other : one;
    for (int i = 0; i < 30; i++) {
      Pixel half =
          new Pixel((inside.line() + outside.line()) / 2, (inside.col() + outside.col()) / 2);
      if (fixed.onEarth(half.line(), half.col())) {
        inside = half;
      } else {
        outside = half;
      }
    }
    return grid.lonLat(inside.line(), inside.col());
  }
}

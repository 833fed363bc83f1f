package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Band 13 of GOES-19 and GOES-18 in one night scan, scored as docs/explanation/corrections.md
 * describes.
 */
@Tag("long")
class RealLimbTest {
  private static final String GRID = "latlon-0.05";

  /** What GOES-19 reads colder at equal angles. */
  private static final double BIAS_K = 0.2;

  private record Seen(double kelvin, double zenithDeg) {}

  private record Cell(LonLat ground, Seen east, Seen west) {
    double differenceK() {
      return east.kelvin - west.kelvin;
    }

    double gapDeg() {
      return east.zenithDeg - west.zenithDeg;
    }

    /** One of three gaps in zenith by three temperatures, or -1. */
    int group() {
      double meanK = (east.kelvin + west.kelvin) / 2;
      return gapDeg() < 2 || gapDeg() >= 30
          ? -1
          : 3 * (meanK > 275 ? 0 : meanK > 250 ? 1 : 2) + (int) (gapDeg() / 10);
    }
  }

  @TempDir private static Path folder;
  private static Map<LonLat, Cell> plain;

  private static Path harmonise(String satellite, Object... options) throws IOException {
    Path out = folder.resolve(satellite + options.length);
    try (Stream<Path> files = Files.list(Shared.file("real/pair"))) {
      Path file =
          files.filter(each -> each.toString().contains(satellite)).findFirst().orElseThrow();
      Cli.ok(
          Stream.concat(
                  Stream.of(
                      "harmonise",
                      file,
                      "--to",
                      GRID,
                      "--resampling",
                      "average",
                      "--bbox=-140,10,-85,60",
                      "--out",
                      out),
                  Stream.of(options))
              .toArray());
    }
    return out;
  }

  @BeforeAll
  static void placeTheClouds() throws IOException {
    plain =
        cells(
            harmonise("G19", "--cloud-height", "estimate"),
            harmonise("G18", "--cloud-height", "estimate"));
  }

  private static List<TileRow> rows(Path dataset) throws IOException {
    DatasetFolder open = DatasetFolder.open(LocalFiles.STORAGE, dataset.toString());
    return open.tiles(open.read(TestSpark.sql())).collect();
  }

  private static LonLat ground(Grid grid, TileRow row, int pixel) {
    Window window = row.raster().window();
    int line = window.firstLine() + pixel / window.width();
    return grid.lonLat(line, window.firstCol() + pixel % window.width());
  }

  /**
   * Each satellite goes through a reconcile of its own, and is kept where the other may see too.
   */
  private static Map<LonLat, Seen> seen(Path dataset, Object... options) throws IOException {
    Results results = new Results(Files.createTempDirectory(folder, "mosaic"));
    Cli.ok(
        Stream.concat(Stream.of("reconcile", dataset, "--out", results.root()), Stream.of(options))
            .toArray());
    Map<LonLat, Seen> seen = new HashMap<>();
    Grid grid = Grid.parse(GRID);
    for (TileRow row : results.mosaic()) {
      float[] kelvins = row.raster().values();
      float[] zeniths = row.layers().get(1).values();
      IntStream.range(0, kelvins.length)
          .filter(i -> zeniths[i] < 75)
          .forEach(i -> seen.put(ground(grid, row, i), new Seen(kelvins[i], zeniths[i])));
    }
    return seen;
  }

  private static Map<LonLat, Cell> cells(Path east, Path west, Object... options)
      throws IOException {
    Map<LonLat, Seen> ofWest = seen(west, options);
    return seen(east, options).entrySet().stream()
        .filter(each -> ofWest.containsKey(each.getKey()))
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                each -> new Cell(each.getKey(), each.getValue(), ofWest.get(each.getKey()))));
  }

  private static List<Cell> corrected(Predicate<LonLat> where, Object... options)
      throws IOException {
    return cells(folder.resolve("G192"), folder.resolve("G182"), options).values().stream()
        .filter(cell -> where.test(cell.ground))
        .toList();
  }

  /** The cells are classed as they were before any correction. */
  private static double scoreK(Collection<Cell> cells) {
    Map<Integer, Double> means =
        cells.stream()
            .collect(
                Collectors.groupingBy(
                    cell -> plain.get(cell.ground).group(),
                    Collectors.averagingDouble(cell -> cell.differenceK() + BIAS_K)));
    means.remove(-1);

    assertThat(means).hasSize(9);
    return rms(means.values().stream().mapToDouble(mean -> mean));
  }

  private static double rms(DoubleStream values) {
    return Math.sqrt(values.map(value -> value * value).average().orElseThrow());
  }

  /** A fit needs two days, so the part of the ground that it may see is given on both. */
  private static List<Cell> heldOut(Predicate<LonLat> fitted) throws IOException {
    Grid grid = Grid.parse(GRID);
    List<TileRow> part = new ArrayList<>();
    for (TileRow row :
        ListUtils.union(rows(folder.resolve("G192")), rows(folder.resolve("G182")))) {
      float[] kelvins = row.raster().values();
      IntStream.range(0, kelvins.length)
          .filter(i -> !fitted.test(ground(grid, row, i)))
          .forEach(i -> kelvins[i] = Float.NaN);
      Raster raster = Raster.ofValues(GRID, row.raster().window(), row.raster().packing(), kelvins);
      TileLabel own = row.label();
      for (Duration earlier : List.of(Duration.ZERO, Duration.ofDays(1))) {
        part.add(
            new TileRow(
                new TileLabel(
                    own.platform(),
                    own.instrument(),
                    own.sector(),
                    own.band(),
                    own.channel(),
                    own.kind(),
                    own.units(),
                    null,
                    own.time().minus(earlier),
                    own.tileTime().minus(earlier),
                    own.source(),
                    own.sourceGrid(),
                    own.tileY(),
                    own.tileX(),
                    own.bbox()),
                raster,
                List.of()));
      }
    }
    Path work = Files.createTempDirectory(folder, "fit");
    Made.write(
        work.resolve("in"),
        Layout.TILES,
        Map.of("to", GRID),
        TestSpark.context().parallelize(part, 2),
        List.of(part.get(0).label().time()));
    Cli.ok("reconcile", work.resolve("in"), "--limb", "fit", "--out", work.resolve("out"));
    return corrected(fitted.negate(), "--corrections", work.resolve("out"));
  }

  // The expected figures are from an independent analysis with NumPy, to the digits that it gives.
  @Test
  void cloudHeightsHalveTheDisagreementAtEqualAngles() throws IOException {
    Collection<Cell> flat = cells(harmonise("G19"), harmonise("G18")).values();

    assertThat(rms(flat.stream().mapToDouble(Cell::differenceK))).isCloseTo(6.40, within(0.05));
    assertThat(rms(plain.values().stream().mapToDouble(Cell::differenceK)))
        .isCloseTo(4.56, within(0.05));
    assertThat(atEqualAnglesK(plain.values()) / atEqualAnglesK(flat))
        .isCloseTo(2.59 / 5.02, within(0.05));
  }

  private static double atEqualAnglesK(Collection<Cell> cells) {
    return rms(
        cells.stream().filter(cell -> Math.abs(cell.gapDeg()) < 2).mapToDouble(Cell::differenceK));
  }

  @Test
  void theTableLeavesMostOfTheLimb() throws IOException {
    assertThat(scoreK(plain.values())).isCloseTo(4.88, within(0.05));
    assertThat(scoreK(corrected(ground -> true, "--limb", "table"))).isCloseTo(4.36, within(0.05));
  }

  @Test
  void aFitOnHalfOfTheSquaresHoldsOnTheOthers() throws IOException {
    Predicate<LonLat> black =
        at -> (Math.floor(at.lonDeg() / 3) + Math.floor(at.latDeg() / 3)) % 2 == 0;

    assertThat(scoreK(ListUtils.union(heldOut(black), heldOut(black.negate())))).isLessThan(1.2);
  }

  @Test
  void aFitOnOneClimateStillHelpsInAnother() throws IOException {
    double middleDeg =
        new Median().evaluate(plain.keySet().stream().mapToDouble(LonLat::latDeg).toArray());
    Predicate<LonLat> north = at -> at.latDeg() > middleDeg;

    assertThat(scoreK(ListUtils.union(heldOut(north), heldOut(north.negate()))))
        .isLessThan(scoreK(plain.values()));
  }
}

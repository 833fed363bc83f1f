package org.fixedgrid.regrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.place.Placing;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole disks against brute force: every target pixel, by the point-by-point navigation that is
 * checked against PROJ. The disk is noise with holes, in ten segments, and crosses 180°.
 */
class ResamplingTest {
  private static final FixedGrid SOURCE = Archives.COARSE_HIMAWARI;
  private static final PixelShift SHIFT = new PixelShift(3.3, -1.6);

  private static List<Path> noiseFiles;
  private static Scene noise;
  private static Scene smooth;
  private static float[][] pixels;

  @BeforeAll
  static void writeDisks(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    noiseFiles =
        SyntheticHsd.write(
            folder,
            Archives.disk(
                "2024-01-15T00:00:00Z",
                (lon, lat) ->
                    random.nextInt(20) == 0 ? Double.NaN : 220 + 80 * random.nextDouble()));
    noise = Archives.scene(noiseFiles);
    smooth = Archives.scene(Archives.himawari(folder, "2024-01-15T00:10:00Z"));
    pixels = new float[SOURCE.lines()][SOURCE.cols()];
    try (Sources sources = new Sources(LocalFiles.STORAGE);
        SourceRows rows = new SourceRows(sources, noise, Formats.opener(ReadOptions.DEFAULT))) {
      rows.hold(0, SOURCE.lines());
      for (int line = 0; line < SOURCE.lines(); line++) {
        for (int col = 0; col < SOURCE.cols(); col++) {
          pixels[line][col] = rows.value(line, col);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "goes",
        "cgms",
        "latlon-0.25",
        "latlon-3",
        "goes-west-10km,tile=100",
        "msg-3km,size=372,step_urad=838,lon=41.5"
      })
  void nearestPicksTheExactPixel(String to) {
    Image image = regrid(noise, to, Resampling.NEAREST, Precision.FLOAT32, null, 1);

    image.forEachPixel((line, col, at) -> nearest(at), 0);
    assertThat(image.valid()).isGreaterThan(500);
  }

  @ParameterizedTest
  @ValueSource(strings = {"goes", "latlon-0.25", "goes-west-10km,tile=100"})
  void bilinearWeighsTheValidNeighbours(String to) {
    Image image = regrid(noise, to, Resampling.BILINEAR, Precision.FLOAT32, null, 1);

    // Positions are within 0.005 pixel on each axis, and neighbours differ by up to 80 K. Where
    // three of the four are missing, weights are scaled up by as much as 4.
    image.forEachPixel((line, col, at) -> bilinear(at), 2 * 0.005 * 80 * 4);
  }

  @Test
  void bilinearRecoversASmoothFieldWithoutSeams() {
    Image image =
        regrid(
            smooth,
            "latlon-0.25",
            Resampling.BILINEAR,
            Precision.PACKED,
            GeoBox.parse("100,-45,-175,45"),
            1);

    int compared = 0;
    for (int line = 0; line < image.grid.lines(); line++) {
      for (int col = 0; col < image.grid.cols(); col++) {
        LonLat point = image.grid.lonLat(line, col);
        boolean inBox =
            Math.abs(point.latDeg()) < 45 && (point.lonDeg() > 100 || point.lonDeg() < -175);
        float value = image.values[line][col];
        assertThat(Float.isNaN(value)).isEqualTo(!inBox);
        if (inBox) {
          // Half a count of the file, 0.04 K at the coldest, and packing. Nearest is off by 0.2 K.
          assertThat((double) value)
              .isCloseTo(Archives.kelvin(point.lonDeg(), point.latDeg()), within(0.05));
          compared++;
        }
      }
    }
    assertThat(compared).isEqualTo(360 * 340);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "latlon-1",
        "latlon-0.25",
        "goes",
        "goes-west-10km,size=200,step_urad=1530,tile=32"
      })
  void averageIsTheMeanOfThePixelsThatFallInACell(String to) {
    Image image = regrid(noise, to, Resampling.AVERAGE, Precision.FLOAT32, null, 1);

    // Rounding to float32 at 300 K.
    image.forEachPixel(means(image, ResamplingTest::nearest, ResamplingTest::nearest), 2e-5);
  }

  /**
   * Of the values at the source's pixels, in each cell; a cell that has none asks at its centre.
   */
  private static Expectation means(
      Image image, ToDoubleFunction<Pixel> value, ToDoubleFunction<Pixel> otherwise) {
    Map<List<Long>, List<Double>> fallen = new HashMap<>();
    for (int line = 0; line < SOURCE.lines(); line++) {
      for (int col = 0; col < SOURCE.cols(); col++) {
        LonLat point = SOURCE.lonLat(line, col);
        Pixel cell = image.grid.pixel(point.lonDeg(), point.latDeg());
        if (cell.exists()) {
          fallen
              .computeIfAbsent(
                  List.of(Math.round(cell.line()), Math.round(cell.col())), k -> new ArrayList<>())
              .add(value.applyAsDouble(new Pixel(line, col)));
        }
      }
    }
    return (line, col, at) -> {
      List<Double> values = fallen.get(List.of((long) line, (long) col));
      if (values == null || !image.grid.lonLat(line, col).exists()) {
        return otherwise.applyAsDouble(at);
      }
      return values.stream()
          .mapToDouble(v -> v)
          .filter(v -> !Double.isNaN(v))
          .average()
          .orElse(Double.NaN);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"cgms", "goes", "latlon-0.5"})
  void aShiftIsTakenOffThePositionBeforeNearestRoundsIt(String to) {
    Image image = regrid(noise, shifted(to, Resampling.NEAREST, SHIFT), 3);

    // Positions are within 0.005 pixel, so that near a pixel's border either side will do.
    image.forEachPixel(
        (line, col, at) ->
            Stream.of(-0.0051, 0.0051)
                .flatMap(
                    down ->
                        Stream.of(-0.0051, 0.0051)
                            .map(across -> new Pixel(at.line() + down, at.col() + across)))
                .map(near -> nearest(inImage(near)))
                .filter(value -> value.equals((double) image.values[line][col]))
                .findAny()
                .orElse(nearest(inImage(at))),
        0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"BILINEAR", "AVERAGE"})
  void aFractionOfAPixelIsInterpolatedOnTheScenesOwnGrid(Resampling method) {
    // As for any bilinear resampling.
    regrid(noise, shifted("cgms", method, SHIFT), 3)
        .forEachPixel((line, col, at) -> bilinear(inImage(at)), 2 * 0.005 * 80 * 4);
  }

  @Test
  void aShiftedAverageWeighsPixelsByTheirOverlap() {
    Image image = regrid(noise, shifted("latlon-1", Resampling.AVERAGE, SHIFT), 3);

    // The shift is kept to 3e-5 pixel. A cell without a pixel takes the nearest of its own.
    image.forEachPixel(
        means(image, at -> bilinear(inImage(at)), at -> nearest(inImage(at))), 2 * 3e-5 * 80 * 4);
  }

  @Test
  void scenesWithDifferentShiftsShareOneNavigation() {
    Window tile = Grid.parse("latlon-1").tile(0, 0);
    List<TileKernel.Maps> maps =
        Stream.of(SHIFT, new PixelShift(-0.2, 0.1))
            .map(
                shift ->
                    new TileKernel(
                        noise, shifted("latlon-1", Resampling.AVERAGE, shift), null, null))
            .map(kernel -> kernel.maps(tile))
            .toList();

    assertThat(maps.get(0).cells()).isNotNull().isSameAs(maps.get(1).cells());
  }

  private static Pixel inImage(Pixel onGrid) {
    return new Pixel(onGrid.line() - SHIFT.lines(), onGrid.col() - SHIFT.cols());
  }

  private static Regridding shifted(String to, Resampling resampling, PixelShift pixels) {
    ScanShift shift =
        new ScanShift(
            ScanShift.Method.MEASURED,
            pixels.lines() * SOURCE.lattice().lineStepUrad(),
            pixels.cols() * SOURCE.lattice().colStepUrad(),
            1,
            "");
    SceneShifts shifts =
        new SceneShifts(
            new org.apache.hadoop.fs.Path("unused"), Map.of(SceneShifts.Key.of(noise), shift));
    return new Regridding(
        Target.parse(to), resampling, Precision.FLOAT32, null, Placing.NONE.with(shifts));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NEAREST", "BILINEAR", "AVERAGE"})
  void splittingASceneChangesNothing(String method) {
    Resampling resampling = Resampling.valueOf(method);

    float[][] whole = regrid(noise, "latlon-0.5", resampling, Precision.PACKED, null, 1).values;

    regrid(noise, "latlon-0.5", resampling, Precision.PACKED, null, 7)
        .forEachPixel((line, col, at) -> whole[line][col], 0);
  }

  @Test
  void packingCostsAtMostFiveMillikelvin() {
    regrid(noise, "goes", Resampling.NEAREST, Precision.PACKED, null, 1)
        .forEachPixel((line, col, at) -> nearest(at), 0.005);
  }

  @Test
  void aSceneOnItsOwnGridIsUnchangedByAnyMethod() {
    regrid(noise, "cgms", Resampling.BILINEAR, Precision.FLOAT32, null, 1)
        .forEachPixel((line, col, at) -> pixels[line][col], 0);
  }

  @Test
  void aMissingSegmentIsAGapAndNothingElseMoves() throws IOException {
    List<Path> files = new ArrayList<>(noiseFiles);
    files.remove(3);
    files.remove(0);

    regrid(Archives.scene(files), "goes", Resampling.NEAREST, Precision.FLOAT32, null, 1)
        .forEachPixel(
            (line, col, at) ->
                List.of(0L, 3L).contains(Math.round(at.line()) / 55) ? Double.NaN : nearest(at),
            0);
  }

  @Test
  void rowsCanBeReadAgainAfterGoingNorth() {
    try (Sources sources = new Sources(LocalFiles.STORAGE);
        SourceRows rows = new SourceRows(sources, noise, Formats.opener(ReadOptions.DEFAULT))) {
      rows.hold(400, 410);
      rows.hold(100, 101);

      for (int col = 0; col < SOURCE.cols(); col++) {
        assertThat(rows.value(100, col)).isEqualTo((Float) pixels[100][col]);
      }
    }
  }

  private static double source(long line, long col) {
    return SOURCE.window().contains((int) line, (int) col)
        ? pixels[(int) line][(int) col]
        : Double.NaN;
  }

  private static double nearest(Pixel at) {
    return at.exists() ? source(Math.round(at.line()), Math.round(at.col())) : Double.NaN;
  }

  private static double bilinear(Pixel at) {
    if (Double.isNaN(nearest(at))) {
      return Double.NaN;
    }
    double sum = 0;
    double weights = 0;
    for (long line = (long) Math.floor(at.line()); line <= at.line() + 1; line++) {
      for (long col = (long) Math.floor(at.col()); col <= at.col() + 1; col++) {
        if (!Double.isNaN(source(line, col))) {
          double weight = (1 - Math.abs(line - at.line())) * (1 - Math.abs(col - at.col()));
          sum += weight * source(line, col);
          weights += weight;
        }
      }
    }
    return sum / weights;
  }

  private static Image regrid(
      Scene scene, String to, Resampling resampling, Precision precision, GeoBox box, int shares) {
    return regrid(
        scene, new Regridding(Target.parse(to), resampling, precision, box, Placing.NONE), shares);
  }

  private static Image regrid(Scene scene, Regridding regridding, int shares) {
    Image image = new Image(regridding.target().gridFor(scene.grid()));
    for (int share = 0; share < shares; share++) {
      try (Sources sources = new Sources(LocalFiles.STORAGE);
          SceneTiles tiles =
              new SceneTiles(
                  sources,
                  scene,
                  Formats.opener(ReadOptions.DEFAULT),
                  regridding,
                  TileChoice.share(share, shares))) {
        tiles.forEachRemaining(image::add);
      }
    }
    return image;
  }

  private interface Expectation {
    double at(int line, int col, Pixel inSource);
  }

  private static final class Image {
    final Grid grid;
    final float[][] values;
    final Set<List<Integer>> tiles = new HashSet<>();

    Image(Grid grid) {
      this.grid = grid;
      values = new float[grid.lines()][grid.cols()];
      Arrays.stream(values).forEach(row -> Arrays.fill(row, Float.NaN));
    }

    void add(Tile tile) {
      assertThat(tiles.add(List.of(tile.tileY(), tile.tileX()))).as("made once").isTrue();
      var window = tile.raster().window();
      assertThat(window).isEqualTo(grid.tile(tile.tileY(), tile.tileX()));
      float[] data = tile.raster().values();
      for (int i = 0; i < window.height(); i++) {
        System.arraycopy(
            data,
            i * window.width(),
            values[window.firstLine() + i],
            window.firstCol(),
            window.width());
      }
    }

    long valid() {
      long count = 0;
      for (float[] row : values) {
        for (float value : row) {
          count += Float.isNaN(value) ? 0 : 1;
        }
      }
      return count;
    }

    void forEachPixel(Expectation expectation, double tolerance) {
      for (int line = 0; line < grid.lines(); line++) {
        for (int col = 0; col < grid.cols(); col++) {
          LonLat point = grid.lonLat(line, col);
          double expected = expectation.at(line, col, SOURCE.pixel(point.lonDeg(), point.latDeg()));
          float actual = values[line][col];
          if (Double.isNaN(expected)
              ? !Float.isNaN(actual)
              : !(Math.abs(actual - expected) <= tolerance)) {
            throw new AssertionError(
                "Line " + line + ", column " + col + " is " + actual + ", not " + expected);
          }
        }
      }
    }
  }
}

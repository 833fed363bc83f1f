package org.fixedgrid.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.place.Placing;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Precision;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.regrid.Resampling;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeScan;
import org.fixedgrid.testing.MadeScan.Pixels;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clouds against the point-by-point parallax, which is checked against worked values. */
class CloudPlacingTest {
  private static final String NOON = "2024-01-15T12:00:00Z";
  private static final FixedGrid GRID = FixedGrid.parse("goes-east-2km");

  /** Near 40°N 105°W, where 10 km of height are 4 pixels, and across a corner of four tiles. */
  private static final Window REGION = new Window(980, 1500, 80, 80);

  private static final String OWN_GRID = "goes";
  private static final double CLEAR = Double.NaN;

  @TempDir Path folder;
  private int files;

  private record Cell(int line, int col) {}

  @ParameterizedTest
  @ValueSource(strings = {OWN_GRID, "cgms", "latlon-0.02"})
  void theHighestCloudWinsAndWhatItHidStaysMissing(String to) throws IOException {
    // Seen from the south-east, the high one covers part of the low one once both are moved.
    Window high = new Window(1000, 1520, 20, 20);
    Window low = new Window(1020, 1520, 25, 30);
    Pixels heights = (i, j) -> high.contains(i, j) ? 14_000 : low.contains(i, j) ? 2500 : CLEAR;
    Map<Cell, Float> placed = place(numbered(), heights(heights), to, Resampling.NEAREST);

    Grid target = Target.parse(to).gridFor(GRID);
    Map<String, Integer> counts = new HashMap<>();
    for (Cell cell : place(numbered(), null, to, Resampling.NEAREST).keySet()) {
      LonLat ground = target.lonLat(cell.line, cell.col);
      List<Pixel> seen = List.of(seen(ground, 14_000), seen(ground, 2500), seen(ground, 0));
      // The cached navigation is good to 0.005 pixel, and the lean to 0.002.
      if (seen.stream().anyMatch(at -> isNearEdge(at.line()) || isNearEdge(at.col()))) {
        continue;
      }
      boolean underHigh = contains(high, seen.get(0));
      boolean underLow = contains(low, seen.get(1));
      boolean hidden = contains(high, seen.get(2)) || contains(low, seen.get(2));
      Pixel source = seen.get(underHigh ? 0 : underLow ? 1 : 2);
      boolean missing = hidden && !underHigh && !underLow;
      assertThat(placed.get(cell)).as("%s", cell).isEqualTo(missing ? null : number(source));
      counts.merge(underHigh && underLow ? "both" : missing ? "hole" : "one", 1, Integer::sum);
    }
    assertThat(counts.get("both")).isGreaterThan(30);
    assertThat(counts.get("hole")).isGreaterThan(30);
  }

  @ParameterizedTest
  @EnumSource
  void aRollingDeckHasNoCracks(Resampling method) throws IOException {
    // On pixels five times as wide, in km: steps of up to 2.4 km, which are a pixel of the band.
    Pixels km = (i, j) -> 8 + 4 * Math.sin(0.6 * i) * Math.cos(0.5 * j);
    FixedGrid coarse = FixedGrid.parse("goes-east-10km");
    Scene heights = scene(coarse, new Window(190, 295, 30, 30), "CTH", "km", km);

    Map<Cell, Float> placed = place(numbered(), heights, "latlon-0.04", method);

    Grid target = Grid.parse("latlon-0.04");
    Window inner = new Window(REGION.firstLine() + 8, REGION.firstCol() + 8, 70, 70);
    assertThat(place(numbered(), null, "latlon-0.04", method).keySet())
        .filteredOn(cell -> contains(inner, seen(target.lonLat(cell.line, cell.col), 0)))
        .hasSizeGreaterThan(1000)
        .allMatch(placed::containsKey);
  }

  @ParameterizedTest
  @EnumSource
  void clearSkyAndStraysStayWhereTheyWere(Resampling method) throws IOException {
    double[] none = {CLEAR, 0, -999, 65_535, 288_000, Double.POSITIVE_INFINITY};
    Scene heights = heights((i, j) -> none[(i + j) % none.length]);

    assertThat(place(numbered(), heights, "latlon-0.05", method))
        .isEqualTo(place(numbered(), null, "latlon-0.05", method));
  }

  @ParameterizedTest
  @EnumSource
  void anEstimateIsTheLapseRuleAndLeavesTheSceneForOtherTiles(Resampling method)
      throws IOException {
    Scene window = scene(GRID, REGION, "C13", "K", (i, j) -> 288.15 - 6.5 * 12);
    Scene columns = scene(GRID, REGION, "column", "1", (i, j) -> j);

    Map<Cell, Float> placed = place(columns, window, "estimate", "latlon-0.1", method, 1);

    Grid target = Grid.parse("latlon-0.1");
    Window inner = new Window(REGION.firstLine() + 3, REGION.firstCol() + 3, 74, 74);
    Predicate<Cell> inside =
        cell -> contains(inner, seen(target.lonLat(cell.line, cell.col), 12e3));
    double[] errors =
        placed.keySet().stream()
            .filter(inside)
            .mapToDouble(
                cell -> placed.get(cell) - seen(target.lonLat(cell.line, cell.col), 12e3).col())
            .toArray();
    assertThat(errors).hasSizeGreaterThan(200);
    // Half a pixel of rounding, twice for an average; uncorrected, all would be 2.5 pixels off.
    assertThat(errors)
        .containsOnly(new double[] {0}, within(method == Resampling.BILINEAR ? 0.01 : 1));
  }

  @ParameterizedTest
  @EnumSource
  void neitherTilesNorSharesNorFilesShow(Resampling method) throws IOException {
    Random random = new Random(1);
    double[] noise = random.doubles(1 << 13, -4000, 16_000).toArray();
    Pixels heights = (i, j) -> noise[(i * 83 + j) % noise.length];
    Scene band = scene(GRID, REGION, "number", "1", (i, j) -> (i + 2 * j) % 7);
    Window north = new Window(REGION.firstLine(), REGION.firstCol(), 33, REGION.width());
    Window south = Window.between(north.endLine(), 1500, REGION.endLine(), REGION.endCol());
    Scene halves =
        Archives.scene(
            List.of(
                write(GRID, north, "CTH", "m", heights), write(GRID, south, "CTH", "m", heights)));

    Map<Cell, Float> whole = place(band, heights(heights), "CTH", "latlon-0.05", method, 1);
    Map<Cell, Float> shared = place(band, halves, "CTH", "latlon-0.05", method, 2);
    Map<Cell, Float> tiled = place(band, halves, "CTH", "latlon-0.05,tile=24", method, 3);

    assertThat(shared).hasSizeGreaterThan(1000).isEqualTo(whole);
    // Other tiles round the navigation otherwise, by 0.005 pixel at each of a vertical's 8 edges.
    assertThat(whole.keySet())
        .filteredOn(cell -> Math.abs(whole.get(cell) - tiled.getOrDefault(cell, -9f)) > 0.1)
        .hasSizeLessThan(whole.size() / 25);
    assertThat(tiled.size()).isCloseTo(whole.size(), within(whole.size() / 200));
  }

  @Test
  void cloudsLeaveTheSceneForTilesThatItDoesNotTouch() throws IOException {
    Window endingAtTile = new Window(1004, 1516, 20, 20);
    Scene deck = scene(GRID, endingAtTile, "CTH", "m", (i, j) -> 15_000);

    Map<Cell, Float> placed = place(deck, deck, OWN_GRID, Resampling.NEAREST);

    assertThat(placed).hasSize(400).containsKey(new Cell(1025, 1537));
  }

  @ParameterizedTest
  @EnumSource
  void aCloudOverAPlateauMovesOnceAndBothFollowTheNavigation(Resampling method) throws IOException {
    Path model =
        new Fixture()
            .add("lon", "lon", new double[] {-115, -95}, "units", "degrees_east")
            .add("lat", "lat", new double[] {30, 50}, "units", "degrees_north")
            .add("z", "lat lon", new short[][] {{5000, 5000}, {5000, 5000}}, "units", "m")
            .classic(folder.resolve("plateau.nc"));
    Scene columns = scene(GRID, REGION, "column", "1", (i, j) -> j);
    // In the south, the product takes the plateau for a cloud below its surface.
    Scene heights = heights((i, j) -> i < 1010 ? 13_000 : i < 1035 ? CLEAR : 3000);
    double eastCols = 1.7;
    ScanShift shift =
        new ScanShift(ScanShift.Method.MEASURED, 0, eastCols * GRID.lattice().colStepUrad(), 1, "");
    Placing all =
        new Placing(
            new Placing.Given(model.toString(), null, null).read(LocalFiles.STORAGE).terrain(),
            CloudHeight.parse("CTH"),
            new SceneShifts(
                new org.apache.hadoop.fs.Path("unused"),
                Map.of(SceneShifts.Key.of(columns), shift)));

    Map<Cell, Float> placed = place(columns.withHeights(heights), all, "latlon-0.1", method, 1);

    Grid target = Grid.parse("latlon-0.1");
    for (int line : new int[] {990, 1022, 1048}) {
      double heightM = line < 1010 ? 13_000 : 5000;
      Window strip = new Window(line - 5, REGION.firstCol() + 10, 10, 60);
      DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
      placed.forEach(
          (cell, col) -> {
            Pixel seen = seen(target.lonLat(cell.line, cell.col), heightM);
            if (contains(strip, seen)) {
              errors.accept(col + eastCols - seen.col());
            }
          });
      assertThat(errors.getCount()).isGreaterThan(30);
      // Rounding of 0.3 pixel averages out to a third of this; the plateau's own shift is 1 pixel.
      assertThat(errors.getAverage()).as("line %d", line).isCloseTo(0, within(0.15));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cgms", "goes"})
  @Tag("long")
  void aDeckOverTheWholeDiskIsRightInEveryQuadrantAndUpToTheLimb(String definition)
      throws IOException {
    FixedGrid disk =
        FixedGrid.parse("himawari-2km,size=200,step_urad=1540,definition=" + definition);
    Scene deck = scene(disk, disk.window(), "CTH", "m", (i, j) -> 20_000);
    Scene ramp = scene(disk, disk.window(), "ramp", "1", (i, j) -> i + j);

    Map<Cell, Float> placed = place(ramp, deck, definition, Resampling.BILINEAR);

    int compared = 0;
    for (Cell cell : placed.keySet()) {
      LonLat ground = disk.lonLat(cell.line, cell.col);
      if (Math.hypot(cell.line - 99.5, cell.col - 99.5) < 96) {
        LonLat seen = disk.viewpoint().apparent(ground.lonDeg(), ground.latDeg(), 20_000);
        Pixel at = disk.pixel(seen.lonDeg(), seen.latDeg());
        // Twice the 0.005 pixel of the cached navigation; the shift is up to 0.3 pixel.
        assertThat((double) placed.get(cell)).isCloseTo(at.line() + at.col(), within(0.01));
        compared++;
      }
    }
    assertThat(compared).isCloseTo((int) (Math.PI * 96 * 96), within(60));
  }

  @Test
  void classesAreNeverMixed() throws IOException {
    int[][] classes = new int[REGION.height()][REGION.width()];
    for (int i = 0; i < REGION.pixels(); i++) {
      classes[i / REGION.width()][i % REGION.width()] = i % 3 * 4;
    }
    MadeScan scan = new MadeScan("GOES-16", NOON, GRID, REGION);
    scan.fixture()
        .add("type", "y x", classes, "grid_mapping", "crs", "flag_values", new int[] {0, 4, 8})
        .set("type", "flag_meanings", "water ice mixed");
    Scene types = Archives.scene(List.of(scan.write(folder.resolve("type.nc"))));

    assertThat(place(types, heights((i, j) -> 7777), "cgms", Resampling.BILINEAR).values())
        .containsOnly(0f, 4f, 8f);
  }

  /** The values are those of scripts/checks/cloud_height.py, from NumPy and PROJ. */
  @Test
  void realTemperaturesMoveByRealHeights() throws IOException {
    String name = "FY4A-_AGRI--_N_REGC_1047E_L2-_%s-_MULT_NOM_20221214135336_20221214135753_4000M";
    Scene kelvin =
        Archives.scene(List.of(Shared.file("real/agri/" + name.formatted("CTT") + "_V0001.NC")));
    Scene heights =
        Archives.scene(List.of(Shared.file("real/climate/" + name.formatted("CTH") + "_V0001.NC")));

    Map<Cell, Float> placed = place(kelvin, heights, "latlon-0.25", Resampling.NEAREST);

    Grid grid = Grid.parse("latlon-0.25");
    double[][] lonLatKelvin = {
      // Uncorrected, the first three are over 15 K warmer, the next missing, and the last valid.
      {65.875, 8.625, 234.69315}, {127.875, 16.375, 224.10701}, {174.125, 50.125, 210.51852},
      {64.125, 26.875, 282.39798}, {59.125, 40.125, 265.49643}, {51.375, 50.625, 262.49588},
      {69.625, 22.625, Double.NaN}, {79.125, 42.875, Double.NaN}, {169.625, 52.875, Double.NaN}
    };
    for (double[] expected : lonLatKelvin) {
      Pixel at = grid.pixel(expected[0], expected[1]);
      assertThat(placed.get(new Cell(grid.wholeLine(at.line()), grid.wholeCol(at.col()))))
          .isEqualTo(Double.isNaN(expected[2]) ? null : (float) expected[2]);
    }
  }

  private static Pixel seen(LonLat ground, double heightM) {
    LonLat seen = GRID.viewpoint().apparent(ground.lonDeg(), ground.latDeg(), heightM);
    return GRID.pixel(seen.lonDeg(), seen.latDeg());
  }

  private static boolean isNearEdge(double position) {
    return Math.abs(position % 1 - 0.5) < 0.01;
  }

  private static boolean contains(Window window, Pixel at) {
    return window.contains(GRID.wholeLine(at.line()), GRID.wholeCol(at.col()));
  }

  private static Float number(Pixel at) {
    return 2000f * GRID.wholeLine(at.line()) + GRID.wholeCol(at.col());
  }

  private Scene numbered() throws IOException {
    return scene(GRID, REGION, "number", "1", (i, j) -> number(new Pixel(i, j)));
  }

  private Scene heights(Pixels metres) throws IOException {
    return scene(GRID, REGION, "CTH", "m", metres);
  }

  private Scene scene(FixedGrid grid, Window window, String name, String units, Pixels pixels)
      throws IOException {
    return Archives.scene(List.of(write(grid, window, name, units, pixels)));
  }

  private Path write(FixedGrid grid, Window window, String name, String units, Pixels pixels)
      throws IOException {
    return new MadeScan("GOES-16", NOON, grid, window)
        .band(name, units, pixels)
        .write(folder.resolve(files++ + ".nc"));
  }

  private static Map<Cell, Float> place(Scene band, Scene heights, String to, Resampling method) {
    return place(band, heights, "CTH", to, method, 1);
  }

  /** The valid pixels, none of which may come twice. Without heights, they are uncorrected. */
  private static Map<Cell, Float> place(
      Scene band, Scene heights, String option, String to, Resampling method, int shares) {
    Placing placing = new Placing(null, heights == null ? null : CloudHeight.parse(option), null);
    return place(heights == null ? band : band.withHeights(heights), placing, to, method, shares);
  }

  private static Map<Cell, Float> place(
      Scene scene, Placing placing, String to, Resampling method, int shares) {
    Regridding regridding =
        new Regridding(Target.parse(to), method, Precision.PACKED, null, placing);
    Recipe recipe = new Recipe(LocalFiles.STORAGE, ReadOptions.DEFAULT, regridding);
    Map<Cell, Float> values = new HashMap<>();
    for (int share = 0; share < shares; share++) {
      Piece piece = new Piece(0, scene, share, shares);
      try (Sources sources = new Sources(LocalFiles.STORAGE);
          PieceRows rows = new PieceRows(recipe, sources, piece, (tileY, tileX) -> true)) {
        for (TileRow row = rows.next(); row != null; row = rows.next()) {
          add(row.raster(), values);
        }
      }
    }
    return values;
  }

  private static void add(Raster raster, Map<Cell, Float> values) {
    Window tile = raster.window();
    float[] pixels = raster.values();
    for (int i = 0; i < pixels.length; i++) {
      Cell cell = new Cell(tile.firstLine() + i / tile.width(), tile.firstCol() + i % tile.width());
      if (!Float.isNaN(pixels[i]) && values.put(cell, pixels[i]) != null) {
        throw new AssertionError(cell + " came twice");
      }
    }
  }
}

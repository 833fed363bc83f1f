package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.Segment;
import org.fixedgrid.regrid.Precision;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.regrid.Resampling;
import org.fixedgrid.regrid.SceneTiles;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.regrid.TileChoice;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Steep synthetic mountains across 180°, where the model's columns end too, against {@link
 * RayCaster}. The scene is a window that cuts through them.
 */
class TerrainRegriddingTest {
  private static final double CELL_DEG = 0.25;
  private static final int TOP_M = 16_000;
  private static final double[][] PEAKS_M = new double[12][12];

  /** Slopes within this of the ray's are left out: the ray caster steps over such a graze. */
  private static final double GRAZING = 0.01;

  @TempDir static Path folder;
  private static Placing mountains;

  @BeforeAll
  static void writeModel() throws IOException {
    Random random = new Random(1);
    for (double[] row : PEAKS_M) {
      for (int j = 0; j < row.length; j++) {
        row[j] = random.nextInt(10) == 0 ? Double.NaN : random.nextInt(-4000, TOP_M);
      }
    }
    Path file =
        MadeModel.of(
                MadeModel.axis(-180 + CELL_DEG / 2, CELL_DEG, 1440),
                MadeModel.axis(40 + CELL_DEG / 2, CELL_DEG, 80),
                (lon, lat) -> peakM((int) Math.round(row(lat)), (int) Math.round(col(lon))))
            .classic(folder.resolve("mountains.nc"));
    mountains = new Placing(MadeModel.read(file), null, null);
  }

  private static double row(double latDeg) {
    return (latDeg - 48.5) / CELL_DEG - 0.5;
  }

  private static double col(double lonDeg) {
    return Math.IEEEremainder(lonDeg - 178.5, 360) / CELL_DEG - 0.5;
  }

  private static double peakM(int row, int col) {
    return Math.min(row, col) >= 0 && Math.max(row, col) < PEAKS_M.length
        ? PEAKS_M[row][col]
        : -3000;
  }

  private static double groundM(double lonDeg, double latDeg) {
    double row = row(latDeg);
    double col = col(lonDeg);
    double sumM = 0;
    for (int corner = 0; corner < 4; corner++) {
      int i = (int) Math.floor(row) + corner / 2;
      int j = (int) Math.floor(col) + corner % 2;
      sumM += peakM(i, j) > 0 ? peakM(i, j) * (1 - Math.abs(row - i)) * (1 - Math.abs(col - j)) : 0;
    }
    return sumM;
  }

  /** A scene whose values tell their own place. */
  private record View(FixedGrid grid, Window window) {
    static View of(String name, double lonDeg, double latDeg) {
      FixedGrid grid = FixedGrid.parse(name + ",tile=128");
      Pixel middle = grid.pixel(lonDeg, latDeg);
      return new View(grid, new Window((int) middle.line() - 20, (int) middle.col() - 24, 40, 48));
    }

    double value(double line, double col) {
      return 3 * (line - window.firstLine()) + 2 * (col - window.firstCol());
    }

    RayCaster caster() {
      return new RayCaster(
          grid.viewpoint().lonDeg(),
          grid.viewpoint().distanceM(),
          grid.definition().sweepAxis().equals("x"),
          TerrainRegriddingTest::groundM,
          TOP_M);
    }

    /** The valid pixels, by line and column. */
    Map<List<Integer>, Float> regrid(String to, Resampling resampling, Placing placing) {
      float[][] rows = new float[window.height()][window.width()];
      for (int i = 0; i < window.pixels(); i++) {
        int row = i / window.width();
        int col = i % window.width();
        rows[row][col] = (float) value(window.firstLine() + row, window.firstCol() + col);
      }
      PartOpener opener = (source, part) -> row -> new PixelRows.Values(0, rows);
      Instant time = Instant.parse("2024-01-15T00:00:00Z");
      Part part =
          new Part(
              "made",
              new InputFile("file:/made", 0, 0),
              "",
              new Scan("made", "made", Scan.FULL_DISK, time),
              new Band("place", "m", null, Kind.QUANTITY, null, true),
              grid,
              window,
              Segment.WHOLE,
              time,
              LineTimes.steady(window, time, time),
              time);
      Regridding how =
          new Regridding(Target.parse(to), resampling, Precision.FLOAT32, null, placing);
      Map<List<Integer>, Float> valid = new HashMap<>();
      try (Sources sources = new Sources(LocalFiles.STORAGE);
          SceneTiles tiles =
              new SceneTiles(sources, new Scene(List.of(part)), opener, how, TileChoice.ALL)) {
        tiles.forEachRemaining(tile -> keepValid(tile.raster(), valid));
      }
      return valid;
    }
  }

  private static void keepValid(Raster raster, Map<List<Integer>, Float> valid) {
    Window tile = raster.window();
    float[] values = raster.values();
    for (int i = 0; i < values.length; i++) {
      if (!Float.isNaN(values[i])) {
        valid.put(
            List.of(tile.firstLine() + i / tile.width(), tile.firstCol() + i % tile.width()),
            values[i]);
      }
    }
  }

  /** Every target pixel over the mountains and the sea around them. */
  private static List<List<Integer>> cells(Grid target) {
    return IntStream.range(0, 250 * 250)
        .mapToObj(i -> target.pixel(177.5 + i % 250 * 0.02, 47.5 + Math.floorDiv(i, 250) * 0.02))
        .map(at -> List.of(target.wholeLine(at.line()), target.wholeCol(at.col())))
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "himawari-2km, cgms",
    "himawari-2km, goes",
    "goes-west-2km, goes",
    "goes-west-2km, 'himawari-2km,tile=128'",
    "goes-west-2km, latlon-0.0625",
    "'himawari-2km,lon=115', latlon-0.0625",
  })
  void eachCellTakesThePlaceWhereItsGroundAppears(String source, String to) {
    View view = View.of(source, 180, 50);
    RayCaster caster = view.caster();
    Grid target = Target.parse(to).gridFor(view.grid);
    Map<List<Integer>, Float> nearest = view.regrid(to, Resampling.NEAREST, mountains);
    Map<List<Integer>, Float> bilinear = view.regrid(to, Resampling.BILINEAR, mountains);
    int hidden = 0;
    int shown = 0;
    for (List<Integer> cell : cells(target)) {
      LonLat ground = target.lonLat(cell.get(0), cell.get(1));
      double[] anglesRad = caster.anglesRad(ground.lonDeg(), ground.latDeg());
      double line = view.grid.lattice().line(anglesRad[1]);
      double col = view.grid.lattice().col(anglesRad[0]);
      if (isOnBorder(line) || isOnBorder(col)) {
        continue;
      }
      if (!view.window.contains((int) Math.round(line), (int) Math.round(col))) {
        assertThat(nearest.get(cell)).isNull();
        continue;
      }
      double openness = caster.openness(ground.lonDeg(), ground.latDeg());
      if (openness < -GRAZING) {
        hidden++;
        assertThat(nearest.get(cell)).as("%s", ground).isNull();
        assertThat(bilinear.get(cell)).isNull();
      } else if (openness > GRAZING) {
        shown++;
        assertThat(nearest.get(cell))
            .as("%s", ground)
            .isEqualTo((float) view.value(Math.rint(line), Math.rint(col)));
        // On rough ground the maps keep to 0.025 pixel each way, and the values rise by 3 and 2 a
        // pixel.
        assertThat((double) bilinear.get(cell))
            .isCloseTo(
                view.value(
                    clamp(line, view.window.firstLine(), view.window.endLine() - 1),
                    clamp(col, view.window.firstCol(), view.window.endCol() - 1)),
                within(0.126));
      }
    }
    assertThat(hidden).isGreaterThan(50);
    assertThat(shown).isGreaterThan(500);
  }

  private static double clamp(double value, int least, int most) {
    return Math.max(least, Math.min(most, value));
  }

  /** Within 2 m of the border of two pixels, where rounding may pick either. */
  private static boolean isOnBorder(double position) {
    return Math.abs(position - Math.rint(position)) > 0.499;
  }

  @ParameterizedTest
  @CsvSource({"himawari-2km, latlon-0.2", "goes-west-2km, goes", "goes-west-2km, cgms"})
  void aMeanIsOfThePixelsWhoseRaysFirstMeetTheCell(String source, String to) {
    View view = View.of(source, 180, 50);
    RayCaster caster = view.caster();
    Grid target = Target.parse(to).gridFor(view.grid);
    Map<List<Integer>, List<Double>> fallen = new HashMap<>();
    for (int line = view.window.firstLine(); line < view.window.endLine(); line++) {
      for (int col = view.window.firstCol(); col < view.window.endCol(); col++) {
        RayCaster.Place ground =
            caster.firstGround(view.grid.lattice().xRad(col), view.grid.lattice().yRad(line));
        Pixel at = target.pixel(ground.lonDeg(), ground.latDeg());
        fallen
            .computeIfAbsent(
                List.of(target.wholeLine(at.line()), target.wholeCol(at.col())),
                cell -> new ArrayList<>())
            .add(view.value(line, col));
      }
    }
    Map<List<Integer>, Float> means = view.regrid(to, Resampling.AVERAGE, mountains);

    long wrong =
        fallen.entrySet().stream()
            .filter(
                cell -> {
                  double mean =
                      cell.getValue().stream().mapToDouble(each -> each).average().orElseThrow();
                  return !(Math.abs(means.getOrDefault(cell.getKey(), Float.NaN) - mean) < 1e-4);
                })
            .count();
    // A ray that lands within metres of a cell's edge, or grazes a crest, may go either way and
    // spoil two cells. That is about one ray in a thousand.
    assertThat(wrong).isLessThanOrEqualTo(2 * view.window.pixels() / 500);
    assertThat(means).isNotEqualTo(view.regrid(to, Resampling.AVERAGE, Placing.NONE));
  }

  @ParameterizedTest
  @EnumSource(Resampling.class)
  void seaAndAllOutsideTheModelStayAsTheyWere(Resampling resampling) {
    for (double latDeg : new double[] {42, 20}) {
      View view = View.of("himawari-2km", 180, latDeg);
      for (String to : List.of("cgms", "goes", "latlon-0.0625")) {
        assertThat(view.regrid(to, resampling, mountains))
            .isNotEmpty()
            .isEqualTo(view.regrid(to, resampling, Placing.NONE));
      }
    }
  }
}

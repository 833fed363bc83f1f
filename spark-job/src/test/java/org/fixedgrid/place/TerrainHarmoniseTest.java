package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.place.MadeModel.axis;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.Encoders;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three worked shifts, on synthetic plateaus, through the command and the data source. */
class TerrainHarmoniseTest {
  /** Worked in Earth-centred coordinates on GRS80. The last is Everest. */
  private static final List<Shift> SHIFTS =
      List.of(
          new Shift("goes-east-2km", -105, 40, 10_000, -105.11469, 40.09792),
          new Shift("fy4a-2km", 120, 30, 12_000, 120.04805, 30.07631),
          new Shift("himawari-2km", 86.925, 27.988, 8820.13, 86.72894, 28.04757));

  private static final int SIDE = 40;

  @TempDir static Path folder;
  private static Path scenes;
  private static Path model;
  private static Path underGoes;

  private record Shift(
      String grid, double lonDeg, double latDeg, double heightM, double seenLon, double seenLat) {
    FixedGrid under(Definition definition) {
      return FixedGrid.parse(grid).withDefinition(definition);
    }

    String platform(Definition definition) {
      return "Synthetic-" + SHIFTS.indexOf(this) + definition;
    }
  }

  @BeforeAll
  static void harmonise() throws IOException {
    scenes = Files.createDirectory(folder.resolve("scenes"));
    for (Shift shift : SHIFTS) {
      for (Definition definition : Definition.values()) {
        writeScene(shift, definition);
      }
    }
    model = writeModel("plateaus.nc", 0);
    underGoes = folder.resolve("goes");
    assertThat(run("goes", underGoes, FaultyFileSystem.uri(model)).code()).isZero();
  }

  private static Path writeModel(String name, double extraM) throws IOException {
    return MadeModel.of(
            axis(0, 1, 360),
            axis(-90, 1, 181),
            (lon, lat) ->
                SHIFTS.stream()
                    .filter(each -> Math.abs(Math.IEEEremainder(lon - each.lonDeg, 360)) < 3)
                    .filter(each -> Math.abs(lat - each.latDeg) < 3)
                    .mapToDouble(each -> each.heightM + extraM)
                    .findFirst()
                    .orElse(-4000))
        .classic(folder.resolve(name));
  }

  /** The bands hold each pixel's own line and column. */
  private static void writeScene(Shift shift, Definition definition) throws IOException {
    FixedGrid grid = shift.under(definition);
    Pixel middle = grid.pixel(shift.lonDeg, shift.latDeg);
    int firstLine = (int) middle.line() - SIDE / 2;
    int firstCol = (int) middle.col() - SIDE / 2;
    float[][] lines = new float[SIDE][SIDE];
    float[][] cols = new float[SIDE][SIDE];
    for (int i = 0; i < SIDE; i++) {
      for (int j = 0; j < SIDE; j++) {
        lines[i][j] = firstLine + i;
        cols[i][j] = firstCol + j;
      }
    }
    ScanLattice lattice = grid.lattice();
    double stepRad = lattice.colStepUrad() * 1e-6;
    new Fixture(
            "time_coverage_start", "2024-01-15T03:00:00Z", "platform", shift.platform(definition))
        .add("x", "x", axis(lattice.xRad(firstCol), stepRad, SIDE), "units", "rad")
        .add("y", "y", axis(lattice.yRad(firstLine), -stepRad, SIDE), "units", "rad")
        .add("crs", "", 0, "grid_mapping_name", "geostationary")
        .set("crs", "sweep_angle_axis", definition.sweepAxis())
        .set("crs", "perspective_point_height", grid.viewpoint().distanceM() - 6378137)
        .set("crs", "longitude_of_projection_origin", grid.viewpoint().lonDeg())
        .set(
            "crs", "semi_major_axis", 6378137.0, "semi_minor_axis", grid.viewpoint().polarRadiusM())
        .add("line", "y x", lines, "grid_mapping", "crs")
        .add("col", "y x", cols, "grid_mapping", "crs")
        .classic(scenes.resolve(shift.platform(definition) + ".nc"));
  }

  private static Cli run(String to, Path out, Object terrain) {
    return Cli.run(
        "harmonise",
        scenes,
        "--to",
        to,
        "--resampling",
        "bilinear",
        "--terrain",
        terrain,
        "--out",
        out);
  }

  @Test
  void theWorkedShiftsHoldFromAndToBothDefinitions() throws SQLException {
    Path underCgms = folder.resolve("cgms");
    assertThat(run("cgms", underCgms, model).code()).isZero();
    for (Path dataset : List.of(underGoes, underCgms)) {
      List<List<Object>> rows =
          Duck.query(
              "SELECT platform, band, raster.grid, raster.first_line, raster.first_col,"
                  + " raster.width, raster.data FROM "
                  + Duck.table(dataset));
      for (Shift shift : SHIFTS) {
        for (Definition source : Definition.values()) {
          Pixel seen = shift.under(source).pixel(shift.seenLon, shift.seenLat);
          // The maps keep to 0.005 pixel, and the worked places to a metre.
          assertThat(at(rows, shift, source, "line")).isCloseTo(seen.line(), within(0.007));
          assertThat(at(rows, shift, source, "col")).isCloseTo(seen.col(), within(0.007));
        }
      }
    }
  }

  /** Bilinear between the four pixels around the true place. */
  private static double at(List<List<Object>> rows, Shift shift, Definition source, String band) {
    double sum = 0;
    for (List<Object> row : rows) {
      if (row.get(0).equals(shift.platform(source)) && row.get(1).equals(band)) {
        Pixel place = Grid.parse((String) row.get(2)).pixel(shift.lonDeg, shift.latDeg);
        double line = place.line() - (int) row.get(3);
        double col = place.col() - (int) row.get(4);
        int width = (int) row.get(5);
        ByteBuffer data = ByteBuffer.wrap((byte[]) row.get(6)).order(ByteOrder.LITTLE_ENDIAN);
        for (int corner = 0; corner < 4; corner++) {
          int i = (int) Math.floor(line) + corner / 2;
          int j = (int) Math.floor(col) + corner % 2;
          if (i >= 0 && j >= 0 && j < width && (i * width + j) * Float.BYTES < data.limit()) {
            sum +=
                data.getFloat((i * width + j) * Float.BYTES)
                    * (1 - Math.abs(line - i))
                    * (1 - Math.abs(col - j));
          }
        }
      }
    }
    return sum;
  }

  @Test
  void theDataSourceGivesTheSameRows() throws SQLException {
    List<String> rows =
        TestSpark.sql()
            .read()
            .format("fixedgrid")
            .option("to", "goes")
            .option("resampling", "bilinear")
            .option("terrain", model.toString())
            .load(scenes.toString())
            .selectExpr("md5(raster.data)")
            .as(Encoders.STRING())
            .collectAsList();

    assertThat(rows)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts("SELECT md5(raster.data) FROM " + Duck.table(underGoes)));
  }

  @Test
  void aDatasetKnowsItsModelByContent() throws IOException {
    String digest = DigestUtils.sha256Hex(Files.readAllBytes(model));
    assertThat(Files.readString(underGoes.resolve("_dataset.json")))
        .contains("\"terrain\" : \"sha256:" + digest, "\"format_version\" : 4");
    assertThat(underGoes.resolve(ContentDigest.NOTE)).content().contains(digest);

    Cli renamed = run("goes", underGoes, Files.copy(model, folder.resolve("renamed.dem")));
    Cli other = run("goes", underGoes, writeModel("higher.nc", 1));

    assertThat(renamed.out()).contains("Skipped 6 files");
    assertThat(other.code()).isEqualTo(1);
    assertThat(other.err()).contains("was written with --terrain sha256:" + digest);
  }
}

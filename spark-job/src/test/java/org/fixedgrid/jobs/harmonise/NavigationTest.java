package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.apache.spark.sql.Row;
import org.fixedgrid.draw.coast.Land;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAgri;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From verify's offsets to shifted rows, on synthetic scenes. */
class NavigationTest {
  private static final FixedGrid AGRI = FixedGrid.parse("fy4a-4km");
  private static final Window JAPAN = Window.between(300, 1780, 680, 2250);
  private static final String TEN = "2024-01-15T00:10:00Z";

  /** Its pixels are a tenth of the scenes' own. */
  private static final FixedGrid MEASURED_ON = FixedGrid.parse("himawari-2km");

  @TempDir Path folder;

  private static void agri(Path scenes, String time, SyntheticScene.Field field) {
    SyntheticAgri.write(scenes, new SyntheticScene(AGRI, JAPAN, Instant.parse(time), field));
  }

  /** The ground 1.3 lines south of where the grid puts each pixel, from four points in it. */
  private static double misplacedCoast(double lonDeg, double latDeg) {
    Pixel pixel = AGRI.pixel(lonDeg, latDeg);
    double kelvin = 288;
    for (double[] within : new double[][] {{-3, -1}, {-1, 3}, {1, -3}, {3, 1}}) {
      LonLat seen = AGRI.lonLat(pixel.line() + 1.3 + within[0] / 8, pixel.col() + within[1] / 8);
      kelvin += Land.at(seen.lonDeg(), seen.latDeg()) ? 3 : 0;
    }
    return kelvin;
  }

  private static double distance(Path verified, double lines) throws SQLException {
    return (double)
        Duck.query(
                "SELECT sqrt((line_offset - %s)^2 + col_offset^2) FROM '%s/scenes/*.parquet' ORDER BY time"
                    .formatted(lines, verified))
            .get(0)
            .get(0);
  }

  private static List<String> shifts(Path dataset) throws SQLException {
    return Duck.texts(
        "SELECT concat_ws(' ', strftime(make_timestamp(epoch_us(time)), '%d %H:%M'), method,"
            + " round(line_shift, 1), round(abs(col_shift), 1)) FROM '"
            + dataset
            + "/_navigation/*.parquet' ORDER BY time");
  }

  @Test
  @Tag("long")
  void aPlantedErrorIsFoundRemovedAndGoneWhenVerifiedAgain() throws IOException, SQLException {
    Path scenes = Files.createDirectory(folder.resolve("scenes"));
    agri(scenes, "2024-01-15T03:00:00Z", NavigationTest::misplacedCoast);
    agri(scenes, "2024-01-15T09:00:00Z", (lonDeg, latDeg) -> 220);
    agri(scenes, "2024-01-17T03:00:00Z", (lonDeg, latDeg) -> 220);
    Path found = folder.resolve("found");
    Path dataset = folder.resolve("dataset");
    Path again = folder.resolve("again");

    Cli.ok("verify", scenes, "--out", found);
    Cli run =
        Cli.ok(
            "harmonise",
            scenes,
            "--to=cgms",
            "--resampling=bilinear",
            "--navigation",
            found,
            "--out",
            dataset);
    Cli.ok("verify", dataset, "--out", again);

    // Half of what may remain.
    assertThat(distance(found, 1.3)).isLessThan(0.1);
    assertThat(distance(again, 0)).isLessThan(0.2);
    assertThat(shifts(dataset))
        .containsExactly("15 03:00 measured 1.3 0.0", "15 09:00 smoothed 1.3 0.0", "17 03:00 none");
    assertThat(run.out())
        .contains(
            "Shifted 2 scenes", "No shift for 1 scene", "2024-01-17T03:00:00Z: no scan within")
        .doesNotContain("whole pixels");
    assertThat(Files.readString(dataset.resolve("_dataset.json")))
        .containsPattern("\"format_version\" ?: 4")
        .containsPattern("\"navigation\" ?: \"verify\"");

    List<Row> rows =
        TestSpark.sql()
            .read()
            .format("fixedgrid")
            .option("to", "cgms")
            .option("resampling", "bilinear")
            .option("navigation", found.toString())
            .load(scenes.toString())
            .selectExpr("unix_micros(time)", "tile_y", "tile_x", "md5(raster.data)", "line_shift")
            .collectAsList();
    assertThat(rows.stream().map(row -> row.mkString(" ")))
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts(
                "SELECT concat_ws(' ', epoch_us(time), tile_y, tile_x, md5(raster.data),"
                    + " coalesce(line_shift::VARCHAR, 'null')) FROM "
                    + Duck.table(dataset)
                    + " JOIN '"
                    + dataset
                    + "/_navigation/*.parquet' USING (platform, sector, band, time)"));

    Cli residues =
        Cli.run(
            "harmonise",
            scenes,
            "--to=cgms",
            "--navigation",
            again,
            "--out",
            folder.resolve("twice"));
    assertThat(residues.code()).isEqualTo(2);
    assertThat(residues.err()).contains("has no offsets of level 1 files");
  }

  /** A table with release 1.0.0's columns. A row is band, time, line offset, matched and reason. */
  private Path offsets(String name, String... rows) throws IOException, SQLException {
    Path table = Files.createDirectories(folder.resolve(name).resolve("scenes"));
    Duck.execute(
        """
        COPY (SELECT 'Himawari-8' AS platform, 'full disk' AS sector, band, moment::TIMESTAMPTZ AS time,
          'cgms' AS declared, if(why IS NULL, 'cgms', 'undecided') AS detected, 1::DOUBLE AS confidence,
          lines::DOUBLE AS line_offset, 0::DOUBLE AS col_offset, 400 AS landmarks, matched,
          why::VARCHAR AS reason, '%s' AS grid, 'file:/archive/scene' AS source
        FROM (VALUES (%s)) t(band, moment, lines, matched, why)) TO '%s/part-0.parquet'
        """
            .formatted(MEASURED_ON, String.join("), (", rows), table));
    return table.getParent();
  }

  private static Cli harmonise(Path scenes, Path offsets, Path dataset) {
    return Cli.ok(
        "harmonise",
        scenes,
        "--to=cgms",
        "--allow-incomplete",
        "--navigation",
        offsets,
        "--out",
        dataset);
  }

  @Test
  void aScanKeepsItsShiftWhenItGainsASegmentAndNewScansTakeTheNewOffsets()
      throws IOException, SQLException {
    Path scenes = folder.resolve("scenes");
    Path dataset = folder.resolve("dataset");
    Path late = Archives.himawari(scenes, TEN).get(0);
    Path aside = Files.move(late, folder.resolve("aside"));
    String start = "'" + TEN + "'";
    Path first =
        offsets(
            "first",
            "'B13', " + start + ", 23, 12, 'near the axes'",
            "'CLM', " + start + ", 70, 300, NULL",
            "'B14', " + start + ", 70, 11, NULL",
            "'B15', " + start + ", 70, 40, 'landmarks disagree'",
            "'B11', " + start + ", 70, 40, 'both fit'",
            "'B08', " + start + ", NULL, 40, 'landmarks disagree'");

    assertThat(harmonise(scenes, first, dataset).out())
        .contains("whole pixels", "--resampling bilinear");
    Files.move(aside, late);
    Path whole = folder.resolve("whole");
    harmonise(scenes, first, whole);
    Archives.himawari(scenes, "2024-01-15T00:20:00Z");
    harmonise(scenes, offsets("second", "'B13', " + start + ", -30, 40, NULL"), dataset);

    assertThat(shifts(dataset))
        .containsExactly("15 00:10 measured 2.0 0.0", "15 00:20 smoothed -3.0 0.0");
    assertThat(Duck.fingerprint(dataset)).containsAll(Duck.fingerprint(whole));
    assertThat(
            (double)
                Duck.query("SELECT max(south_urad) FROM '" + dataset + "/_navigation/*.parquet'")
                    .get(0)
                    .get(0))
        .isCloseTo(23 * MEASURED_ON.lattice().lineStepUrad(), within(1e-9));
    assertThat(Cli.run("harmonise", scenes, "--to=cgms", "--out", dataset).err())
        .contains("was written with --navigation verify, and this run has no --navigation");
  }

  @Test
  void offsetsThatCannotBeUsedAreRefusedBeforeAnythingIsWritten() throws IOException, SQLException {
    Path scene = Archives.abi(folder.resolve("scenes"), TEN);
    Path dataset = folder.resolve("dataset");
    Path damaged = offsets("damaged", "'B13', '" + TEN + "', 1, 40, NULL");
    Files.writeString(damaged.resolve("scenes/part-1.parquet"), "cut short");

    List<List<Object>> cases =
        List.of(
            List.of(folder.resolve("absent"), "needs the --out folder of verify"),
            List.of(offsets("products", "'CLM', '" + TEN + "', 1, 300, NULL"), "level 2 products"),
            List.of(
                offsets("edited", "'B13', '" + TEN + "', 'NaN', 40, NULL"),
                "cannot have been measured"),
            List.of(damaged, "part-1.parquet is not a table of scenes"));
    for (List<Object> each : cases) {
      Cli run =
          Cli.run("harmonise", scene, "--to=cgms", "--navigation", each.get(0), "--out", dataset);
      assertThat(run.code()).isNotZero();
      assertThat(run.err()).contains(each.get(1).toString()).doesNotContain("\tat ");
      assertThat(dataset).doesNotExist();
    }
  }
}

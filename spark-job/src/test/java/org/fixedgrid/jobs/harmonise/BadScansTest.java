package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeScan;
import org.fixedgrid.testing.SmallRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What harmonise and the data source do about bad scans, with --screen and without. */
class BadScansTest {
  private static final Window WINDOW = new Window(980, 3400, 160, 200);

  @TempDir Path folder;

  private Path scan(String time, MadeScan.Pixels error) throws IOException {
    Random noise = new Random(1);
    return SmallRecord.touch(
        new MadeScan("GOES-16", "2024-01-15T" + time + ":00Z", Archives.GOES_EAST, WINDOW)
            .band(
                "C13",
                "K",
                (line, col) ->
                    280
                        + 5 * Math.sin(line / 20.0 + col / 15.0)
                        + 0.2 * noise.nextGaussian()
                        + error.at(line - 980, col - 3400),
                "standard_name",
                "toa_brightness_temperature",
                "wavelength_um",
                10.35)
            .band(
                "mask", "1", (line, col) -> line % 7 == 0 ? 1 : 0, "flag_meanings", "clear cloudy")
            .write(folder.resolve("in/" + time.replace(":", "") + ".nc")));
  }

  private Cli harmonise(Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "harmonise", folder.resolve("in"), "--to=goes", "--out", folder.resolve("out")),
                Stream.of(options))
            .toArray());
  }

  private List<String> screened() throws SQLException {
    return Duck.texts(
        "SELECT concat_ws(' ', platform, sector, band, minute(time::TIMESTAMP) % 15, test, pixels)"
            + " FROM '"
            + folder.resolve("out/_screened/*.parquet")
            + "' ORDER BY time, test");
  }

  private List<String> validCounts() throws SQLException {
    return Duck.texts(
        "SELECT band || ' ' || sum(valid_count) FROM "
            + Duck.table(folder.resolve("out"))
            + " GROUP BY band, time ORDER BY time, band");
  }

  @Test
  void screeningMasksPixelsDropsARuinedScanAndKeepsATable() throws Exception {
    scan("00:00", (row, col) -> 0);
    assertThat(harmonise("--screen", "--strict").code()).isZero();
    assertThat(screened()).isEmpty();

    scan("00:01", (row, col) -> row == 50 || row == 51 ? 8 : 0);
    scan("00:02", (row, col) -> row % 2 * 10);
    Cli run = harmonise("--screen", "--strict");

    assertThat(run.code()).isEqualTo(3);
    assertThat(run.out())
        .contains(
            "out of 2 scenes, listed in", "00:02:00Z was screened out whole, mostly for: striping");
    assertThat(validCounts())
        .containsExactly("C13 32000", "mask 32000", "C13 31600", "mask 32000", "mask 32000");
    assertThat(screened()).startsWith("GOES-16 full disk C13 1 bad line 400");
    assertThat(
            Duck.number(
                "SELECT sum(pixels) FROM '" + folder.resolve("out/_screened/*.parquet") + "'"))
        .isEqualTo(32_400);
    assertThat(harmonise().err()).contains("screen");
    Cli.ok("check", folder.resolve("out"));

    Cli query =
        Cli.ok(
            "sql",
            "CREATE OR REPLACE TEMP VIEW s USING fixedgrid OPTIONS (path '"
                + folder.resolve("in")
                + "', to 'goes', bands 'C13', screen 'true'); SELECT sum(valid_count) FROM s");
    assertThat(query.out()).contains("63600");
    assertThat(query.err()).contains("Skipped 1 file or scene", "was screened out whole");

    // A mended file takes its rows out of the table, and a ruined one leaves the good rows.
    scan("00:01", (row, col) -> 0);
    scan("00:00", (row, col) -> row % 2 * 10);
    assertThat(harmonise("--screen", "--replace").out())
        .contains("00:00:00Z was screened out whole");
    assertThat(validCounts()).startsWith("C13 32000", "mask 32000", "C13 32000");
    assertThat(screened()).noneMatch(row -> row.contains("bad line"));
  }

  @Test
  void withoutScreeningImpossibleValuesAreWrittenAndNamed() throws Exception {
    scan("00:00", (row, col) -> row < 9 && col < 9 ? 120 : 0);
    scan("00:01", (row, col) -> row < 9 && col < 9 ? -200 : 0);
    scan("00:02", (row, col) -> 0);
    Cli run = harmonise("--strict");

    assertThat(run.code()).isEqualTo(3);
    assertThat(run.out())
        .contains(
            "Bad: 2 scenes", "00:00:00Z has impossible values", "00:01:00Z has impossible values");
    assertThat(
            Duck.number(
                "SELECT count(*) FROM '"
                    + folder.resolve("out/_fates/*.parquet")
                    + "' WHERE reason LIKE '%impossible%'"))
        .isEqualTo(2);
    assertThat(validCounts()).containsOnly("C13 32000", "mask 32000");
  }

  @Test
  void sqlCountsTheFilesThatItSkipsAndRefusesADataset() throws IOException {
    scan("00:00", (row, col) -> 0);
    harmonise();
    Path bad = Files.createDirectories(folder.resolve("bad"));
    Files.writeString(bad.resolve("a.nc"), "not a scene");
    Files.writeString(bad.resolve("b.nc"), "nor this");
    String query =
        "CREATE OR REPLACE TEMP VIEW s USING fixedgrid OPTIONS (path '%s', to 'goes'); SELECT"
            + " count(*) FROM s";

    assertThat(Cli.ok("sql", query.replace("%s", bad.toString())).err())
        .contains("Skipped 2 files", "a.nc: The file is not");
    assertThat(Cli.run("sql", query.replace("%s", folder.resolve("out").toString())).err())
        .contains("is a dataset", "parquet.`DIR`");
  }
}

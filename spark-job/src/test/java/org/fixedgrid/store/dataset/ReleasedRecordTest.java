package org.fixedgrid.store.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A whole record as a release left it, but for its reports: synthetic scans of two satellites,
 * their mosaic and biases, daily means and anomalies. Never write it again. {@link #update} has the
 * commands, which were run on the scans of {@link #STORED_TIMES}.
 */
public class ReleasedRecordTest {
  static final List<String> STORED_TIMES =
      List.of("2023-01-10T12:00:00Z", "2024-01-10T12:00:00Z", "2024-01-11T12:00:00Z");
  private static final List<String> DATASETS =
      List.of("scans", "merged/mosaic", "daily", "anomaly");

  @TempDir Path folder;

  /** Both satellites see 106°W on the equator, and differ by a kelvin. */
  public static void writeScenes(Path in, List<String> times) throws IOException {
    for (String time : times) {
      Instant start = Instant.parse(time);
      double warmer =
          start.atOffset(ZoneOffset.UTC).getDayOfMonth()
              + start.atOffset(ZoneOffset.UTC).getYear() % 2;
      for (String name : List.of("goes-east-2km", "goes-west-2km")) {
        FixedGrid grid = FixedGrid.parse(name);
        Pixel centre = grid.pixel(-106, 3);
        Window window = new Window((int) centre.line() - 20, (int) centre.col() - 20, 40, 40);
        double bias = name.contains("west") ? 1 : 0;
        SyntheticAbi.write(
            Files.createDirectories(in),
            new SyntheticScene(
                grid, window, start, (lon, lat) -> Archives.kelvin(lon, lat) + warmer + bias));
      }
    }
  }

  private Path copyOf(String release) throws Exception {
    Path copy = folder.resolve("record");
    FileUtils.copyDirectory(
        Path.of(getClass().getResource(release).toURI()).toFile(), copy.toFile());
    return copy;
  }

  private List<String> update(Path record) {
    return update(folder.resolve("in"), record);
  }

  /** Returns what each command after harmonise printed. */
  public static List<String> update(Path scenes, Path record) {
    Cli.ok("harmonise", scenes, "--to=latlon-0.25", "--out", record.resolve("scans"));
    return derive(record);
  }

  private static List<String> derive(Path record) {
    Path scans = record.resolve("scans");
    return List.of(
        Cli.ok("reconcile", scans, "--no-screening", "--out", record.resolve("merged")).out(),
        Cli.ok(
                "aggregate",
                scans,
                "--product=daily",
                "--mean=plain",
                "--out",
                record.resolve("daily"))
            .out(),
        Cli.ok(
                "aggregate",
                record.resolve("merged/mosaic"),
                "--product=anomaly",
                "--mean=plain",
                "--out",
                record.resolve("anomaly"))
            .out());
  }

  private static List<String> rows(Path record, List<String> datasets) throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String dataset : datasets) {
      rows.addAll(Duck.fingerprint(record.resolve(dataset)));
    }
    for (String table : List.of("merged/biases/daily.parquet", "daily/_series/series.parquet")) {
      // The stored means did not count their days.
      rows.addAll(
          Duck.texts(
              "SELECT t::varchar FROM (SELECT COLUMNS(c -> c NOT LIKE 'days%') FROM '"
                  + record.resolve(table)
                  + "') t ORDER BY 1"));
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"release-1.1.0", "version-4"})
  void itOpensWithoutBeingMadeAgainAndGrowsAsANewOneWould(String release) throws Exception {
    Path record = copyOf(release);
    List<Path> files = MadeDataset.files(record);
    writeScenes(folder.resolve("in"), STORED_TIMES);

    assertThat(update(record)).allSatisfy(out -> assertThat(out).startsWith("Skipped"));
    assertThat(MadeDataset.files(record)).isEqualTo(files);
    for (String dataset : DATASETS) {
      assertThat(MadeDataset.open(record.resolve(dataset)).manifests().orElseThrow().months())
          .containsOnlyKeys("2023-01", "2024-01");
    }

    writeScenes(folder.resolve("in"), List.of("2024-01-12T12:00:00Z"));
    assertThat(update(record).get(0)).contains("Wrote 1 month", "Skipped 1 month");
    update(folder.resolve("fresh"));
    assertThat(rows(record, DATASETS)).isEqualTo(rows(folder.resolve("fresh"), DATASETS));
  }

  /**
   * It had the stored scans; then 2023 expired, GOES-18's were removed, and its last allowed back.
   */
  @Test
  void aCorrectedDatasetKnowsWhatItLacks() throws Exception {
    Path record = copyOf("version-4");
    writeScenes(folder.resolve("in"), STORED_TIMES);

    assertThat(
            Cli.ok(
                    "harmonise",
                    folder.resolve("in"),
                    "--to=latlon-0.25",
                    "--replace",
                    "--out",
                    record.resolve("corrected"))
                .out())
        .contains("Restored 1 scene", "written: 1; removed: 1; expired: 2; copy: 2");
    assertThat(Cli.ok("check", record.resolve("corrected"), "--deep").out())
        .contains("nothing is lost");
  }

  @Test
  void whatTheScansLostBeforeTheUpgradeCostsNoResult() throws Exception {
    Path record = copyOf("release-1.1.0");
    List<String> results = rows(record, DATASETS.subList(1, 4));
    FileUtils.deleteDirectory(record.resolve("scans/month=2023-01").toFile());
    Files.delete(MadeDataset.files(record.resolve("scans")).get(0));

    for (int run = 0; run < 2; run++) {
      assertThat(derive(record).subList(0, 2))
          .allSatisfy(
              out ->
                  assertThat(out)
                      .contains(
                          "Left the results of 2024-01 as", "Left the results of 2023-01 as"));
    }
    assertThat(rows(record, DATASETS.subList(1, 4))).isEqualTo(results);
  }
}

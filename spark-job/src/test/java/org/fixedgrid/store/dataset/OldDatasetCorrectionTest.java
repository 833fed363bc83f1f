package org.fixedgrid.store.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.jobs.export.zarr.ReadCube;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stored datasets of each released format version can be corrected like new ones. */
class OldDatasetCorrectionTest {
  @TempDir Path folder;

  private Path copy(String name, String to) throws Exception {
    FileUtils.copyDirectory(
        Path.of(getClass().getResource(name).toURI()).toFile(), folder.resolve(to).toFile());
    return folder.resolve(to);
  }

  private static List<String> scans(Path dataset) throws SQLException {
    return Duck.texts(
        "SELECT DISTINCT epoch(time)::bigint FROM " + Duck.table(dataset) + " ORDER BY 1");
  }

  @ParameterizedTest
  @CsvSource({
    "version-1/tiles, --to=latlon-0.25",
    "version-1/pixels, --to=latlon-0.25 --layout=pixels",
    "version-2/tiles, --to=latlon-0.25 --reflectance=normalised",
    "version-3/tiles, --to=latlon-0.05 --encoding=compact"
  })
  void aScanIsReplacedRemovedAllowedBackLostRestoredAndExpired(String name, String options)
      throws Exception {
    Path dataset = copy(name, "scans");
    Path in = Files.createDirectory(folder.resolve("in"));
    Object[] harmonise =
        Stream.concat(
                Stream.of("harmonise", in, "--out", dataset), Stream.of(options.split(" ", -1)))
            .toArray();
    Object[] replace = ArrayUtils.add(harmonise, "--replace");
    String warmest =
        "SELECT max("
            + (name.contains("pixels") ? "value" : "max_value")
            + ")::integer FROM "
            + Duck.table(dataset);
    List<String> both = scans(dataset);
    assertThat(Cli.ok("check", dataset, "--deep").out())
        .contains("nothing is lost", "without manifests");

    SyntheticHsd.write(
        in,
        new SyntheticScene(
            FixedGrid.parse("himawari-2km"),
            new Window(1160, 2860, 100, 100),
            Instant.parse("2023-03-17T00:00:00Z"),
            (lon, lat) -> 310));
    assertThat(Cli.ok(harmonise).out()).contains("Wrote 0 scenes");
    assertThat(Cli.ok(replace).out()).contains("Replaced 1 scene from newer");
    assertThat(Duck.number(warmest)).isEqualTo(310);

    Cli.ok("remove", dataset, "--from=2023-03-17", "--until=2023-03-18");
    assertThat(Cli.ok(replace).out()).contains("Wrote 0 scenes");
    assertThat(scans(dataset)).hasSize(1);
    Cli.ok("remove", dataset, "--undo", "--from=2023-03-17");
    Cli.ok(harmonise);
    assertThat(scans(dataset)).isEqualTo(both);

    FileUtils.deleteDirectory(dataset.resolve("month=2023-03").toFile());
    Cli.ok("check", dataset, "--repair");
    assertThat(Cli.ok(harmonise).out()).contains("Restored 1 scene");
    assertThat(Duck.number(warmest)).isEqualTo(310);

    Cli.ok("expire", dataset, "--until=2023-04");
    assertThat(dataset.resolve("month=2023-03")).doesNotExist();
    assertThat(Cli.ok("check", dataset, "--deep").out()).contains("nothing is lost");
  }

  @ParameterizedTest
  @CsvSource({"version-1/tiles, latlon-0.25, plain", "version-3/tiles, latlon-0.05, compact"})
  void aMonthThatWasDeletedBeforeTheUpgradeIsWrittenAgain(String name, String grid, String encoding)
      throws Exception {
    Path dataset = copy(name, "scans");
    FileUtils.deleteDirectory(dataset.resolve("month=2023-03").toFile());
    Path in = Files.createDirectory(folder.resolve("in"));
    SyntheticHsd.write(
        in,
        new SyntheticScene(
            FixedGrid.parse("himawari-2km"),
            new Window(1160, 2860, 100, 100),
            Instant.parse("2023-03-17T00:00:00Z"),
            Archives::kelvin));
    Object[] harmonise = {"harmonise", in, "--to", grid, "--encoding", encoding, "--out", dataset};
    assertThat(Cli.ok(harmonise).out()).contains("Wrote 0 scenes");

    Cli check = Cli.run("check", dataset);
    assertThat(check.code()).isEqualTo(3);
    assertThat(check.out()).contains("month=2023-03 has no rows of");
    Cli.ok("check", dataset, "--repair");

    assertThat(Cli.ok(harmonise).out()).contains("Restored 1 scene");
  }

  @Test
  void correctionsReachTheResultsAndCubesOfAnEarlierRelease() throws Exception {
    Path record = copy("release-1.1.0", "record");
    Path cube = copy("/org/fixedgrid/jobs/export/zarr/release-1.1.0/mosaic.zarr", "mosaic.zarr");
    assertThat(Cli.ok("check", cube, "--deep").out()).contains("nothing is lost");
    Path fresh = folder.resolve("fresh");
    ReleasedRecordTest.writeScenes(
        folder.resolve("in"), List.of("2023-01-10T12:00:00Z", "2024-01-11T12:00:00Z"));
    ReleasedRecordTest.update(folder.resolve("in"), fresh);

    Cli.ok("remove", record.resolve("scans"), "--from=2024-01-10", "--until=2024-01-11");

    assertThat(ReleasedRecordTest.update(folder.resolve("in"), record))
        .noneMatch(out -> out.contains("Left the results"));
    for (String dataset : List.of("scans", "merged/mosaic", "daily", "anomaly")) {
      assertThat(Duck.fingerprint(record.resolve(dataset)))
          .isEqualTo(Duck.fingerprint(fresh.resolve(dataset)));
    }
    Cli.ok("export", record.resolve("merged/mosaic"), "--format=zarr", "--out", cube);
    Cli.ok(
        "export", fresh.resolve("merged/mosaic"), "--format=zarr", "--out", fresh.resolve("cube"));
    assertThat(ReadCube.images(cube)).isEqualTo(ReadCube.images(fresh.resolve("cube")));
  }
}

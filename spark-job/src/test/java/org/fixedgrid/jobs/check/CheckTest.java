package org.fixedgrid.jobs.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.Shared;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CheckTest {
  private static final Scan[] SCANS = {
    Scan.east("2024-01-10T12:00:00Z"),
    Scan.west("2024-01-10T12:00:00Z"),
    Scan.east("2024-01-11T12:00:00Z"),
    Scan.east("2024-02-10T12:00:00Z")
  };

  @TempDir Path folder;
  private SmallRecord record;

  enum Loss {
    DELETED("is missing"),
    EMPTIED("is empty"),
    CUT_SHORT("bytes, and should have"),
    DAMAGED("is damaged"),
    MONTH_DELETED("is absent"),
    MANIFEST_DELETED("is missing"),
    MANIFEST_DAMAGED_AND_FILE_DELETED("is damaged");

    final String words;

    Loss(String words) {
      this.words = words;
    }

    void inflict(Path dataset) throws Exception {
      Path file = MadeDataset.files(dataset).get(0);
      Path manifest =
          dataset.resolve(
              MadeDataset.open(dataset)
                  .manifests()
                  .orElseThrow()
                  .months()
                  .get("2024-01")
                  .manifest());
      switch (this) {
        case DELETED -> Files.delete(file);
        case EMPTIED -> Files.write(file, new byte[0]);
        case CUT_SHORT -> Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 100));
        case DAMAGED -> SmallRecord.damage(file);
        case MONTH_DELETED -> FileUtils.deleteDirectory(dataset.resolve("month=2024-01").toFile());
        case MANIFEST_DELETED -> Files.delete(manifest);
        case MANIFEST_DAMAGED_AND_FILE_DELETED -> {
          Files.writeString(manifest, "?");
          Files.delete(file);
        }
      }
    }
  }

  @BeforeEach
  void harmonise() throws IOException {
    record = SmallRecord.of(folder, SCANS);
  }

  private static void assertFindsAndRepairs(Path path, String words, boolean needsDeep) {
    assertThat(Cli.run("check", path).code()).isEqualTo(needsDeep ? 0 : 3);
    Cli found = Cli.run("check", path, "--deep");
    assertThat(found.code()).isEqualTo(3);
    assertThat(found.out()).contains(words);
    assertThat(Cli.ok("check", path, needsDeep ? "--deep" : "--every=1d", "--repair").out())
        .contains("repaired");
    assertThat(Cli.ok("check", path, "--deep").out()).contains("nothing is lost or damaged");
  }

  @ParameterizedTest
  @EnumSource
  void aLossIsNamedAndTheNextHarmoniseRestoresIt(Loss loss) throws Exception {
    List<String> rows = record.rows();
    loss.inflict(record.scans());

    assertFindsAndRepairs(record.scans(), loss.words, loss == Loss.DAMAGED);
    record.harmonise();

    assertThat(record.rows()).isEqualTo(rows);
    assertThat(Cli.ok("check", record.scans()).out()).doesNotContain("restore");
    assertThat(record.harmonise()).contains("Skipped 4 files done");
  }

  @Test
  void resultsWaitForLostScansUntilTheyAreGivenUp() throws Exception {
    record.derive();
    List<String> results = record.results();
    Scan late = Scan.west("2024-01-20T12:00:00Z");
    List<Path> before = MadeDataset.files(record.scans());
    Path source = late.write(record.in());
    record.harmonise();
    record.derive();
    List<String> withLate = record.results();
    Files.delete(source);
    for (Path file : MadeDataset.files(record.scans())) {
      if (!before.contains(file)) {
        Files.delete(file);
      }
    }

    assertThat(Cli.ok("check", record.scans(), "--repair").out())
        .contains("Run harmonise to restore 1 lost scan of 2024-01");
    record.harmonise();
    assertThat(record.derive())
        .allSatisfy(
            out -> assertThat(out).contains("Left the results of 2024-01", "has lost scans"));
    assertThat(record.results()).isEqualTo(withLate);

    assertThat(Cli.ok("check", record.scans(), "--accept-loss").out())
        .contains("Gave up")
        .doesNotContain("restore");
    record.derive();
    assertThat(record.results()).isEqualTo(results);
    assertThat(Cli.run("check", record.scans()).code()).isZero();
  }

  @Test
  void aMonthThatWasOnlyUnmountedIsTakenBack() throws Exception {
    List<String> rows = record.rows();
    Path month = record.scans().resolve("month=2024-01");
    Files.move(month, folder.resolve("away"));
    Cli.ok("check", record.scans(), "--repair");
    Files.move(folder.resolve("away"), month);

    assertThat(Cli.ok("check", record.scans(), "--repair").out())
        .contains("is back")
        .doesNotContain("restore");
    assertThat(record.harmonise()).contains("Wrote 0 scenes");
    assertThat(record.rows()).isEqualTo(rows);
  }

  @Test
  void aRepairDeletesNoFileOfAnotherAndNoneThatTheStorageFailsToGive() throws Exception {
    Path file = MadeDataset.files(record.scans()).get(0);
    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              if (operation.equals("open") && path.endsWith(file.getFileName().toString())) {
                throw new IOException("The network is down");
              }
            })) {
      assertThat(
              Cli.run("check", FaultyFileSystem.uri(record.scans()), "--deep", "--repair").code())
          .isEqualTo(1);
    }
    Path stray = Files.copy(file, file.resolveSibling("tiles-" + new UUID(0, 0) + ".parquet"));

    Cli repair = Cli.run("check", record.scans(), "--repair");

    assertThat(repair.code()).isEqualTo(3);
    assertThat(repair.out()).contains(stray.getFileName() + " is not in the manifest");
    assertThat(List.of(file, stray)).allMatch(Files::exists);
  }

  @Test
  void damageInThePixelLayoutIsFound() throws Exception {
    SmallRecord pixels = new SmallRecord(folder.resolve("pixels"));
    SCANS[0].write(pixels.in());
    pixels.harmonise("--layout=pixels");
    SmallRecord.damage(MadeDataset.files(pixels.scans()).get(0));

    assertThat(Cli.run("export", pixels.scans(), "--out", folder.resolve("files")).code())
        .isEqualTo(1);
    assertFindsAndRepairs(pixels.scans(), "is damaged", true);
    assertThat(pixels.harmonise("--layout=pixels")).contains("Restored 1 scene");
  }

  @Test
  void aMosaicMeansAndACubeAreRestoredByTheirOwnCommands() throws Exception {
    record.derive();
    List<String> results = record.results();
    for (Path dataset : List.of(record.merged().resolve("mosaic"), record.monthly())) {
      Loss.DAMAGED.inflict(dataset);
    }
    assertFindsAndRepairs(record.merged(), "is damaged", true);
    assertFindsAndRepairs(record.monthly(), "is damaged", true);

    Path chunks = record.cube().resolve("GOES-16/C14");
    byte[] bytes = Files.readAllBytes(chunks.resolve("2.0.0"));
    bytes[bytes.length - 8] ^= 0x55;
    Files.write(chunks.resolve("2.0.0"), bytes);
    assertFindsAndRepairs(record.cube(), "GOES-16/C14/2.0.0 is damaged", true);
    Files.write(chunks.resolve("1.0.0"), Arrays.copyOf(bytes, 20));
    assertFindsAndRepairs(record.cube(), "GOES-16/C14/1.0.0 is damaged", false);
    for (String place :
        List.of(
            "GOES-16/C14/0.0.0",
            "GOES-16/time/0",
            "GOES-18/lat/0",
            "GOES-18/time/.zarray",
            ".zmetadata")) {
      Files.delete(record.cube().resolve(place));
      assertFindsAndRepairs(record.cube(), place + " is missing", false);
    }

    assertThat(record.derive().get(2)).startsWith("Wrote 3 images");
    assertThat(record.results()).isEqualTo(results);
    assertThat(Cli.ok("check", record.cube()).out()).doesNotContain("restore");
  }

  @Test
  void theLossOfAListCannotBeRepaired() throws Exception {
    record.export();
    Files.delete(record.scans().resolve("_manifests/list.json.gz"));
    Files.delete(record.cube().resolve("_cube/2024-01.json.gz"));

    for (Path path : List.of(record.scans(), record.cube())) {
      Cli repair = Cli.run("check", path, "--repair", "--out", folder.resolve("report"));
      assertThat(repair.code()).isEqualTo(3);
      assertThat(repair.out()).contains("json.gz is lost or damaged; restore it");
    }
  }

  @Test
  void missingScansAreListedToBothEnds() throws Exception {
    Scan.east("2024-01-12T11:59:58Z").write(record.in());
    record.harmonise();
    Cli.ok("remove", record.scans(), "--from=2024-01-11", "--until=2024-01-12");
    Path out = folder.resolve("report");

    Cli run =
        Cli.ok(
            "check",
            record.scans(),
            "--from=2024-01-09T12:00",
            "--until=2024-01-14",
            "--every=1d",
            "--out",
            out);

    assertThat(run.out())
        .contains("GOES-16 CONUS C14 lacks 3 of 5 scans", "GOES-18 CONUS C14 lacks 4 of 5 scans");
    assertThat(Files.readAllLines(out.resolve("gaps.csv")))
        .hasSize(8)
        .startsWith(
            "platform,sector,band,time,cause",
            "GOES-16,CONUS,C14,2024-01-09T12:00:00Z,never written",
            "GOES-16,CONUS,C14,2024-01-11T12:00:00Z,removed",
            "GOES-16,CONUS,C14,2024-01-13T12:00:00Z,never written");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("40.0%", "20.0%", "The share of each day&#39;s scans of GOES-18");
  }

  @Test
  void noOutputMayLieInsideItsInput() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), record.scans());
    for (String command :
        List.of(
            "check",
            "reconcile",
            "export",
            "aggregate --product=daily",
            "verify",
            "angles",
            "quicklook")) {
      Cli run =
          Cli.run(
              Stream.concat(
                      Stream.of(command.split(" ", -1)),
                      Stream.of(record.scans(), "--out", link.resolve("out.png")))
                  .toArray());
      assertThat(run.code()).as(command).isEqualTo(2);
      assertThat(run.err()).contains("lies in the dataset itself");
    }
    assertThat(record.scans().resolve("out.png")).doesNotExist();
  }

  @Test
  void everyDatasetAndRunRecordsTheVersionOfTheBuild() throws Exception {
    record.derive();
    Matcher version =
        Pattern.compile("<version>(.*?)<")
            .matcher(Files.readString(Shared.CHECKOUT.resolve("pom.xml")));
    assertThat(version.find()).isTrue();
    for (String files :
        List.of(
            "scans/_dataset.json",
            "scans/_runs/*.json",
            "merged/mosaic/_dataset.json",
            "merged/_runs/*.json",
            "monthly/_dataset.json",
            "monthly/_runs/*.json",
            "cube.zarr/_cube.json")) {
      assertThat(Duck.texts("SELECT fixedgrid_version FROM '" + folder.resolve(files) + "'"))
          .containsExactly(version.group(1));
    }
  }
}

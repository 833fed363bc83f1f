package org.fixedgrid.jobs.remove;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemoveTest {
  private static final Scan BAD = Scan.east("2024-01-10T12:00:20.700Z");
  private static final Scan BESIDE = Scan.west("2024-01-10T12:00:20.700Z");
  private static final Scan NEXT = Scan.east("2024-01-11T12:00:20.700Z");
  private static final Scan FEBRUARY = Scan.east("2024-02-10T12:00:20.700Z");

  @TempDir Path folder;
  private SmallRecord record;

  @BeforeEach
  void harmonise() throws IOException {
    record = SmallRecord.of(folder, BAD, BESIDE, NEXT, FEBRUARY);
  }

  private Cli remove(Object... options) {
    return Cli.run(
        Stream.concat(Stream.of("remove", record.scans()), Stream.of(options)).toArray());
  }

  private Cli removeBad(Object... options) {
    return remove(
        Stream.concat(
                Stream.of("--platforms=goes-16", "--from=2024-01-10", "--until=2024-01-11"),
                Stream.of(options))
            .toArray());
  }

  private Cli removeListed(String csv, Object... options) throws IOException {
    return remove(
        Stream.concat(
                Stream.of("--scans", Files.writeString(folder.resolve("scans.csv"), csv)),
                Stream.of(options))
            .toArray());
  }

  @Test
  void aScanLeavesEveryResultStaysOutAndCanBeAllowedBack() throws Exception {
    record.derive();
    assertThat(removeBad("--dry-run").out())
        .contains("Would remove 1 scan", "GOES-16 CONUS C14: 2024-01-10T12:00:20.700Z");
    assertThat(record.rows()).hasSize(8);

    assertThat(removeBad("--reason", "Stripes, 'quoted'").out()).contains("Removed 1 scan");
    assertThat(
            Duck.texts(
                "SELECT concat_ws(' ', platform, band, epoch_ms(time), reason) FROM '"
                    + record.scans()
                    + "/_removed/*.parquet'"))
        .containsExactly("GOES-16 C14 " + BAD.time().toEpochMilli() + " Stripes, 'quoted'");
    assertThat(removeBad().out()).contains("nothing is removed", "Skipped 1 scan removed before");

    Files.move(record.in(), folder.resolve("old"));
    FileUtils.copyDirectory(
        folder.resolve("old").toFile(), record.in().resolve("copy").toFile(), false);
    assertThat(record.harmonise("--replace")).contains("Wrote 0 scenes", "removed: 1");
    assertThat(record.derive().subList(0, 2))
        .allSatisfy(out -> assertThat(out).contains("Wrote 1 month", "Skipped 1 month"));
    record.assertIsFreshBuildOf(BESIDE, NEXT, FEBRUARY);
    assertThat(Cli.run("check", record.scans()).code()).isZero();

    assertThat(removeBad("--undo").out()).contains("Allowed 1 scan back");
    assertThat(record.harmonise()).contains("Restored 1 scene");
    record.assertIsFreshBuildOf(BAD, BESIDE, NEXT, FEBRUARY);
    assertThat(record.harmonise()).contains("Skipped 4 files done");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyReplaceBringsAScanBackFromANewerFile(boolean inPlace) throws Exception {
    removeBad();
    Scan corrected = inPlace ? BAD.edited() : BAD.reprocessed();
    corrected.write(record.in());

    assertThat(record.harmonise()).contains("Wrote 0 scenes", "Found 1 file newer");
    assertThat(record.harmonise("--replace")).contains("Wrote 1 scene");

    record.assertIsFreshBuildOf(corrected, BESIDE, NEXT, FEBRUARY);
    assertThat(record.scans().resolve("_removed")).isEmptyDirectory();
  }

  @Test
  void aWholeMonthAndAWholeSatelliteLeaveTheResults() throws Exception {
    record.derive();
    remove("--from=2024-02");
    assertThat(record.scans().resolve("month=2024-02")).doesNotExist();
    record.assertIsFreshBuildOf(BAD, BESIDE, NEXT);

    remove("--bands=temp_11_00um");
    record.derive();
    assertThat(record.results()).containsExactly("GOES-16/C14 times []", "GOES-18/C14 times []");
  }

  private List<String> aggregate(String product, String name) throws SQLException {
    Cli.ok(
        "aggregate",
        record.scans(),
        "--product",
        product,
        "--mean=plain",
        "--out",
        folder.resolve(name));
    return Duck.fingerprint(folder.resolve(name));
  }

  @Test
  void aClimatologyLosesAYearThatIsRemoved() throws Exception {
    Scan.east("2023-01-10T12:00:00Z").write(record.in());
    record.harmonise();
    for (String product : List.of("climatology", "anomaly")) {
      assertThat(aggregate(product, product)).isNotEmpty();
    }

    remove("--until=2024-01");

    for (String product : List.of("climatology", "anomaly")) {
      assertThat(aggregate(product, product)).isEqualTo(aggregate(product, "fresh-" + product));
    }
  }

  @Test
  void aRemovalDoesNotExcuseALossInTheSameMonth() throws Exception {
    SmallRecord west = SmallRecord.of(folder.resolve("west"), Scan.west("2024-01-11T12:00:00Z"));
    Cli.ok("reconcile", record.scans(), west.scans(), "--no-screening", "--out", record.merged());
    removeBad();

    assertThat(record.reconcile()).contains("Left the results of 2024-01", "GOES-18");
  }

  @Test
  void anExportedFileStaysAndIsNamed() throws Exception {
    Path files = folder.resolve("files");
    Cli.ok("export", record.scans(), "--out", files);
    removeBad();

    String name = "GOES-16-ABI-CONUS_C14-20240110120020-20240110120020.nc";
    assertThat(Cli.ok("export", record.scans(), "--out", files).out())
        .contains("Wrote 3 files", "the scans of 1 file", name);
    assertThat(files.resolve(name)).exists();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "platform,sector,band,time,test,score\nGOES-16,CONUS,C14,2024-01-10T12:00:20.700Z,mean,9\n",
        "\uFEFFBad scans\r\n\r\nTime;Band;Platform\r\n2024-01-10 12:00:21;c14; goes-16\r\n",
        "platform,band,time\nGOES-16,temp_11_00um,2024-01-10T13:00+01:00"
      })
  void aListNamesAScanInTheWaysThatPeopleWriteIt(String csv) throws IOException {
    assertThat(removeListed(csv, "--dry-run").out())
        .contains("Would remove 1 scan", "GOES-16 CONUS C14: " + BAD.time());
  }

  @Test
  void aLineThatNamesNoScanIsToldOf() throws Exception {
    assertThat(
            removeListed(
                    """
                    platform,band,time
                    GOES-16,C14,2024-01-10T12:00
                    GOES-16,C14,2024-01-10T12:10
                    """)
                .out())
        .contains("Removed 1 scan", "Line 3 names no scan");
    record.assertIsFreshBuildOf(BESIDE, NEXT, FEBRUARY);
  }

  @Test
  void mistakesAreRefusedBeforeAnythingIsDeleted() throws Exception {
    List<String> rows = record.rows();
    assertThat(
            Map.of(
                    remove(), "Choose the scans",
                    remove("--platforms=GOES-16,GEOS-16"), "GEOS-16",
                    remove("--bands=C41"), "C14",
                    removeListed(
                            """
                            platform,band,time
                            GOES-16,C14,2024-01-10T12:00
                            GOES-16,C14,10/01/2024 12:00
                            """),
                        "line 3 has the time '10/01/2024 12:00'",
                    removeListed("platform,band,time\nGOES-16,C14,2024-01-10"),
                        "line 2 has the time")
                .entrySet())
        .allSatisfy(
            each -> {
              assertThat(each.getKey().code()).isEqualTo(2);
              assertThat(each.getKey().err()).contains(each.getValue());
            });
    assertThat(record.rows()).isEqualTo(rows);

    record.reconcile();
    assertThat(Cli.run("remove", record.merged(), "--from=2024-01").err()).contains("is a mosaic");
    Files.move(record.scans().resolve("month=2024-02"), folder.resolve("away"));
    assertThat(remove("--platforms=GOES-16").err()).contains("2024-02", "absent");
    assertThat(record.rows()).hasSize(6);
  }
}

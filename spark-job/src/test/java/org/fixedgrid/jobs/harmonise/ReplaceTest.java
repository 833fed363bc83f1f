package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.jhdf.api.dataset.ChunkedDataset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.jobs.export.zarr.ReadCube;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplaceTest {
  private static final Scan BAD = Scan.east("2024-01-10T12:00:00Z");
  private static final Scan BESIDE = Scan.west("2024-01-10T12:00:00Z");
  private static final Scan FEBRUARY = Scan.east("2024-02-10T12:00:00Z");

  @TempDir Path folder;

  private static List<String> fates(SmallRecord record) throws SQLException {
    return Duck.texts(
        "SELECT concat_ws(': ', fate, nullif(reason, '')) FROM '"
            + record.scans()
            + "/_fates/*.parquet' ORDER BY 1");
  }

  @Test
  void aLaterProductionIsNamedAndThenReplacesItsSceneInEveryResult() throws Exception {
    SmallRecord record = SmallRecord.of(folder, BAD, BESIDE);
    FEBRUARY.write(record.in());
    record.harmonise();
    record.derive();
    List<String> before = record.rows();
    Path corrected = BAD.reprocessed().write(record.in());

    for (int run = 0; run < 2; run++) {
      assertThat(record.harmonise())
          .contains("Wrote 0 scenes", "Found 1 file newer than the dataset", corrected.toString());
    }
    assertThat(fates(record))
        .filteredOn(fate -> fate.startsWith("newer: It is of a later production"))
        .hasSize(1);
    assertThat(record.rows()).isEqualTo(before);

    List<Path> february = MadeDataset.files(record.scans().resolve("month=2024-02"));
    assertThat(record.harmonise("--replace"))
        .contains("Wrote 1 scene", "Replaced 1 scene from newer files");
    assertThat(MadeDataset.files(record.scans().resolve("month=2024-02"))).isEqualTo(february);
    assertThat(record.derive())
        .satisfiesExactly(
            out -> assertThat(out).contains("Wrote 1 month", "Skipped 1 month"),
            out -> assertThat(out).contains("Wrote 1 month", "Skipped 1 month"),
            out -> assertThat(out).startsWith("Wrote 1 image"));
    record.assertIsFreshBuildOf(BAD.reprocessed(), BESIDE, FEBRUARY);
    assertThat(record.harmonise("--replace")).contains("Wrote 0 scenes", "Skipped 4 files");
  }

  @Test
  void anOlderProductionNeverReplacesANewer() throws Exception {
    SmallRecord record = SmallRecord.of(folder, BAD.reprocessed());
    FileUtils.cleanDirectory(record.in().toFile());
    BAD.write(record.in());

    assertThat(record.harmonise("--replace")).contains("Wrote 0 scenes");
    assertThat(fates(record))
        .containsExactly("copy: It is of an earlier production than the dataset's");
    record.assertIsFreshBuildOf(BAD.reprocessed());
  }

  @Test
  void aFileThatIsChangedInPlaceAndThenPutBackIsFollowedBothTimes() throws Exception {
    SmallRecord record = new SmallRecord(folder);
    Path file = BAD.write(record.in());
    Path backup = Files.copy(file, folder.resolve("backup"), StandardCopyOption.COPY_ATTRIBUTES);
    record.harmonise();

    BAD.edited().write(record.in());
    assertThat(record.harmonise()).contains("Found 1 file newer", "It has changed since");
    record.assertIsFreshBuildOf(BAD);
    record.harmonise("--replace");
    record.assertIsFreshBuildOf(BAD.edited());

    Files.copy(
        backup, file, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
    record.harmonise("--replace");
    record.assertIsFreshBuildOf(BAD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiles", "pixels"})
  void newTimesOfModificationAloneAreNoNewsAndCauseNoRewrite(String layout) throws Exception {
    SmallRecord record = new SmallRecord(folder);
    Path file = BAD.write(record.in());
    record.harmonise("--layout", layout);
    List<Path> files = MadeDataset.files(record.scans());

    SmallRecord.touch(file);
    assertThat(record.harmonise("--layout", layout))
        .contains("Skipped 1 scene already")
        .doesNotContain("newer");
    assertThat(record.harmonise("--layout", layout)).contains("Skipped 1 file done");
    assertThat(record.harmonise("--layout", layout, "--replace"))
        .contains("Wrote 0 scenes", "Skipped 1 scene already");
    assertThat(record.harmonise("--layout", layout, "--replace")).contains("Skipped 1 file done");

    SmallRecord.touch(
        Files.move(
            file, Files.createDirectory(record.in().resolve("moved")).resolve(file.getFileName())));
    assertThat(record.harmonise("--layout", layout, "--replace")).contains("Wrote 0 scenes");
    assertThat(MadeDataset.files(record.scans())).isEqualTo(files);
  }

  @Test
  void aFileOfTheSameNameAndSizeGivesItsNewScan() throws Exception {
    SmallRecord record = new SmallRecord(folder);
    Path latest = Files.createDirectories(record.in()).resolve("latest.nc");
    Set<Long> sizes = new HashSet<>();
    for (Scan scan : List.of(BAD, FEBRUARY)) {
      SmallRecord.touch(
          Files.move(
              scan.write(folder, (lon, lat) -> 280), latest, StandardCopyOption.REPLACE_EXISTING));
      sizes.add(Files.size(latest));
      assertThat(record.harmonise()).contains("Wrote 1 scene");
    }
    assertThat(sizes).hasSize(1);
  }

  @Test
  void aDamagedReplacementLeavesTheOldRows() throws Exception {
    SmallRecord record = SmallRecord.of(folder, BAD);
    Path corrected = BAD.reprocessed().write(record.in());
    byte[] bytes = Files.readAllBytes(corrected);
    try (HdfFile file = new HdfFile(corrected)) {
      byte[] pixels = new byte[20];
      ((ChunkedDataset) file.getDatasetByPath("Rad")).getRawChunkBuffer(new int[2]).get(pixels);
      int start =
          new String(bytes, StandardCharsets.ISO_8859_1)
              .indexOf(new String(pixels, StandardCharsets.ISO_8859_1));
      Arrays.fill(bytes, start + 10, start + 20, (byte) 0xFF);
    }
    Files.write(corrected, bytes);
    assertThat(Cli.ok("inspect", corrected).out()).doesNotContain("Rejected");

    assertThat(record.harmonise("--replace")).contains("Wrote 0 scenes", "Rejected 1 file");
    record.assertIsFreshBuildOf(BAD);
  }

  @Test
  void pixelsThatTheNewerFileMasksAreGoneFromEveryResult() throws Exception {
    SmallRecord record = SmallRecord.of(folder, BAD);
    record.derive();
    SyntheticScene.Field south = (lon, lat) -> lat > 1.9 ? Double.NaN : 280;
    BAD.reprocessed().write(record.in(), south);
    SmallRecord fresh = new SmallRecord(folder.resolve("fresh"));
    BAD.reprocessed().write(fresh.in(), south);
    fresh.harmonise();
    fresh.derive();

    record.harmonise("--replace");

    assertThat(record.rows()).hasSize(1).isEqualTo(fresh.rows());
    assertThat(record.derive()).noneMatch(out -> out.contains("Left the results"));
    assertThat(Duck.fingerprint(record.monthly())).isEqualTo(Duck.fingerprint(fresh.monthly()));
    assertThat(Duck.fingerprint(record.merged().resolve("mosaic")))
        .isEqualTo(Duck.fingerprint(fresh.merged().resolve("mosaic")));
    // The cube keeps its larger extent, so its pixels are counted.
    assertThat(ReadCube.validPixels(record.cube().resolve("C14/0.0.0")))
        .isEqualTo(Duck.number("SELECT sum(valid_count) FROM " + Duck.table(fresh.scans())));
  }

  @Test
  void pixelsThatOnlyChangePlacesReachTheResults() throws Exception {
    // The statistics of a tile, and so its digest, are the same with its one hot cell in either
    // place.
    Function<Double, SyntheticScene.Field> hotAt =
        west -> (lon, lat) -> lon > west && lon < west + 0.25 && lat > 2 && lat < 2.25 ? 320 : 280;
    SmallRecord record = new SmallRecord(folder);
    BAD.write(record.in(), hotAt.apply(-106.25));
    record.harmonise();
    record.derive();
    String digest =
        MadeDataset.reader(record.scans()).storedManifest(YearMonth.of(2024, 1)).digest();
    SmallRecord fresh = new SmallRecord(folder.resolve("fresh"));
    for (SmallRecord each : List.of(record, fresh)) {
      BAD.write(each.in(), hotAt.apply(-106.0));
      each.harmonise("--replace");
      each.derive();
    }

    assertThat(MadeDataset.reader(record.scans()).storedManifest(YearMonth.of(2024, 1)).digest())
        .isEqualTo(digest);
    assertThat(record.results()).isEqualTo(fresh.results());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneCorrectedSegmentReplacesItsPartOfTheDisk(boolean othersAreThere) throws Exception {
    String time = "2024-01-10T03:00:00Z";
    Path in = folder.resolve("in");
    List<Path> segments = Archives.himawari(in, time);
    Cli.ok("harmonise", in, "--to=cgms", "--out", folder.resolve("scans"));
    Path corrected =
        SyntheticHsd.write(
                Files.createDirectory(folder.resolve("new")),
                Archives.disk(time, (lon, lat) -> lon > 140 && lon < 150 ? Double.NaN : 250))
            .get(3);
    SmallRecord.touch(Files.move(corrected, segments.get(3), StandardCopyOption.REPLACE_EXISTING));
    Cli.ok("harmonise", in, "--to=cgms", "--out", folder.resolve("fresh"));

    assertThat(
            Cli.ok(
                    "harmonise",
                    othersAreThere ? in : segments.get(3),
                    "--to=cgms",
                    "--replace",
                    "--out",
                    folder.resolve("scans"))
                .out())
        .contains("Replaced 1 scene from newer");

    Function<String, String> pixels =
        name ->
            "SELECT md5(raster.data) FROM "
                + Duck.table(folder.resolve(name))
                + " ORDER BY tile_y, tile_x";
    assertThat(Duck.texts(pixels.apply("scans"))).isEqualTo(Duck.texts(pixels.apply("fresh")));
  }
}

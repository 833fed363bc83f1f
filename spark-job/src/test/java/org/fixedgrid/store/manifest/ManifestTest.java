package org.fixedgrid.store.manifest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  private static final YearMonth JANUARY = YearMonth.of(2024, 1);

  @TempDir Path folder;

  private Path dataset() {
    return folder.resolve("out");
  }

  private Cli harmonise(Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "harmonise", folder.resolve("in"), "--to", "latlon-0.1", "--out", dataset()),
                Stream.of(options))
            .toArray());
  }

  private void add(String time, Object... options) throws IOException {
    Archives.abi(folder.resolve("in"), time);
    Cli run = harmonise(options);
    assertThat(run.code()).as(run.err()).isZero();
  }

  private ManifestList.Month listed() throws IOException {
    return MadeDataset.open(dataset()).manifests().orElseThrow().month(JANUARY).orElseThrow();
  }

  /** Checks the manifest against the files: by our survey, and by DuckDB. */
  private void assertTellsTheFiles() throws Exception {
    DatasetReader reader = MadeDataset.reader(dataset());
    Manifest manifest = reader.manifest(JANUARY);
    Manifest surveyed = reader.survey(reader.month(JANUARY).files()).build(JANUARY);
    assertThat(manifest.scans()).isEqualTo(surveyed.scans());
    assertThat(manifest.files()).isEqualTo(surveyed.files());
    List<String> held = new ArrayList<>();
    for (ManifestFile file : manifest.files()) {
      assertThat(dataset().resolve(file.place())).hasSize(file.bytes());
      file.scanNumbers()
          .forEach(
              scan ->
                  held.add(
                      file.file().name() + " " + manifest.scans().get(scan).time().toEpochMilli()));
    }
    assertThat(held)
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts(
                "SELECT DISTINCT parse_filename(filename) || ' ' || epoch_ms(time) FROM read_parquet('"
                    + dataset()
                    + "/month=2024-01/**/*.parquet', filename = true)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--layout=tiles", "--layout=pixels", "--partition-by=tile"})
  void itTellsTheFilesAndCompactingKeepsItsDigest(String option) throws Exception {
    add("2024-01-15T12:20:00Z", option);
    add("2024-01-15T12:00:00Z", option);
    assertTellsTheFiles();
    ManifestList.Month before = listed();

    Cli.ok("compact", dataset(), "--encoding", option.endsWith("pixels") ? "plain" : "compact");

    assertTellsTheFiles();
    assertThat(listed().files()).isLessThan(before.files());
    assertThat(listed())
        .extracting(ManifestList.Month::digest, ManifestList.Month::revision)
        .containsExactly(before.digest(), 2L);
    assertThat(dataset().resolve(ManifestList.FOLDER).toFile().list()).hasSize(2);
  }

  @Test
  void aSceneThatGainsSegmentsIsListedOnce() throws Exception {
    List<Path> segments = Archives.himawari(folder.resolve("in"), "2024-01-15T12:00:00Z");
    Path first = Files.move(segments.get(0), folder.resolve("first"));
    Object[] run = {
      "harmonise",
      folder.resolve("in"),
      "--to",
      "latlon-1",
      "--allow-incomplete",
      "--out",
      dataset()
    };
    Cli.run(run);
    String before = listed().digest();
    Files.move(first, segments.get(0));
    Cli.ok(run);

    assertTellsTheFiles();
    assertThat(listed().digest()).isNotEqualTo(before);
    assertThat(MadeDataset.reader(dataset()).manifest(JANUARY).scans()).hasSize(1);
  }

  @Test
  void compactAndHarmoniseHideNoLoss() throws Exception {
    add("2024-01-15T12:00:00Z");
    add("2024-01-15T12:10:00Z");
    List<Path> files = MadeDataset.files(dataset());
    Files.write(files.get(0), new byte[0]);
    Archives.abi(folder.resolve("in"), "2024-01-15T12:20:00Z");

    assertThat(List.of(Cli.run("compact", dataset()), harmonise()))
        .allSatisfy(
            run ->
                assertThat(run)
                    .matches(each -> each.code() == 1)
                    .extracting(Cli::err)
                    .asString()
                    .contains(files.get(0) + " is empty"));
    MadeDataset.withoutManifests(dataset());
    assertThat(Cli.run("compact", dataset()).err()).contains(files.get(0) + " is empty");
    assertThat(MadeDataset.files(dataset())).isEqualTo(files);
  }

  @Test
  void anAbsentMonthIsToldAndNotWrittenTo() throws Exception {
    add("2024-01-15T12:00:00Z");
    FileUtils.deleteDirectory(dataset().resolve("month=2024-01").toFile());
    add("2024-02-15T12:00:00Z");
    assertThat(Cli.ok("inspect", dataset()).out())
        .contains("absent, though it has a manifest: 2024-01");

    Archives.abi(folder.resolve("in"), "2024-01-15T12:10:00Z");
    assertThat(harmonise().err()).contains("Cannot add to", "month=2024-01");
    assertThat(dataset().resolve("month=2024-01")).doesNotExist();
  }

  @Test
  void aFileThatWasCopiedInIsNamed() throws Exception {
    add("2024-01-15T12:00:00Z");
    Path file = MadeDataset.files(dataset()).get(0);
    Path copy = Files.copy(file, file.resolveSibling("tiles-" + UUID.randomUUID() + ".parquet"));
    Files.writeString(file.resolveSibling("notes.txt"), "mine");

    assertThatThrownBy(() -> MadeDataset.open(dataset()).files())
        .hasMessageContaining(copy + " is not in the manifest")
        .hasMessageNotContaining("notes");
  }

  @Test
  void aLostManifestIsMadeAgainAndALostListIsNamed() throws Exception {
    add("2024-01-15T12:00:00Z");
    ManifestList.Month before = listed();
    Path manifest = dataset().resolve(before.manifest());
    byte[] bytes = Files.readAllBytes(manifest);
    bytes[bytes.length / 2] ^= 1;
    Files.write(manifest, bytes);
    assertThatThrownBy(() -> MadeDataset.reader(dataset()).manifest(JANUARY))
        .hasMessageContaining(manifest + " is damaged; check --repair");

    Files.delete(manifest);
    assertTellsTheFiles();
    harmonise();
    assertThat(dataset().resolve(listed().manifest())).exists();
    assertThat(listed().revision()).isEqualTo(before.revision());

    Files.delete(dataset().resolve(ManifestList.FILE));
    assertThat(harmonise().err()).contains(ManifestList.FILE + " is missing");
    MadeDataset.withoutManifests(dataset());
    assertThat(harmonise().code()).isZero();
    assertThat(listed().digest()).isEqualTo(before.digest());
  }

  @Test
  void aReaderIsNotUpsetByCommitsThatComeAfterItOpened() throws Exception {
    add("2024-01-15T12:00:00Z");
    DatasetReader listed = MadeDataset.reader(dataset());
    listed.month(JANUARY);
    DatasetReader opened = MadeDataset.reader(dataset());
    add("2024-01-15T12:10:00Z");

    assertThat(listed.manifest(JANUARY).scans()).hasSize(1);
    assertThat(opened.manifest(JANUARY).scans()).hasSize(2);
  }
}

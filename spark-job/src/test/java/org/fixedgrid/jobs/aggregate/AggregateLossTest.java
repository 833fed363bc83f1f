package org.fixedgrid.jobs.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.aggregate.MadeRecord.every;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No loss in the input, and no narrower run, costs a mean that has been made. */
class AggregateLossTest {
  @TempDir Path folder;
  private Path scans;
  private Path out;
  private List<Path> secondHalf;

  /** January is 280 K until the 4th and 290 K until the 7th; February is 270 K. */
  @BeforeEach
  void writeScans() throws IOException {
    scans = folder.resolve("scans");
    out = folder.resolve("out");
    add("2024-01-01", "2024-01-04", 280);
    List<Path> firstHalf = MadeDataset.files(scans);
    add("2024-01-04", "2024-01-07", 290);
    secondHalf =
        MadeDataset.files(scans).stream().filter(file -> !firstHalf.contains(file)).toList();
    add("2024-02-01", "2024-02-04", 270);
  }

  private void add(String from, String until, double kelvin) throws IOException {
    new MadeRecord().add(every(360, from, until), (time, lon, lat) -> kelvin).write(scans);
  }

  private Means monthly(Object... options) throws IOException {
    return Means.of(scans, "monthly", out, options);
  }

  @Test
  void aFileThatIsMissingEmptyOrCutStopsTheRunAndIsNamed() throws IOException {
    assertThat(monthly().firsts()).containsExactly(285f, 270f);
    List<Path> means = MadeDataset.files(out);
    Path file = secondHalf.get(0);
    byte[] bytes = Files.readAllBytes(file);

    Files.delete(file);
    refused(file + " is missing");
    Files.write(file, new byte[0]);
    refused(file + " is empty");
    Files.write(file, Arrays.copyOf(bytes, 100));
    refused(file + " has 100 bytes, and should have " + bytes.length);

    assertThat(monthly("--from", "2024-03").firsts()).containsExactly(285f, 270f);
    Files.write(file, bytes);
    assertThat(monthly().out()).startsWith("Skipped 2 months");
    assertThat(MadeDataset.files(out)).isEqualTo(means);
  }

  private void refused(String words) {
    Cli run = Cli.run(Means.words(scans, "monthly", out));
    assertThat(run.err()).contains(words);
    assertThat(run.code()).isEqualTo(1);
  }

  @Test
  void aMonthThatIsNotMountedKeepsItsMeanWhileTheOthersGrow() throws Exception {
    monthly();
    Path january = scans.resolve("month=2024-01");
    Path away = Files.move(january, folder.resolve("away"));
    Files.createDirectory(january);
    add("2024-02-04", "2024-02-07", 274);

    Means without = monthly();

    assertThat(without.out())
        .contains("Wrote 1 month", "Left the results of 2024-01 as they are", "not mounted");
    assertThat(without.firsts()).containsExactly(285f, 272f);
    assertThat(Duck.texts("SELECT DISTINCT month(time) FROM '" + out + "/_series/series.parquet'"))
        .hasSize(2);
    Files.delete(january);
    Files.move(away, january);
    assertThat(monthly().out()).startsWith("Skipped 2 months");
  }

  @Test
  void withoutManifestsALossStillLeavesTheMeanUntilItIsAskedFor() throws IOException {
    MadeDataset.withoutManifests(scans);
    monthly();
    Files.delete(secondHalf.get(0));
    FileUtils.deleteDirectory(scans.resolve("month=2024-02").toFile());

    Means after = monthly();

    assertThat(after.firsts()).containsExactly(285f, 270f);
    Path page = out.resolve("_months/made/2024-01.json");
    assertThat(after.out())
        .contains(
            "scans of GOES-16 full disk C13 in 2024-01-04 has fallen from 4 to 0",
            page.toString(),
            "2024-02 as they are: the input no longer holds");
    Files.delete(page);
    assertThat(monthly().firsts()).containsExactly(280f, 270f);
  }

  @Test
  void scansThatACommitTookOutLeaveTheMean() throws IOException {
    monthly();
    MadeDataset.remove(scans, secondHalf);
    assertThat(monthly().firsts()).containsExactly(280f, 270f);

    MadeDataset.remove(scans, MadeDataset.files(scans.resolve("month=2024-02")));
    Means after = monthly();
    assertThat(after.out()).contains("Removed 1 month");
    assertThat(after.firsts()).containsExactly(280f);
  }

  @Test
  void aRunThatStartsInsideAFinishedMonthKeepsAllOfIt() throws IOException {
    monthly();
    assertThat(monthly("--from", "2024-01-04").out()).startsWith("Skipped 2 months");
    assertThat(monthly("--from", "2024-01-20").firsts()).containsExactly(285f, 270f);

    add("2024-01-21", "2024-01-24", 300);
    assertThat(monthly("--from", "2024-01-20", "--until", "2024-01-22").firsts())
        .containsExactly(290f, 270f);
  }

  @Test
  void aMonthThatWasMadeInPartOnlyWidens() throws IOException {
    assertThat(monthly("--from", "2024-01-04").firsts()).containsExactly(290f, 270f);
    assertThat(monthly("--from", "2024-01-05").firsts()).containsExactly(290f, 270f);
    assertThat(monthly("--until", "2024-01-02").firsts()).containsExactly(285f, 270f);
  }

  @Test
  void aLostFileOfDailyMeansIsMadeAgainWithTheDaysOutsideTheRun() throws IOException {
    List<Float> days = Means.of(scans, "daily", out, "--step=6h").firsts();
    Files.delete(MadeDataset.files(out).get(0));
    assertThat(Cli.run("inspect", out).err()).contains("is missing", "Run aggregate again");

    assertThat(Means.of(scans, "daily", out, "--step=6h", "--from", "2024-01-06").firsts())
        .isEqualTo(days);
  }

  @Test
  void aNarrowerRunThinsNoClimatologyAndAnEarlierYearMovesIt() throws IOException {
    add("2025-01-01", "2025-01-04", 295);
    assertThat(Means.of(scans, "climatology", out).firsts()).containsExactly(290f);
    assertThat(Means.of(scans, "climatology", out, "--from", "2025-01").firsts())
        .containsExactly(290f);

    add("2023-01-01", "2023-01-04", 260);
    Means longer = Means.of(scans, "climatology", out);
    assertThat(longer.at("2023-01").firsts()).containsExactly(280f);
    assertThat(longer.rows()).hasSize(1);
  }

  @Test
  void aNewBaseYearRemakesTheAnomaliesOutsideTheRunToo() throws IOException {
    add("2025-01-01", "2025-01-04", 295);
    assertThat(Means.of(scans, "anomaly", out).firsts()).containsExactly(-5f, 5f);

    add("2026-01-01", "2026-01-04", 320);
    assertThat(Means.of(scans, "anomaly", out, "--from", "2026-01").firsts())
        .containsExactly(-15f, -5f, 20f);
  }
}

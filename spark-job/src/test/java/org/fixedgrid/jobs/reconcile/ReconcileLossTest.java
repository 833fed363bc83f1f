package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No loss in an input costs a month of the mosaic or of the biases. */
class ReconcileLossTest {
  @TempDir private static Path made;
  private static List<String> whole;

  @TempDir Path folder;
  private Path east;
  private Path west;
  private Results results;

  @BeforeAll
  static void reconcileTwoMonths() throws Exception {
    for (String time : List.of("2024-01-10T12:00", "2024-01-20T12:00", "2024-02-10T12:00")) {
      MadeDataset.add(made.resolve("east"), Made.INFO, List.of(new Made(EAST, time, 280).row()));
      MadeDataset.add(made.resolve("west"), Made.INFO, List.of(new Made(WEST, time, 279).row()));
    }
    Cli.ok(
        "reconcile",
        made.resolve("east"),
        made.resolve("west"),
        "--no-screening",
        "--out",
        made.resolve("out"));
    whole = new Results(made.resolve("out")).everything();
  }

  @BeforeEach
  void copy() throws IOException {
    FileUtils.copyDirectory(made.toFile(), folder.toFile());
    east = folder.resolve("east");
    west = folder.resolve("west");
    results = new Results(folder.resolve("out"));
  }

  private Cli reconcile(Path... inputs) {
    return Cli.run(
        Stream.concat(
                Stream.of("reconcile", "--no-screening", "--out", results.root()),
                Stream.of(inputs))
            .toArray());
  }

  @Test
  void aLostFileStopsTheRunAndIsNamed() throws Exception {
    Path file = MadeDataset.files(west).get(0);
    Files.delete(file);

    Cli run = reconcile(east, west);

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains(file + " is missing");
    assertThat(results.everything()).isEqualTo(whole);
  }

  @Test
  void oneSatellitesAbsentMonthLeavesTheMosaicAndTheBiases() throws Exception {
    FileUtils.deleteDirectory(west.resolve("month=2024-01").toFile());

    Cli run = reconcile(east, west);

    assertThat(run.out())
        .contains("Left the results of 2024-01 as they are", west.toString(), "Skipped 1 month");
    assertThat(results.lastSummary().get("months_kept")).hasToString("[\"2024-01\"]");
    assertThat(results.everything()).isEqualTo(whole);

    MadeDataset.add(east, Made.INFO, List.of(new Made(EAST, "2024-02-11T12:00", 280).row()));
    assertThat(reconcile(east, west).out()).contains("Wrote 1 month", "Kept 1 month");
    assertThat(results.query("select * from {monthly} where month = '2024-01'")).hasSize(1);
  }

  @Test
  void soDoesOneThatIsLeftOutOrHasNoManifestToShowItsLoss() throws Exception {
    assertThat(reconcile(east).out())
        .contains(
            "Kept 2 months", "scans of GOES-18 full disk C14 in 2024-01-10 has fallen from 1 to 0");

    Files.delete(MadeDataset.files(MadeDataset.withoutManifests(west)).get(0));
    assertThat(reconcile(east, west).out())
        .contains("Left the results of 2024-01 as they are", "Skipped 1 month");
    assertThat(results.everything()).isEqualTo(whole);
  }

  @Test
  void aFileLostFromTheMosaicOrEmptiedInThePairsIsMadeAgain() throws Exception {
    Files.delete(MadeDataset.files(results.root()).get(0));
    List<String> files = results.dataFiles();
    Files.write(results.root().resolve(files.get(files.size() - 1)), new byte[0]);

    assertThat(reconcile(east, west).out()).contains("Wrote 2 months");
    assertThat(results.everything()).isEqualTo(whole);
  }
}

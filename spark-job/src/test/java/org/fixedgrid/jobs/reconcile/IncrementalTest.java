package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkConf;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However the output came to be, it ends as that of one unbroken run. */
class IncrementalTest {
  @TempDir private static Path folder;
  private static Path dataset;
  private static List<String> unbroken;

  @BeforeAll
  static void reconcileTwoMonths() throws Exception {
    List<Made> scans = new ArrayList<>();
    for (String time : List.of("2024-01-10T12:00", "2024-01-10T12:30", "2024-02-10T12:00")) {
      for (int tileX = 10; tileX < 15; tileX++) {
        scans.add(new Made(EAST, time, (lon, lat) -> 280 + Math.sin(lon * lat)).tileX(tileX));
        scans.add(new Made(WEST, time, (lon, lat) -> 279 + Math.cos(lon + lat)).tileX(tileX));
      }
    }
    dataset = Made.write(folder.resolve("in"), scans.toArray(Made[]::new));
    unbroken = reconcile(dataset, "unbroken").everything();
  }

  private static Cli attempt(Path input, Object out) {
    return Cli.run("reconcile", input, "--no-screening", "--adjust-to", EAST, "--out", out);
  }

  private static Results reconcile(Path input, String name) {
    Cli run = attempt(input, folder.resolve(name));
    assertThat(run.code()).as(run.err()).isZero();
    return new Results(folder.resolve(name));
  }

  private static String written(Path input) throws IOException {
    return reconcile(input, "unbroken").lastSummary().get("months_written").toString();
  }

  @Test
  void redoesOnlyTheMonthsThatChanged() throws Exception {
    Path growing = folder.resolve("growing");
    FileUtils.copyDirectory(dataset.toFile(), growing.toFile());
    Results results = new Results(folder.resolve("unbroken"));
    Path mine = Files.writeString(results.root().resolve("pairs/month=2024-02/notes.txt"), "mine");
    List<String> files = results.dataFiles();
    assertThat(results.lastSummary().get("notes").toString())
        .contains("Too little overlap to adjust GOES-18 in temp_11_00um (K) to GOES-16 in 2024-02");
    assertThat(results.query("select month from {corrections} where gain is not null")).hasSize(1);

    // A scan that loses to a nearer one, and then new names for all of January's files.
    Made.write(growing, new Made(EAST, "2024-01-10T12:10", 200));
    assertThat(Cli.ok("compact", growing).out()).startsWith("Merged");
    assertThat(written(growing)).isEqualTo("[]");
    assertThat(results.dataFiles()).isEqualTo(files);

    // January's last scan belongs to February's first slot.
    Made.write(growing, new Made(WEST, "2024-01-31T23:50", 250));
    assertThat(written(growing)).isEqualTo("[\"2024-02\"]");
    assertThat(results.dataFiles())
        .containsAll(files.stream().filter(f -> f.contains("2024-01")).toList());
    assertThat(mine).hasContent("mine");

    FileUtils.deleteDirectory(results.root().resolve("mosaic/month=2024-01").toFile());
    Files.delete(results.root().resolve("report.html"));
    assertThat(written(growing)).isEqualTo("[\"2024-01\"]");
    assertThat(results.root().resolve("report.html")).exists();
    List<String> rows = results.everything();
    assertThat(rows).isEqualTo(reconcile(growing, "fresh").everything());

    FileUtils.deleteDirectory(growing.resolve("month=2024-02").toFile());
    assertThat(reconcile(growing, "unbroken").lastSummary().get("months_kept"))
        .hasToString("[\"2024-02\"]");
    assertThat(results.everything()).isEqualTo(rows);
  }

  @Test
  @Tag("long")
  void anyPartitioningGivesTheSameBits() throws Exception {

    SparkConf conf = TestSpark.context().sc().conf();
    conf.set("spark.default.parallelism", "7");
    try {
      assertThat(TestSpark.context().defaultParallelism()).isEqualTo(7);
      assertThat(reconcile(dataset, "seven").everything()).isEqualTo(unbroken);
    } finally {
      conf.remove("spark.default.parallelism");
    }
  }

  // Each run takes up what the one before left, and dies later: before the commit point of the
  // months, amid their moves, and amid those of the biases.
  @Test
  @Tag("long")
  void runsThatDieAreFinishedByTheNext() throws Exception {
    Results results = new Results(folder.resolve("out"));
    for (String fatal : List.of("_commits/", "pairs/month=2024-02", "trends.parquet")) {
      AtomicBoolean dead = new AtomicBoolean();
      try (AutoCloseable unused =
          FaultyFileSystem.with(
              (operation, path) -> {
                if (operation.equals("rename") && path.contains(fatal)) {
                  dead.set(true);
                }
                if (dead.get()) {
                  throw new IOException("Dead");
                }
              })) {
        assertThat(attempt(dataset, FaultyFileSystem.uri(results.root())).code()).isEqualTo(1);
        assertThat(dead).as(fatal).isTrue();
      }
    }
    assertThat(reconcile(dataset, "out").everything()).isEqualTo(unbroken);
    assertThat(results.root().resolve("_staging")).isEmptyDirectory();
  }
}

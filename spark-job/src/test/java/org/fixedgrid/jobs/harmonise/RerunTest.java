package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.TaskContext;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAgri;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However a dataset came to be, it has the rows of one unbroken run. */
class RerunTest {
  private static final String JANUARY = "2024-01-31T12:00:00Z";
  private static final String LATER = "2024-01-31T13:00:00Z";
  private static final String FEBRUARY = "2024-02-01T00:00:00Z";

  @TempDir Path temp;
  private Path in;
  private Path out;

  @BeforeEach
  void folders() {
    in = temp.resolve("in");
    out = temp.resolve("out");
  }

  private static Cli harmonise(Object from, Object to, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("harmonise", from, "--to", "goes", "--out", to), Arrays.stream(more))
            .toArray());
  }

  private List<String> unbroken(Object... more) throws Exception {
    Path fresh = Files.createTempDirectory(temp, "unbroken");
    assertThat(harmonise(in, fresh, more).code()).isZero();
    return Duck.fingerprint(fresh);
  }

  @Test
  void aRerunOpensOnlyNewFilesAndNeverOnTheDriver() throws Exception {
    Archives.abi(in, JANUARY);
    harmonise(FaultyFileSystem.uri(in), out);
    Path added = Archives.abi(in, FEBRUARY);
    Archives.abi(in, "2025-01-01T00:00:00Z");
    Set<String> opened = ConcurrentHashMap.newKeySet();

    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) ->
                opened.add((TaskContext.get() == null ? "driver " : "task ") + path))) {
      assertThat(harmonise(FaultyFileSystem.uri(in), out, "--until", "2024-12").out())
          .contains("Wrote 1 scene", "Skipped 1 file");
    }

    assertThat(opened).containsExactly("task " + added);
    assertThat(Duck.fingerprint(out)).isEqualTo(unbroken("--until", "2024-12"));
  }

  @Test
  void batchesDoNotChangeTheRowsEvenWhenANameTellsNothing() throws Exception {
    Archives.abi(in, JANUARY);
    Files.move(Archives.abi(in, FEBRUARY), in.resolve("renamed.nc"));
    Files.move(Archives.himawari(in, LATER).get(4), in.resolve("segment.bin"));
    Files.writeString(in.resolve("notes.txt"), "Not a scene");

    assertThat(harmonise(in, out, "--batch-files", 1).out())
        .contains("Wrote 3 scenes", "Rejected 1 file");

    assertThat(Duck.fingerprint(out)).isEqualTo(unbroken());
    assertThat(
            Duck.query(
                "SELECT batches, scenes_written, files_rejected FROM '" + out + "/_runs/*.json'"))
        .containsExactly(List.of(4L, 3L, 1L));
  }

  @Test
  void aScanUnderTwoNamesCountsOnce() throws Exception {
    Path file = Archives.abi(in, JANUARY);
    List<String> once = unbroken();
    Files.copy(file, in.resolve("copy.nc"));

    assertThat(harmonise(in, out).out()).contains("Wrote 1 scene");
    Files.copy(file, in.resolve(file.getFileName().toString().replace("OR_", "CG_")));
    assertThat(harmonise(in, out).out()).contains("Wrote 0 scenes", "Skipped 1 scene already");

    assertThat(Duck.fingerprint(out)).isEqualTo(once);
  }

  @Test
  void aSceneIsLeftUntilItsSegmentsArrive() throws Exception {
    Path segment = Archives.himawari(in, JANUARY).get(3);
    Path held = Files.move(segment, temp.resolve("held"));

    Cli first = harmonise(in, out, "--strict");
    Files.move(held, segment);

    assertThat(first.code()).isEqualTo(3);
    assertThat(first.out()).contains("Wrote 0 scenes", "lacks segments [4]");
    assertThat(harmonise(in, out, "--strict").code()).isZero();
    assertThat(Duck.fingerprint(out)).isEqualTo(unbroken());
  }

  @Test
  void aSceneWrittenWithAGapIsReplacedWhenItIsWhole() throws Exception {
    Archives.abi(in, LATER);
    // Without its first segment, the scene also seems to start later.
    Path segment = Archives.himawari(in, JANUARY).get(0);
    Path held = Files.move(segment, temp.resolve("held"));
    harmonise(in, out, "--allow-incomplete");
    assertThat(Cli.ok("inspect", out).out()).contains("lacks segments [1]");
    assertThat(harmonise(in, out, "--allow-incomplete").out()).contains("Wrote 0 scenes");

    Files.move(held, segment);

    assertThat(harmonise(in, out).out()).contains("Replaced 1 scene");
    assertThat(Duck.fingerprint(out)).isEqualTo(unbroken());
    assertThat(Cli.ok("inspect", out).out()).doesNotContain("lacks");
  }

  @Test
  void aBandIsTakenAtItsFinestEvenIfThatArrivesLater() throws Exception {
    agri("fy4a-4km", 1);
    harmonise(in, out);
    agri("fy4a-2km", 2);

    assertThat(harmonise(in, out).out()).contains("Replaced 1 scene");

    assertThat(Duck.fingerprint(out))
        .isEqualTo(unbroken())
        .allMatch(row -> row.contains("fy4a-2km"));
  }

  private void agri(String grid, int zoom) throws IOException {
    FixedGrid fixed = FixedGrid.parse(grid);
    SyntheticAgri.write(
        Files.createDirectories(in),
        new SyntheticScene(
            fixed,
            new Window(500 * zoom, 0, 10 * zoom, fixed.cols()),
            Instant.parse(JANUARY),
            Archives::kelvin));
  }

  @Test
  @Tag("long")
  void aRunThatDiesAtAnyStepIsMadeWholeByTheNext() throws Exception {
    Archives.abi(in, JANUARY);
    Archives.abi(in, FEBRUARY);
    Files.writeString(in.resolve("notes.txt"), "Not a scene");
    List<String> whole = unbroken();

    int steps =
        dieAtEachStep(
            folder -> {},
            folder -> harmonise(in, FaultyFileSystem.uri(folder), "--batch-files", 2),
            folder -> {
              assertThat(Duck.fingerprint(folder)).isEqualTo(whole);
              assertThat(Duck.rejections(folder)).hasSize(1);
            });

    assertThat(steps).isGreaterThan(30);
  }

  @Test
  @Tag("long")
  void compactionThatDiesAtAnyStepLosesAndRepeatsNothing() throws Exception {
    for (String time : List.of(JANUARY, LATER)) {
      Archives.abi(in, time);
      harmonise(in, out);
    }
    List<String> whole = unbroken();

    int steps =
        dieAtEachStep(
            folder -> FileUtils.copyDirectory(out.toFile(), folder.toFile()),
            folder -> Cli.run("compact", FaultyFileSystem.uri(folder)),
            folder -> {
              assertThat(Duck.fingerprint(folder)).isEqualTo(whole);
              assertThat(Duck.number("SELECT count(*) FROM glob('" + folder + "/month=*/*/*')"))
                  .isEqualTo(2);
            });

    assertThat(steps).isGreaterThan(10);
  }

  private interface Step {
    void on(Path folder) throws Exception;
  }

  /** From every seventh change to the output on, all fail, as if the process were gone. */
  private int dieAtEachStep(Step prepare, Function<Path, Cli> command, Step check)
      throws Exception {
    for (int step = 1; ; step += 7) {
      Path folder = temp.resolve("step-" + step);
      prepare.on(folder);
      AtomicInteger left = new AtomicInteger(step);
      try (AutoCloseable unused =
          FaultyFileSystem.with(
              (operation, path) -> {
                if (!operation.equals("open") && left.decrementAndGet() <= 0) {
                  throw new IOException("Killed");
                }
              })) {
        if (command.apply(folder).code() == 0 && left.get() > 0) {
          return step - 1;
        }
      }
      Cli rerun = command.apply(folder);
      assertThat(rerun.code()).as("after step %d: %s", step, rerun).isZero();
      check.on(folder);
      assertThat(Duck.texts("FROM glob('" + folder + "/_staging/**')")).isEmpty();
      assertThat(folder.resolve("_locks")).isEmptyDirectory();
    }
  }

  @Test
  void aPassingErrorIsRetriedAndATaskThatRunsTwiceAddsNothing() throws Exception {
    Archives.abi(in, JANUARY);
    Archives.himawari(in, JANUARY);
    AtomicInteger readFailures = new AtomicInteger(2);
    Set<Integer> wroteOnce = ConcurrentHashMap.newKeySet();

    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              TaskContext task = TaskContext.get();
              if (operation.equals("open") && readFailures.getAndDecrement() > 0) {
                throw new IOException("Connection reset");
              }
              // The first attempt of a writing task dies with one file already finished.
              if (operation.equals("create")
                  && task != null
                  && task.attemptNumber() == 0
                  && !wroteOnce.add(task.partitionId())) {
                throw new IOException("Connection reset");
              }
            })) {
      Cli run =
          harmonise(FaultyFileSystem.uri(in), FaultyFileSystem.uri(out), "--partition-by", "tile");
      assertThat(run.out()).contains("Wrote 2 scenes").doesNotContain("Rejected");
    }

    assertThat(Duck.fingerprint(out)).isEqualTo(unbroken());
  }

  @Test
  void aLastingErrorFailsTheRunAndBlamesNoFile() throws Exception {
    Archives.abi(in, JANUARY);

    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              throw new IOException("Connection reset");
            })) {
      Cli run = harmonise(FaultyFileSystem.uri(in), out);
      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err().lines().filter(line -> line.startsWith("fixedgrid:")))
          .singleElement()
          .asString()
          .contains("Cannot read", "OR_ABI", "Connection reset");
    }

    assertThat(out.resolve("_rejected")).doesNotExist();
  }

  @Test
  void aFullDiskFailsClearlyAndLeavesFinishedBatchesWhole() throws Exception {
    Archives.abi(in, JANUARY);
    List<String> january = unbroken();
    Archives.abi(in, FEBRUARY);

    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              if (operation.equals("create") && Files.exists(out.resolve("month=2024-01"))) {
                throw new IOException("No space left on device");
              }
            })) {
      Cli run = harmonise(in, FaultyFileSystem.uri(out), "--batch-files", 1);
      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err()).contains("fixedgrid: A disk is full").doesNotContain("\tat ");
    }

    assertThat(Duck.fingerprint(out)).isEqualTo(january);
  }

  @Test
  void otherSettingsASecondWriterAndANewerFormatAreRefused() throws Exception {
    Archives.abi(in, JANUARY);
    harmonise(in, out);
    Archives.abi(in, FEBRUARY);
    List<String> before = Duck.fingerprint(out);
    List<Cli> refused = new ArrayList<>();

    refused.add(harmonise(in, out, "--resampling", "bilinear"));
    refused.add(harmonise(in, out, "--bbox", "0,0,1,1"));
    try (OutputFolder unused =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(out.toString()))) {
      refused.add(harmonise(in, out));
      refused.add(Cli.run("compact", out));
    }
    Path info = out.resolve("_dataset.json");
    Files.writeString(
        info, Files.readString(info).replace("\"format_version\" : 4", "\"format_version\" : 99"));
    refused.add(harmonise(in, out));

    assertThat(refused).allMatch(run -> run.code() == 1);
    assertThat(refused.stream().map(Cli::err))
        .satisfiesExactly(
            err ->
                assertThat(err)
                    .contains(
                        "written with --resampling nearest, and this run has --resampling bilinear"),
            err -> assertThat(err).contains("written with no --bbox"),
            err -> assertThat(err).contains("Another run is writing"),
            err -> assertThat(err).contains("Another run is writing"),
            err -> assertThat(err).contains("format version 99"));
    assertThat(Duck.fingerprint(out)).isEqualTo(before);
  }

  @Test
  void compactionKeepsThePixelLayoutsRowsAndOrder() throws Exception {
    for (String time : List.of(LATER, JANUARY)) {
      Archives.abi(in, time);
      harmonise(in, out, "--layout", "pixels");
    }
    String all = "SELECT count(*) || ' ' || sum(hash(t)) FROM " + Duck.table(out) + " t";
    List<String> before = Duck.texts(all);

    assertThat(Cli.ok("compact", out).out()).startsWith("Merged 4 files");

    assertThat(Duck.texts(all)).isEqualTo(before);
    assertThat(
            Duck.texts(
                "SELECT tile_x || ' ' || epoch(time) FROM "
                    + Duck.table(out)
                    + " WHERE tile_y = 1"))
        .isSorted();
    assertThat(Cli.ok("compact", out).out()).startsWith("Nothing to merge");
  }
}

package org.fixedgrid.store.commit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.apache.spark.TaskContext;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.Kills;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that delete data, killed or stalled at each of their changes to the storage. */
@Tag("long")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class DestructiveCommandsTest {
  private static final Scan FIRST = Scan.east("2024-01-10T12:00:00Z");

  @TempDir Path folder;
  private SmallRecord record;

  private Object[] prepare(String command) throws Exception {
    record =
        SmallRecord.of(
            folder, FIRST, Scan.east("2024-01-11T12:00:00Z"), Scan.east("2024-02-10T12:00:00Z"));
    if (command.equals("replace")) {
      FIRST.reprocessed().write(record.in());
    } else if (command.equals("repair")) {
      Files.write(MadeDataset.files(record.scans()).get(0), new byte[1]);
    }
    FileUtils.copyDirectory(record.scans().toFile(), folder.resolve("before").toFile());
    return switch (command) {
      case "replace" ->
          new Object[] {
            "harmonise", record.in(), "--to", SmallRecord.GRID, "--replace", "--out", record.scans()
          };
      case "remove" -> new Object[] {"remove", record.scans(), "--until=2024-01-11"};
      case "expire" -> new Object[] {"expire", record.scans(), "--until=2024-02"};
      default -> new Object[] {"check", record.scans(), "--repair"};
    };
  }

  private void reset() throws IOException {
    FileUtils.deleteDirectory(record.scans().toFile());
    FileUtils.copyDirectory(folder.resolve("before").toFile(), record.scans().toFile());
  }

  /** The rows, and what the dataset knows of the scans that it lacks. */
  private List<Object> outcome() throws Exception {
    return List.of(record.rows(), Cli.ok("check", record.scans(), "--every=1d").out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"replace", "remove", "expire", "repair"})
  void aKilledRunIsFinishedByTheNext(String command) throws Exception {
    Object[] args = prepare(command);
    Cli.ok(args);
    List<Object> unbroken = outcome();
    int change = 0;
    for (reset(); Kills.at(change, record.scans(), args); reset()) {
      Cli.ok(args);
      assertThat(outcome()).as("killed at change %d", change++).isEqualTo(unbroken);
    }
    assertThat(change).isGreaterThan(8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"replace", "remove", "expire", "repair"})
  void aStalledRunThatWakesDestroysNothingOfTheRunsAfterIt(String command) throws Exception {
    Object[] args = prepare(command);
    int change = 0;
    for (; stallsAt(change, args); change++) {
      reset();
    }
    assertThat(change).isGreaterThan(8);
  }

  private boolean stallsAt(int change, Object[] args) throws Exception {
    CompletableFuture<Boolean> stalled = new CompletableFuture<>();
    CompletableFuture<Boolean> woken = new CompletableFuture<>();
    AtomicInteger changes = new AtomicInteger();
    // Only the driver stalls, as a stalled task would keep a core from the other runs.
    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              boolean counts = !operation.equals("open") && !path.contains("_locks");
              if (TaskContext.get() == null
                  && (stalled.isDone() || (counts && changes.getAndIncrement() == change))) {
                stalled.complete(true);
                woken.join();
              }
            })) {
      CompletableFuture<Cli> first =
          CompletableFuture.supplyAsync(() -> Cli.run(Kills.faulty(record.scans(), args)));
      CompletableFuture.anyOf(stalled, first).join();
      if (!stalled.isDone()) {
        return false;
      }
      List<Object> after;
      try {
        StalledRunTest.makeSilentAndForeign(record.scans());
        Cli.ok(args);
        if (!args[0].equals("harmonise")) {
          // These write again what the stalled run meant to delete.
          Cli.ok("remove", record.scans(), "--undo", "--until=2024-03");
          record.harmonise();
        }
        after = outcome();
      } finally {
        woken.complete(true);
      }
      first.join();
      // A late request may leave the mark of an unfinished commit, which any writer clears.
      Cli.ok("expire", record.scans(), "--until=2000-01");
      assertThat(outcome()).as("stalled at change %d", change).isEqualTo(after);
      return true;
    }
  }
}

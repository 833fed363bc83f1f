package org.fixedgrid.store.commit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 5, unit = TimeUnit.MINUTES)
class StalledRunTest {
  @TempDir Path in;
  @TempDir Path out;

  private Cli harmonise(Object to) {
    // One file, so that the stalled task leaves a core for the other run.
    return Cli.run("harmonise", in, "--to", "latlon-0.25", "--out", to);
  }

  @Test
  void aRunThatWakesAfterAnotherHasFinishedAddsNothing() throws Exception {
    Archives.abi(in, "2024-01-31T12:00:00Z");
    String faulty = FaultyFileSystem.uri(out);
    CompletableFuture<Boolean> stalled = new CompletableFuture<>();
    CompletableFuture<Boolean> woken = new CompletableFuture<>();
    FaultyFileSystem.Hook holdWrites =
        (operation, path) -> {
          if (stalled.isDone() || (operation.equals("create") && path.contains("_staging"))) {
            stalled.complete(true);
            woken.join();
          }
        };

    try (AutoCloseable unused = FaultyFileSystem.with(holdWrites)) {
      CompletableFuture<Cli> first = CompletableFuture.supplyAsync(() -> harmonise(faulty));
      CompletableFuture.anyOf(stalled, first).join();
      File[] locks = out.resolve("_locks").toFile().listFiles();
      List<String> rows;
      try {
        makeSilentAndForeign(out);
        assertThat(harmonise(out).out()).contains("Wrote 1 scene");
        rows = Duck.fingerprint(out);
        // More than a late heartbeat could bring back, so that only the log stands in its way.
        for (File lock : locks) {
          Files.createFile(lock.toPath());
        }
      } finally {
        woken.complete(true);
      }

      assertThat(first.join().code()).isEqualTo(1);
      assertThat(first.join().err()).contains("lost its lock");
      assertThat(Duck.fingerprint(out)).isEqualTo(rows).doesNotHaveDuplicates();
      assertThat(harmonise(out).out()).contains("Wrote 0 scenes");
      assertThat(Duck.fingerprint(out)).isEqualTo(rows);
    }
  }

  /**
   * Makes a folder's lock look like that of a run on another machine, which has long been silent.
   */
  static void makeSilentAndForeign(Path folder) throws IOException {
    for (File lock : folder.resolve("_locks").toFile().listFiles()) {
      String name = lock.getName();
      Path moved = lock.toPath().resolveSibling(new UUID(0, 0) + name.substring(name.indexOf('_')));
      Files.setLastModifiedTime(Files.move(lock.toPath(), moved), FileTime.fromMillis(0));
    }
  }
}

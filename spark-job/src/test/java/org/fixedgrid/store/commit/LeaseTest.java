package org.fixedgrid.store.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
  @TempDir Path out;

  private OutputFolder lock(Duration expiry) throws IOException {
    return OutputFolder.lock(
        LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(out.toString()), expiry);
  }

  private Path otherMachinesLease() throws IOException {
    Path locks = Files.createDirectories(out.resolve("_locks"));
    return Files.createFile(
        locks.resolve(UUID.randomUUID() + "_1_1_" + UUID.randomUUID() + ".lock"));
  }

  @Test
  void aSilentWriterElsewhereIsWaitedOutAndReplaced() throws IOException {
    Path dead = otherMachinesLease();

    lock(Duration.ofMillis(240)).close();

    assertThat(dead).doesNotExist();
  }

  @Test
  void aBeatingWriterElsewhereIsLeftAlone() throws IOException {
    Path alive = otherMachinesLease();
    ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor();
    try {
      var unused =
          heart.scheduleAtFixedRate(
              () -> alive.toFile().setLastModified(System.currentTimeMillis()),
              0,
              20,
              TimeUnit.MILLISECONDS);

      assertThatThrownBy(() -> lock(Duration.ofSeconds(6)))
          .isInstanceOf(JobException.class)
          .hasMessageContaining("on another machine");
    } finally {
      heart.shutdownNow();
    }
    try (Stream<Path> leases = Files.list(alive.getParent())) {
      assertThat(leases).containsExactly(alive);
    }
  }

  @Test
  void theHeartbeatOutlivesAnUncheckedException() throws Exception {
    Thread caller = Thread.currentThread();
    CountDownLatch beats = new CountDownLatch(3);
    MemoryStore.reset(MemoryStore.Kind.OBJECTS).gate =
        new MemoryStore.Gate() {
          @Override
          public <T> T pass(String writer, String operation, MemoryStore.Request<T> request)
              throws IOException {
            if (operation.equals("write") && !Thread.currentThread().equals(caller)) {
              beats.countDown();
              if (beats.getCount() == 2) {
                throw new IllegalStateException("The credentials have expired");
              } else if (beats.getCount() == 1) {
                throw new OutOfMemoryError();
              }
            }
            return request.run();
          }
        };

    try (Lease lease =
        new Lease(MemoryStore.STORAGE, MemoryStore.root("a"), Duration.ofMillis(120))) {
      lease.acquire();
      assertThat(beats.await(60, TimeUnit.SECONDS)).isTrue();
    }
  }

  @Test
  void aJournalCannotReachOutsideItsFolder(@TempDir Path elsewhere) throws IOException {
    Path precious = Files.createFile(elsewhere.resolve("precious"));
    Files.writeString(
        out.resolve("_commit.json"),
        "{\"moves\": {}, \"removals\": [\"" + out.relativize(precious) + "\"]}");

    assertThatThrownBy(() -> lock(Duration.ofMinutes(1))).hasMessageContaining("lies outside");
    assertThat(precious).exists();
  }
}

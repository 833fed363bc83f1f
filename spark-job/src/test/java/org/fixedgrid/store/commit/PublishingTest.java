package org.fixedgrid.store.commit;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.store.commit.MemoryStore.STORAGE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.store.commit.MemoryStore.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a decided commit reaches its places. */
class PublishingTest {
  private static final Path ROOT = MemoryStore.root("a");

  private interface Before {
    void request(String operation) throws IOException, InterruptedException;
  }

  /** Sees the requests of every thread but the test's. */
  private static void behindTheCaller(Before hook) {
    Thread caller = Thread.currentThread();
    MemoryStore.content().gate =
        new MemoryStore.Gate() {
          @Override
          public <T> T pass(String writer, String operation, MemoryStore.Request<T> request)
              throws IOException {
            try {
              if (!Thread.currentThread().equals(caller)) {
                hook.request(operation);
              }
            } catch (InterruptedException e) {
              throw new AssertionError(e);
            }
            return request.run();
          }
        };
  }

  private static Transaction withFiles(OutputFolder output, int files) throws IOException {
    Transaction transaction = output.begin();
    for (int i = 0; i < files; i++) {
      transaction.add(transaction.area().write("data/" + UUID.randomUUID(), new byte[1]));
      transaction.remove("old/" + i);
    }
    return transaction;
  }

  @ParameterizedTest
  @CsvSource({"STRICT, rename", "STRICT, delete", "OBJECTS, complete"})
  void manyRequestsAreInFlightAtOnce(Kind kind, String held) throws IOException {
    MemoryStore.reset(kind);
    CountDownLatch inFlight = new CountDownLatch(64);
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      Transaction transaction = withFiles(output, 100);
      behindTheCaller(
          operation -> {
            if (operation.equals(held)) {
              inFlight.countDown();
              assertThat(inFlight.await(60, SECONDS)).isTrue();
            }
          });
      transaction.commit();
    }
    assertThat(inFlight.getCount()).isZero();
    assertThat(STORAGE.list(new Path(ROOT, "data"))).hasSize(100);
  }

  @ParameterizedTest
  @CsvSource({"STRICT, rename", "OBJECTS, complete"})
  void eachFileCostsTheDriverOneRequest(Kind kind, String only) throws IOException {
    MemoryStore.reset(kind);
    List<String> requests = Collections.synchronizedList(new ArrayList<>());
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      Transaction transaction = withFiles(output, 100);
      behindTheCaller(requests::add);
      transaction.commit();
    }
    // On a store with folders, the record of the second phase is renamed into place too.
    assertThat(requests).filteredOn(only::equals).hasSize(kind.hasFolders() ? 101 : 100);
    // The other hundred are the removals.
    assertThat(requests).hasSizeBetween(200, 218);
  }

  @Test
  void theNextBatchIsStagedWhileTheLastIsPublished() throws IOException {
    MemoryStore.reset(Kind.DISK);
    CountDownLatch staged = new CountDownLatch(1);
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      behindTheCaller(operation -> assertThat(staged.await(60, SECONDS)).isTrue());
      Transaction first = withFiles(output, 2);
      first.put("ledger-" + first.id(), new byte[1]);
      first.put("index", new byte[1]);
      first.commitInBackground();
      Transaction second = withFiles(output, 2);

      assertThat(STORAGE.exists(new Path(ROOT, "ledger-" + first.id()))).isTrue();
      assertThat(STORAGE.exists(new Path(ROOT, "index"))).isFalse();
      assertThat(STORAGE.exists(new Path(ROOT, "data"))).isFalse();
      assertThat(OutputFolder.isMidCommit(STORAGE, ROOT)).isTrue();
      // By which release 1.0.0 knows it.
      assertThat(STORAGE.exists(new Path(ROOT, "_commit.json"))).isTrue();
      staged.countDown();
      second.commitInBackground();
    }
    assertThat(STORAGE.list(new Path(ROOT, "data"))).hasSize(4);
    assertThat(STORAGE.exists(new Path(ROOT, "_commit.json"))).isFalse();
  }

  @Test
  void aFailureInTheBackgroundStopsEveryLaterCommit() throws IOException {
    MemoryStore.reset(Kind.DISK);
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      behindTheCaller(
          operation -> {
            throw new IOException("Slow down");
          });
      withFiles(output, 2).commitInBackground();

      assertThatThrownBy(withFiles(output, 3)::commit).hasMessage("Slow down");
      assertThatThrownBy(withFiles(output, 3)::commit).hasMessageContaining("earlier commit");
    }
    MemoryStore.content().gate = MemoryStore.OPEN;
    OutputFolder.lock(STORAGE, ROOT).close();
    assertThat(STORAGE.list(new Path(ROOT, "data"))).hasSize(2);
  }

  @Test
  void aLargeFileIsSentInPartsAndUploadsThatLostAreAborted() throws IOException {
    MemoryStore.Content store = MemoryStore.reset(Kind.OBJECTS);
    byte[] content = new byte[(32 << 20) + 5];
    new Random(1).nextBytes(content);
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      Transaction transaction = output.begin();
      StagingArea.Output out = transaction.area().create("large");
      try (out) {
        out.write(content[0]);
        out.write(content, 1, content.length - 1);
      }
      assertThat(store.uploads.values())
          .singleElement()
          .satisfies(parts -> assertThat(parts).hasSize(2));
      transaction.area().write("large", new byte[1]);
      transaction.add(out.staged());
      transaction.commit();
      withFiles(output, 2);
    }
    assertThat(Arrays.mismatch(store.files.get("/out/large"), content)).isEqualTo(-1);
    assertThat(store.uploads).isEmpty();
  }
}

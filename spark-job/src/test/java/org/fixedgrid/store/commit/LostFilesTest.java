package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.store.commit.MemoryStore.STORAGE;

import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.store.commit.MemoryStore.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Commits whose uploads or staged files vanish while they are published. */
class LostFilesTest {
  private static final Path ROOT = MemoryStore.root("a");
  private static final String OLD = "month=1/" + UUID.randomUUID();
  private static final String PAGE = "_ledger/scenes/" + UUID.randomUUID();
  private static final String NEW = "month=2/band=1/" + UUID.randomUUID();

  @RegisterExtension final StandardError err = new StandardError();
  private MemoryStore.Content store;

  private void start(Kind kind) throws IOException {
    store = MemoryStore.reset(kind);
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      Transaction transaction = output.begin();
      transaction.put(OLD, bytes("rows"));
      transaction.put("index", bytes("old"));
      transaction.commit();
    }
  }

  /** The new index is as long as the old. */
  private static void commit() throws IOException {
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      Transaction transaction = output.begin();
      transaction.put(PAGE, bytes("scene"));
      transaction.add(transaction.area().write(NEW, bytes("more rows")));
      transaction.put("index", bytes("new"));
      transaction.add(transaction.area().write("chunks/0", bytes("image")));
      transaction.remove(OLD);
      transaction.commit();
    }
  }

  /** Strikes once, after the first request that makes the condition true. */
  private void once(BooleanSupplier condition, MemoryStore.Request<Boolean> fault) {
    store.gate =
        new MemoryStore.Gate() {
          @Override
          public <T> T pass(String writer, String operation, MemoryStore.Request<T> request)
              throws IOException {
            synchronized (MemoryStore.content()) {
              T answer = request.run();
              if (store.gate == this && condition.getAsBoolean()) {
                store.gate = MemoryStore.OPEN;
                fault.run();
              }
              return answer;
            }
          }
        };
  }

  private boolean has(String place) {
    return store.files.containsKey("/out/" + place);
  }

  private boolean isPastReturn() {
    return store.files.entrySet().stream()
        .anyMatch(
            file ->
                file.getKey().endsWith(".json")
                    && new String(file.getValue(), UTF_8).contains("REPLACING"));
  }

  private boolean loseStagedFiles() {
    store.loseStagedFiles();
    return true;
  }

  private boolean loseKeptFiles() {
    store.uploads.clear();
    return store.files.keySet().removeIf(key -> key.startsWith("/out/_commits/t-"));
  }

  private void assertCommitted() {
    assertThat(store.published())
        .containsAllEntriesOf(
            Map.of(PAGE, "scene", NEW, "more rows", "index", "new", "chunks/0", "image"))
        .doesNotContainKey(OLD);
    assertThat(store.uploads).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void theNextRunLeavesNoTraceOfACommitThatLostItsRows(Kind kind) throws IOException {
    start(kind);
    Map<String, String> before = store.published();
    once(() -> has(PAGE), this::loseStagedFiles);

    assertThatThrownBy(LostFilesTest::commit).hasMessageContainingAll(NEW, "Run the command again");

    assertThat(OutputFolder.isMidCommit(STORAGE, ROOT)).isTrue();
    try (OutputFolder output = OutputFolder.lock(STORAGE, ROOT)) {
      assertThat(output.rolledBack()).isTrue();
    }
    assertThat(store.published()).isEqualTo(before);
    commit();
    assertCommitted();
    assertThat(err.rollbacks()).singleElement().asString().contains(ROOT.toString(), NEW);
  }

  @ParameterizedTest
  @EnumSource
  void aCommitThatLostAFileWithAFixedNameIsRolledBackToo(Kind kind) throws IOException {
    start(kind);
    Map<String, String> before = store.published();
    once(() -> has(NEW), this::loseKeptFiles);

    assertThatThrownBy(LostFilesTest::commit).hasMessageContaining("Run the command again");

    OutputFolder.lock(STORAGE, ROOT).close();
    assertThat(store.published()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void pastThePointOfNoReturnTheSameRunFinishes(Kind kind) throws IOException {
    start(kind);
    once(this::isPastReturn, this::loseStagedFiles);

    commit();

    assertThat(store.gate).isSameAs(MemoryStore.OPEN);
    assertCommitted();
    assertThat(err.rollbacks()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void anOldFileOfTheSameLengthNeverPassesForTheNew(Kind kind) throws IOException {
    start(kind);
    store.files.put("/out/chunks/0", bytes("older"));
    once(this::isPastReturn, this::loseKeptFiles);

    assertThatThrownBy(LostFilesTest::commit).hasMessageContaining("too late to roll back");

    assertThatThrownBy(() -> OutputFolder.lock(STORAGE, ROOT))
        .hasMessageContaining("too late to roll back");
    assertThat(store.published()).containsKeys(OLD, NEW);
  }

  @Test
  void aRenameMayBeStoppedBetweenItsCopyAndItsDelete() throws IOException {
    start(Kind.COPYING);
    once(
        () -> store.files.keySet().stream().anyMatch(key -> key.endsWith(".replaced")),
        () -> {
          throw new IOException("Killed");
        });
    assertThatThrownBy(LostFilesTest::commit).hasMessage("Killed");
    assertThat(store.published()).containsEntry("index", "old");

    OutputFolder.lock(STORAGE, ROOT).close();

    assertCommitted();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}

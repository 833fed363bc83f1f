package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.store.commit.MemoryStore.STORAGE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.store.commit.MemoryStore.Kind;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Commits that release 1.1.0 left unfinished, with the driver's files in place already. */
class UnorderedCommitTest {
  private static final Path ROOT = MemoryStore.root("a");
  private static final String AREA = "_staging/t-" + UUID.randomUUID();
  private static final String OLD = "month=1/" + UUID.randomUUID();
  private static final String NEW = "month=1/" + UUID.randomUUID();
  private static final String PAGE = "_ledger/" + UUID.randomUUID();
  private static final String STATE = "_months/made/1.json";

  @RegisterExtension final StandardError err = new StandardError();
  private MemoryStore.Content store;

  /** Each place gets the text "new". Those with fixed names held "old", which is as long. */
  private void leave(Kind kind, List<String> inPlace, List<String> waiting) throws IOException {
    store = MemoryStore.reset(kind);
    write(OLD, "old");
    Map<String, String> moves = new TreeMap<>();
    List<Uploads.Pending> uploads = new ArrayList<>();
    for (String place : List.of(inPlace, waiting).stream().flatMap(List::stream).toList()) {
      if (!PendingFile.isUnique(place)) {
        write(place, "old");
      }
      String staged = AREA + "/" + UUID.randomUUID();
      PendingFile file = new PendingFile(place, staged, null, PendingFile.UNKNOWN, null);
      if (kind == Kind.OBJECTS) {
        file = new StagingArea(STORAGE, ROOT, AREA).write(place, "new".getBytes(UTF_8)).pending;
        uploads.add(Objects.requireNonNull(file.upload()));
      } else {
        write(staged, "new");
        moves.put(staged, place);
      }
      if (inPlace.contains(place)) {
        STORAGE.makeFolder(file.target(ROOT).getParent());
        assertThat(file.publish(STORAGE, ROOT)).isTrue();
      }
    }
    store.files.keySet().removeIf(key -> key.startsWith("/out/_commits/"));
    write(
        "_commits/0000000001-" + "0".repeat(24) + "-0000000002.json",
        Json.text(Map.of("moves", moves, "uploads", uploads, "removals", List.of(OLD))));
  }

  private static void write(String place, String text) throws IOException {
    STORAGE.write(new Path(ROOT, place), text.getBytes(UTF_8));
  }

  private Map<String, String> files() {
    Map<String, String> files = store.published();
    files.keySet().removeIf(place -> place.endsWith("/"));
    return files;
  }

  private static void rerun() throws IOException {
    OutputFolder.lock(STORAGE, ROOT).close();
  }

  @ParameterizedTest
  @EnumSource
  void oneThatLostNothingIsFinished(Kind kind) throws IOException {
    leave(kind, List.of(PAGE, STATE), List.of(NEW, "0.0"));

    rerun();

    assertThat(files()).isEqualTo(Map.of(PAGE, "new", STATE, "new", NEW, "new", "0.0", "new"));
    assertThat(err.rollbacks()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void oneThatLostRowsIsRolledBackAndItsMonthsAreNoLongerUpToDate(Kind kind) throws IOException {
    leave(kind, List.of(PAGE, STATE, "_dataset.json"), List.of(NEW));
    store.loseStagedFiles();

    rerun();

    assertThat(files()).isEqualTo(Map.of(OLD, "old", "_dataset.json", "new"));
    assertThat(OutputFolder.isMidCommit(STORAGE, ROOT)).isFalse();
    assertThat(err.rollbacks()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aCubeThatLostAChunkIsRefusedThoughTheOldChunkIsAsLong(Kind kind) throws IOException {
    leave(kind, List.of("_cube.json"), List.of("C13/0.0.0"));
    store.loseStagedFiles();

    assertThatThrownBy(UnorderedCommitTest::rerun).hasMessageContaining("nothing to roll back to");
    assertThatThrownBy(UnorderedCommitTest::rerun).hasMessageContaining("another --out");
  }

  @ParameterizedTest
  @EnumSource
  void newRowsAreKeptOnceTheOldAreGone(Kind kind) throws IOException {
    leave(kind, List.of(PAGE, NEW), List.of());
    store.files.keySet().removeAll(List.of("/out/" + OLD, "/out/" + PAGE));

    assertThatThrownBy(UnorderedCommitTest::rerun).hasMessageContaining("nothing to roll back to");

    assertThat(files()).containsOnlyKeys(NEW);
  }
}

package org.fixedgrid.store.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What release 1.0.0 leaves behind, and what keeps it from writing beside this one. */
class FirstReleaseTest {
  @TempDir Path out;

  private OutputFolder lock() throws IOException {
    return OutputFolder.lock(STORAGE, STORAGE.qualify(out.toString()));
  }

  private static String lockName() {
    return "_locks/" + UUID.randomUUID() + "_1_1_" + UUID.randomUUID() + ".lock";
  }

  // Release 1.0.0 wrote the stored dataset; never write it again. It stopped in its second commit,
  // with February's scene in the ledger and the rows still staged.
  @Test
  void itsUnfinishedCommitIsFinished(@TempDir Path temp) throws Exception {
    FileUtils.copyDirectory(
        Path.of(getClass().getResource("unfinished-1.0.0").toURI()).toFile(), out.toFile());
    Path in = temp.resolve("in");
    Archives.abi(in, "2024-01-31T12:00:00Z");
    Archives.abi(in, "2024-02-01T00:00:00Z");
    assertThat(Cli.run("inspect", out).err()).contains("in the middle of a commit");

    assertThat(Cli.ok("harmonise", in, "--to", "latlon-0.25", "--out", out).out())
        .contains("Wrote 0 scenes");

    assertThat(
            Duck.texts(
                "SELECT month || ' ' || count(*) FROM "
                    + Duck.table(out)
                    + " GROUP BY month ORDER BY month"))
        .containsExactly("2024-01 2", "2024-02 2");
    assertThat(out.resolve("_commit.json")).doesNotExist();
    assertThat(out.resolve("_staging")).isEmptyDirectory();
    assertThat(MadeDataset.open(out).manifests().orElseThrow().months())
        .containsOnlyKeys("2024-01", "2024-02");
  }

  @Test
  void aRunOfItThatFellSilentCanStageNothingMore() throws IOException {
    Files.createDirectories(out.resolve("_locks"));
    Files.setLastModifiedTime(Files.createFile(out.resolve(lockName())), FileTime.fromMillis(0));
    Path itsStaging = Files.createDirectories(out.resolve("_staging/" + UUID.randomUUID()));

    for (String name : new String[] {"first", "second"}) {
      try (OutputFolder output = lock()) {
        Transaction transaction = output.begin();
        transaction.put(name, new byte[1]);
        transaction.commit();
      }
      assertThat(out.resolve(name)).hasSize(1);
      assertThatThrownBy(() -> Files.createDirectories(itsStaging)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void whereThatCannotBeDoneItsLockIsLeftForTheUser() {
    MemoryStore.Content store = MemoryStore.reset(MemoryStore.Kind.OBJECTS);
    String lock = "/out/" + lockName().replace("_locks", "_locks-a");
    store.files.put(lock, new byte[0]);
    store.longAgo = lock;

    assertThatThrownBy(() -> OutputFolder.lock(MemoryStore.STORAGE, MemoryStore.root("a")))
        .hasMessageContaining("A run of release 1.0.0 fell silent");
    assertThat(store.files).containsOnlyKeys(lock);
  }

  @Test
  void aWriterWhoseLockItTookCommitsNothingEvenIfAHeartbeatLandsLate() throws IOException {
    OutputFolder output = lock();
    Transaction transaction = output.begin();
    transaction.put("data", new byte[1]);
    Path heartbeat =
        Collections.min(FileUtils.listFiles(out.resolve("_locks").toFile(), null, false)).toPath();
    FileUtils.cleanDirectory(heartbeat.getParent().toFile());
    Files.createFile(heartbeat);

    assertThatThrownBy(transaction::commit).hasMessageContaining("lost its lock");
    assertThatThrownBy(output::close).hasMessageContaining("lost its lock");
    assertThat(out.resolve("data")).doesNotExist();
  }

  @Test
  void itsCommitIsNeverOverwritten() throws IOException {
    try (OutputFolder output = lock()) {
      Path journal = Files.writeString(out.resolve("_commit.json"), "{}");

      assertThatThrownBy(output.begin()::commit).hasMessageContaining("1.0.0 is committing");
      assertThat(journal).hasContent("{}");
    }
  }
}

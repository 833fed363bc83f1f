package org.fixedgrid.store.commit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Commands whose staging folder is deleted in mid-commit redo that work in one rerun. */
class RedoTest {
  @RegisterExtension final StandardError err = new StandardError();
  @TempDir Path temp;

  /** Dies as February's rows are about to be published, and loses them. */
  private void breakAndRerun(Path out, Function<Object, Cli> command) throws Exception {
    AtomicBoolean dead = new AtomicBoolean();
    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              if (operation.equals("rename") && path.matches(".*month=2024-02.*/tiles-.*")) {
                dead.set(true);
                throw new IOException("Killed");
              }
            })) {
      assertThat(command.apply(FaultyFileSystem.uri(out)).code()).isEqualTo(1);
    }
    assertThat(dead).isTrue();
    FileUtils.deleteDirectory(out.resolve("_staging").toFile());
    int before = err.rollbacks().size();

    Cli rerun = command.apply(out);

    assertThat(rerun.code()).as("%s", rerun).isZero();
    assertThat(err.rollbacks()).hasSize(before + 1);
  }

  /** In a new folder, and then in one that has rows already. */
  @Test
  void theRowsAreThoseOfAnUnbrokenRun() throws Exception {
    Path in = temp.resolve("in");
    Path scans = temp.resolve("scans");
    Function<Object, Cli> harmonise =
        out -> Cli.run("harmonise", in, "--to", "latlon-1", "--out", out);
    Function<Object, Cli> aggregate =
        out -> Cli.run("aggregate", scans, "--product", "monthly", "--mean", "plain", "--out", out);
    Archives.abi(in, "2024-01-31T12:00:00Z");
    for (String time : new String[] {"2024-02-01T00:00:00Z", "2024-02-02T00:00:00Z"}) {
      Archives.abi(in, time);
      breakAndRerun(scans, harmonise);
      breakAndRerun(temp.resolve("means"), aggregate);
    }

    assertThat(harmonise.apply(temp.resolve("unbroken")).out()).contains("Wrote 3 scenes");
    assertThat(Duck.fingerprint(scans)).isEqualTo(Duck.fingerprint(temp.resolve("unbroken")));
    assertThat(aggregate.apply(temp.resolve("unbroken-means")).code()).isZero();
    assertThat(Duck.fingerprint(temp.resolve("means")))
        .isEqualTo(Duck.fingerprint(temp.resolve("unbroken-means")));
  }
}

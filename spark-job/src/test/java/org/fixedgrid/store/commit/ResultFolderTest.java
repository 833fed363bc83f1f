package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fixedgrid.error.UsageException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFolderTest {
  @TempDir Path out;

  private ResultFolder open(String command) throws IOException {
    return ResultFolder.open(STORAGE, out.toString(), command, "rows", "report.html");
  }

  private void run(String name) throws IOException {
    try (ResultFolder folder = open("verify")) {
      STORAGE.write(folder.stage("rows").suffix("/" + name + ".parquet"), new byte[1]);
      folder.write("report.html", name.getBytes(UTF_8));
      folder.publish();
    }
  }

  @Test
  void secondRunReplacesTheFirstAndLeavesOtherFiles() throws IOException {
    run("first");
    Files.writeString(out.resolve("notes.txt"), "mine");
    run("second");
    assertThat(out.resolve("rows").toFile().list()).containsExactly("second.parquet");
    assertThat(out.resolve("report.html")).hasContent("second");
    assertThat(out.toFile().list((folder, name) -> !OutputFolder.isBookkeeping(name)))
        .containsExactlyInAnyOrder("rows", "report.html", "notes.txt", "_results.json");
  }

  @Test
  void failedRunLeavesTheLastResults() throws IOException {
    run("first");
    try (ResultFolder folder = open("verify")) {
      folder.write("report.html", new byte[0]);
    }
    assertThat(out.resolve("report.html")).hasContent("first");
  }

  @Test
  void refusesASecondRunAtTheSameTime() throws IOException {
    try (ResultFolder unused = open("verify")) {
      assertThatThrownBy(() -> run("second")).hasMessageContaining("Another run is writing");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows/mine.csv", "report.html", "_results.json"})
  void refusesToReplaceWhatItDidNotWrite(String name) throws IOException {
    run("first");
    Files.writeString(out.resolve(name), "my own work");
    assertThatThrownBy(() -> run("second"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(name);
    assertThat(out.resolve(name)).hasContent("my own work");
    assertThat(out.resolve("rows/first.parquet")).exists();
  }

  @Test
  void refusesAFolderThatIsNotItsOwn() throws IOException {
    Files.writeString(out.resolve("report.html"), "mine");
    assertThatThrownBy(() -> run("first")).hasMessageContaining("it holds report.html");
    assertThat(out.toFile().list()).containsExactly("report.html");
  }

  @Test
  void refusesTheResultsOfAnotherCommand() throws IOException {
    run("first");
    assertThatThrownBy(() -> open("angles")).hasMessageContaining("another command");
  }
}

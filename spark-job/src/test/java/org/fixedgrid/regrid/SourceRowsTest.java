package org.fixedgrid.regrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.FaultyFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenes that one task reads in turn, which share a file where they can. */
class SourceRowsTest {
  private static final String NOON = "2024-01-15T12:00:00Z";
  private static final String LATER = "2024-01-15T13:00:00Z";

  /** Half a count of the synthetic ABI file is under 0.05 K at these temperatures. */
  private static final float COUNT_K = 0.05f;

  @TempDir Path folder;
  private final Storage storage = watched();
  private final List<String> opened = new ArrayList<>();

  @Test
  void theBandsOfAFileOpenItOnceAndEachHasItsOwnValues() throws Exception {
    Path cold = Archives.abi(folder, NOON, (lon, lat) -> 260);
    Path warm = Archives.abi(folder, LATER, (lon, lat) -> 290);
    Scene coldImage = band(cold, "C14");
    Scene coldFlags = band(cold, "DQF");
    Scene warmImage = band(warm, "C14");

    try (AutoCloseable unused = FaultyFileSystem.with((operation, path) -> opened.add(path));
        Sources sources = new Sources(storage)) {
      assertThat(middle(sources, coldImage)).isCloseTo(260, within(COUNT_K));
      assertThat(middle(sources, coldFlags)).isZero();
      assertThat(middle(sources, coldImage)).isCloseTo(260, within(COUNT_K));
      assertThat(middle(sources, warmImage)).isCloseTo(290, within(COUNT_K));
    }

    assertThat(opened).containsExactly(cold.toString(), warm.toString());
  }

  @Test
  void aFileThatFailedIsNotReadOnFromWhereItStopped() throws Exception {
    Path segment = SyntheticHsd.writeBzip2(folder, Archives.disk(NOON, Archives::kelvin)).get(4);
    byte[] bytes = Files.readAllBytes(segment);
    // The checksum of the whole stream, which only decoding to the end finds.
    bytes[bytes.length - 2] ^= 0x10;
    Scene scene = band(Files.write(segment, bytes), "B");

    try (AutoCloseable unused = FaultyFileSystem.with((operation, path) -> opened.add(path));
        Sources sources = new Sources(storage)) {
      assertThatThrownBy(() -> middle(sources, scene)).isInstanceOf(RejectedFileException.class);
      assertThatThrownBy(() -> middle(sources, scene)).isInstanceOf(RejectedFileException.class);
    }

    assertThat(opened).hasSize(2);
  }

  private static float middle(Sources sources, Scene scene) {
    Window window = scene.parts().get(0).window();
    try (SourceRows rows = new SourceRows(sources, scene, Formats.opener(ReadOptions.DEFAULT))) {
      rows.hold(window.firstLine(), window.endLine());
      rows.finish();
      return rows.value(
          window.firstLine() + window.height() / 2, window.firstCol() + window.width() / 2);
    }
  }

  private Scene band(Path file, String prefix) throws IOException {
    try (Source source =
        new Source(storage, new InputFile("faulty:" + file, Files.size(file), 0))) {
      return new Scene(
          Formats.describe(source, ReadOptions.DEFAULT).stream()
              .filter(part -> part.band().name().startsWith(prefix))
              .toList());
    }
  }

  private static Storage watched() {
    Configuration configuration = new Configuration();
    configuration.set("fs.faulty.impl", FaultyFileSystem.class.getName());
    return new Storage(configuration);
  }
}

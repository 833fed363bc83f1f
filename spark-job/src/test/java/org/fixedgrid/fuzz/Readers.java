package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.testing.LocalFiles;

/** Reads a file without {@link Source#guard}, which would pass any exception off as damage. */
final class Readers {
  private Readers() {}

  /** Deletes first, because some file systems flush to disk whenever a file is cut to nothing. */
  static Path replace(Path file, byte[] content) throws IOException {
    Files.deleteIfExists(file);
    return Files.write(file, content);
  }

  static boolean accepts(SceneFormat format, Path file) throws IOException {
    try (Source source = LocalFiles.open(file)) {
      if (!format.recognises(source)) {
        return false;
      }
      for (Part part : format.describe(source, ReadOptions.DEFAULT)) {
        assertThat(Grid.parse(part.grid().toString())).isEqualTo(part.grid());
        assertThat(part.lineTimes().at(part.window().endLine() - 1))
            .isBeforeOrEqualTo(part.lineTimes().latest());
        readEnds(format.open(source, part, ReadOptions.DEFAULT), part);
      }
      return true;
    } catch (BadInputException e) {
      assertThat(e.getMessage()).hasSizeBetween(20, 500).doesNotContainPattern("\\p{Cc}");
      return false;
    }
  }

  private static void readEnds(PartReader reader, Part part) throws IOException {
    int last = part.window().height() - 1;
    PixelRows block = reader.read(0);
    if (block.height() <= last) {
      block = reader.read(last);
    }
    assertThat(block.firstRow() + block.height()).isEqualTo(last + 1);
    assertThat(block.width()).isEqualTo(part.window().width());
    reader.finish();
  }
}

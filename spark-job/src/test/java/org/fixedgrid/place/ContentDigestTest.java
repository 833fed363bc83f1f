package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.place.MadeModel.axis;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentDigestTest {
  /** The first example of FIPS 180. */
  private static final String OF_ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path folder;

  private String recall(InputFile file) throws IOException {
    return ContentDigest.recall(STORAGE, file, STORAGE.qualify(folder.toString()));
  }

  private void remember(InputFile file) throws IOException {
    Files.write(folder.resolve(ContentDigest.NOTE), ContentDigest.note(STORAGE, file, "noted"));
  }

  @Test
  void aSmallFileIsAlwaysRead() throws IOException {
    InputFile file = LocalFiles.input(Files.writeString(folder.resolve("a"), "abc"));
    remember(file);
    assertThat(recall(file)).isEqualTo(OF_ABC);
  }

  @Test
  void aLargeFileIsReadAgainOnlyIfItNoLongerFitsTheNote() throws IOException {
    Path path = folder.resolve("a");
    try (RandomAccessFile sparse = new RandomAccessFile(path.toFile(), "rw")) {
      sparse.setLength(ContentDigest.ALWAYS_READ_BYTES + 1);
      InputFile file = LocalFiles.input(path);
      remember(file);
      assertThat(recall(file)).isEqualTo("noted");

      // Under the old size and time, as a copy that keeps them would leave it.
      sparse.write(1);
      assertThat(recall(file)).hasSize(64);
    }
  }

  @Test
  void anExecutorTakesACopyOfTheModelButNoOther() throws IOException {
    Path file = write(100, 1000);
    Terrain terrain = MadeModel.read(file).identified(STORAGE, STORAGE.qualify(folder.toString()));

    write(200, 2000);
    try (Relief relief = terrain.open(STORAGE)) {
      assertThatThrownBy(() -> relief.heightM(0, 0)).hasMessageContaining("has changed");
    }
    write(100, 3000);
    try (Relief relief = terrain.open(STORAGE)) {
      assertThat(relief.heightM(0, 0)).isEqualTo(100);
    }
  }

  private Path write(int heightM, long modifiedMillis) throws IOException {
    return Files.setLastModifiedTime(
        MadeModel.of(axis(0, 1, 2), axis(0, 1, 2), (lon, lat) -> heightM)
            .classic(folder.resolve("dem.nc")),
        FileTime.fromMillis(modifiedMillis));
  }
}

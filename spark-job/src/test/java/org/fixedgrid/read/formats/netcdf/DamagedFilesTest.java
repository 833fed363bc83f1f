package org.fixedgrid.read.formats.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedFilesTest {
  @TempDir Path folder;

  private Path scene() {
    return SyntheticAbi.write(
        folder,
        new SyntheticScene(
            FixedGrid.parse("goes-east-2km"),
            new Window(1000, 2000, 230, 40),
            Instant.parse("2024-01-15T03:00:00Z"),
            (lon, lat) -> 280 + 20 * Math.sin(50 * lon * lat)));
  }

  private static float[][] read(Path file) throws IOException {
    try (Source source = LocalFiles.open(file)) {
      Part part =
          Formats.describe(source, ReadOptions.DEFAULT).stream()
              .filter(each -> each.band().byDefault())
              .findFirst()
              .orElseThrow();
      return new Decoded(Formats.of(part), part, ReadOptions.DEFAULT).rows();
    }
  }

  /** The bytes of uncompressed variables, over which HDF5 keeps no checksum. */
  private static BitSet plainData(Path file) {
    BitSet bytes = new BitSet();
    try (HdfFile hdf = new HdfFile(file)) {
      for (Node node : hdf) {
        if (node instanceof ContiguousDataset plain) {
          int start = (int) plain.getDataAddress();
          bytes.set(start, start + (int) plain.getSizeInBytes());
        }
      }
    }
    return bytes;
  }

  @Test
  void aChangedByteIsRejectedOrHarmless() throws IOException {
    Path file = scene();
    byte[] whole = Files.readAllBytes(file);
    float[][] truth = read(file);

    BitSet unguarded = plainData(file);
    Random random = new Random(5);
    int rejected = 0;
    int altered = 0;
    for (int i = 0; i < 100; i++) {
      byte[] bytes = whole.clone();
      int at = unguarded.nextClearBit(random.nextInt(i % 2 == 0 ? 4000 : bytes.length));
      bytes[at] ^= (byte) (1 + random.nextInt(255));
      try {
        altered += Arrays.deepEquals(read(Files.write(file, bytes)), truth) ? 0 : 1;
      } catch (BadInputException e) {
        rejected++;
      }
    }
    assertThat(rejected).isGreaterThan(50);
    assertThat(altered).isZero();
  }

  @Test
  void aDownloadThatWasPaddedWithZerosIsRejected() throws IOException {
    Path file = scene();
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 2, bytes.length, (byte) 0);
    Files.write(file, bytes);
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }
}

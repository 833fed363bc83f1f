package org.fixedgrid.io.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadAheadTest {
  @TempDir Path folder;

  @Test
  void aFullDiskTakesAtMostTwelveRequests() throws IOException {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    // Noise, so that 3,600 lines are as large as a real disk's 5,424.
    Random random = new Random(1);
    Path file =
        SyntheticAbi.write(
            folder,
            new SyntheticScene(
                grid,
                new Window(900, 0, 3600, grid.cols()),
                Instant.parse("2024-01-15T00:00:00Z"),
                (lon, lat) -> 220 + 90 * random.nextDouble()));
    assertThat(Files.size(file)).isBetween(25_000_000L, 40_000_000L);
    RemoteFileSystem.register(TestSpark.context().hadoopConfiguration());

    Cli run =
        Cli.ok("harmonise", "remote:" + file, "--to", "latlon-1", "--out", folder.resolve("o"));

    assertThat(run.out()).contains("Wrote 1 scene");
    assertThat(RemoteFileSystem.REQUESTS.get()).isBetween(2L, 12L);
  }

  @Test
  void aLargeFileThatIsGoneThroughOftenIsFetchedFewTimes() throws IOException {
    byte[] bytes = new byte[70 << 20];
    for (int i = 0; i < bytes.length; i += 97) {
      bytes[i] = (byte) (i % 251);
    }
    Path file = Files.write(folder.resolve("interleaved"), bytes);
    Storage storage = new Storage(RemoteFileSystem.register(new Configuration()));
    try (Source source = new Source(storage, new InputFile("remote:" + file, bytes.length, 0))) {
      // As SEVIRI's twelve bands lie in a native file.
      for (int band = 0; band < 12; band++) {
        for (int at = band * 5000; at + 5000 < bytes.length; at += 73_000) {
          assertThat(Arrays.mismatch(source.bytes(at, 5000), 0, 5000, bytes, at, at + 5000))
              .isNegative();
        }
      }
    }
    assertThat(RemoteFileSystem.BYTES.get()).isLessThan(3L * bytes.length);
    assertThat(RemoteFileSystem.REQUESTS.get()).isLessThan(40);
  }
}

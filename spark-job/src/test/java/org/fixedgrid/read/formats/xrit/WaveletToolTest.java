package org.fixedgrid.read.formats.xrit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.ReadOptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With small scripts in the place of xRITDecompress, which is not ours to ship. */
class WaveletToolTest {
  private static final XritFormat FORMAT = new XritFormat();
  private static final byte[] WAVELET = {-1, 1, -1, 2, -1, 3};

  @TempDir Path folder;
  private Path plain;
  private Path compressed;

  @BeforeEach
  void writeScan() throws IOException {
    MadeMissions.electroPrologue().write(folder);
    MadeMissions.electroEpilogue().write(folder);
    MadeXrit segment = MadeMissions.electro("10_7", 8, 3);
    plain = segment.write(folder);
    compressed = Files.write(folder.resolve("compressed"), segment.compressed(WAVELET).bytes());
  }

  /** Its name would mean something else to a shell. */
  private Path tool(String commands) throws IOException {
    Path script = Files.writeString(folder.resolve("x RIT;$HOME"), "#!/bin/sh\n" + commands + "\n");
    return Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
  }

  private Decoded readWith(Path tool) throws IOException {
    return Decoded.of(
        FORMAT, compressed, new ReadOptions(ReadOptions.Quality.ANY, null, tool.toString()));
  }

  @Test
  void givesThePixelsOfThePlainFileAndLeavesNothingBehind() throws IOException {
    Path note = folder.resolve("working folder");
    Path tool =
        tool("cmp \"$1\" '%s' && cp '%s' . && pwd > '%s'".formatted(compressed, plain, note));

    float[][] expected = Decoded.of(FORMAT, plain, ReadOptions.DEFAULT).rows();
    assertThat(Arrays.deepEquals(readWith(tool).rows(), expected)).isTrue();
    assertThat(Path.of(Files.readString(note).strip()).getParent()).doesNotExist();
  }

  @Test
  void aToolThatCannotRunStopsTheJob() throws IOException {
    for (Path tool : new Path[] {folder.resolve("absent"), folder, plain, tool("exit 127")}) {
      assertThatThrownBy(() -> readWith(tool))
          .isInstanceOf(JobException.class)
          .hasMessageStartingWith("Cannot run --xrit-decompress " + tool);
    }
  }

  @Test
  void aSegmentThatTheToolFailsOnIsRejected() {
    Map.of(
            "echo bad marker; exit 3",
            "exited with 3 (bad marker)",
            "true",
            "wrote no file",
            "echo text > out",
            "no HRIT segment",
            "cp \"$1\" out",
            "whole and uncompressed")
        .forEach(
            (commands, reason) ->
                assertThatThrownBy(() -> readWith(tool(commands)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(reason));
  }

  @Test
  void aToolThatHangsIsStopped() throws IOException {
    WaveletTool tool = new WaveletTool(tool("exec sleep 600"), Duration.ofMillis(100));
    byte[] file = Files.readAllBytes(compressed);
    assertThatThrownBy(() -> tool.expand(new XritHeader(file), file, WAVELET))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("did not finish");
  }
}

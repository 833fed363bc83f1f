package org.fixedgrid.cli;

import org.fixedgrid.geometry.Definition;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that bear on reading a scene's files. */
final class ReadingOptions {
  @Option(
      names = "--quality",
      paramLabel = "any|good",
      description = "With good, the pixels that the producer flags are left out. Default: any.")
  private Quality quality = Quality.ANY;

  @Option(
      names = "--assume-definition",
      paramLabel = "cgms|goes",
      description = "Takes the pixels to follow this definition, whatever the files declare.")
  private @Nullable Definition assumed;

  @Option(
      names = "--xrit-decompress",
      paramLabel = "PATH",
      description =
          "Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet"
              + " decoder.")
  private @Nullable String xritDecompress;

  ReadOptions readOptions() {
    return new ReadOptions(quality, assumed, xritDecompress);
  }
}

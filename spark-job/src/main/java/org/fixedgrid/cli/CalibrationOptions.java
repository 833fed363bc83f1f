package org.fixedgrid.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.gsics.GsicsFiles;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Calibration.Reflectance;
import picocli.CommandLine.Option;

/** The options that change a file's values once they are decoded. */
final class CalibrationOptions {
  @Option(
      names = "--gsics",
      paramLabel = "PATH|embedded",
      description =
          "Corrects radiances by these GSICS files, folders or globs, or by the level 1 files'"
              + " own coefficients. You can repeat it.")
  private List<String> gsics = new ArrayList<>();

  @Option(
      names = "--reflectance",
      paramLabel = "plain|normalised",
      description =
          "With normalised, reflectances are divided by the cosine of the solar zenith angle."
              + " Default: plain.")
  private Reflectance reflectance = Reflectance.PLAIN;

  Calibration calibration(Storage storage) throws IOException {
    return new Calibration(true, reflectance, GsicsFiles.read(storage, gsics));
  }
}

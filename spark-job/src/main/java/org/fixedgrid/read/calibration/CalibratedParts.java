package org.fixedgrid.read.calibration;

import java.io.IOException;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.GsicsCorrection;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ResavedFormat;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.SunDistance;
import org.jspecify.annotations.Nullable;

/** Opens a part with its {@link Calibration} applied. */
public final class CalibratedParts {
  private static final String REMEDY = "; leave it out, or run without --gsics into another --out";

  private CalibratedParts() {}

  /**
   * With the options' calibration, but a reflectance is not yet {@link #normalised}. A brightness
   * temperature that GSICS was asked for and cannot correct rejects its file.
   */
  public static PartReader open(SceneFormat format, Source source, Part part, ReadOptions options)
      throws IOException {
    Calibration calibration = options.calibration();
    PartReader reader = withGsics(format, source, part, options);
    if (part.band().kind() != Kind.REFLECTANCE) {
      return reader;
    }
    if (SunDistance.isLeftOutBy(part.scan().instrument())) {
      boolean has = format instanceof ResavedFormat saved && saved.statesSunDistance(source, part);
      if (has != calibration.sunDistance()) {
        double factor = Math.pow(Sun.at(part.scan().slot()).distanceAu(), has ? -2 : 2);
        reader = new MappedReader(reader, reflectance -> reflectance * factor);
      }
    }
    return reader;
  }

  /** Divided by the Sun's cosine, if the part is a reflectance and that was asked for. */
  public static PartReader normalised(PartReader reader, Part part, ReadOptions options) {
    return part.band().kind() == Kind.REFLECTANCE
            && options.calibration().reflectance() == Calibration.Reflectance.NORMALISED
        ? new SunNormaliser(reader, part)
        : reader;
  }

  /**
   * Refuses, from the header, a part that GSICS cannot correct. Found only when it is decoded, one
   * segment would be rejected and the others left waiting for it.
   */
  public static void check(SceneFormat format, Source source, Part part, ReadOptions options)
      throws IOException {
    Gsics gsics = options.calibration().gsics();
    EmbeddedGsics own = embedded(format, part, gsics);
    if (own != null) {
      own.checkGsics(source, part);
    } else {
      correction(format, part, gsics);
    }
  }

  private static PartReader withGsics(
      SceneFormat format, Source source, Part part, ReadOptions options) throws IOException {
    Gsics gsics = options.calibration().gsics();
    EmbeddedGsics own = embedded(format, part, gsics);
    if (own != null) {
      return own.openWithGsics(source, part, options);
    }
    GsicsCorrection correction = correction(format, part, gsics);
    PartReader reader = format.open(source, part, options);
    return correction == null ? reader : new MappedReader(reader, correction::correct);
  }

  /** Null unless the part's own coefficients are asked for, and it may have some. */
  private static @Nullable EmbeddedGsics embedded(SceneFormat format, Part part, Gsics gsics) {
    return gsics.embedded() && format instanceof EmbeddedGsics own && own.carriesGsics(part)
        ? own
        : null;
  }

  /** For a part without coefficients of its own; null if it needs none. */
  private static @Nullable GsicsCorrection correction(SceneFormat format, Part part, Gsics gsics) {
    if (gsics.equals(Gsics.NONE) || part.band().kind() != Kind.TEMPERATURE) {
      return null;
    }
    String band = part.scan().platform() + " " + part.band().name();
    if (gsics.embedded()) {
      throw new BadInputException(
          "The file has no GSICS coefficient that fixedgrid can apply to " + band + REMEDY);
    }
    if (format instanceof ResavedFormat) {
      throw new BadInputException(
          "The file is not the agency's own, so GSICS may have corrected it already" + REMEDY);
    }
    return gsics
        .find(part.scan(), part.band())
        .orElseThrow(
            () ->
                new BadInputException(
                    "No GSICS file has a valid coefficient for "
                        + band
                        + " on "
                        + GsicsCorrection.BandDay.of(part.scan(), part.band()).day()
                        + "; add one, or leave the band out with --bands"));
  }
}

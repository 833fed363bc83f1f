package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.util.Locale;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.jspecify.annotations.Nullable;

/**
 * The user's choices that bear on reading a file.
 *
 * @param assumed the definition that the pixels follow, whatever the file declares
 * @param xritDecompress the path of EUMETSAT's xRITDecompress on every executor
 * @param screen whether bad lines and blocks are masked
 */
public record ReadOptions(
    Quality quality,
    @Nullable Definition assumed,
    @Nullable String xritDecompress,
    Calibration calibration,
    boolean screen)
    implements Serializable {
  /** The name of the option, and of the setting. */
  public static final String SCREEN = "screen";

  public static final ReadOptions DEFAULT = new ReadOptions(Quality.ANY, null, null);

  public ReadOptions(
      Quality quality, @Nullable Definition assumed, @Nullable String xritDecompress) {
    this(quality, assumed, xritDecompress, Calibration.DEFAULT, false);
  }

  public ReadOptions with(Calibration other) {
    return new ReadOptions(quality, assumed, xritDecompress, other, screen);
  }

  public ReadOptions screened() {
    return new ReadOptions(quality, assumed, xritDecompress, calibration, true);
  }

  /** Which pixels to keep. */
  public enum Quality {
    /** Every pixel that has a value. */
    ANY,
    /** Only those that the producer flags as good. */
    GOOD;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The definition for a file that names no sweep axis. It is never guessed. */
  public Definition requireAssumed() {
    if (assumed == null) {
      throw new BadInputException(
          "The file does not say which sweep axis it uses; if you know, give"
              + " --assume-definition cgms (sweep y) or goes (sweep x)");
    }
    return assumed;
  }

  /** The grid to navigate with, given the one that a file declares. Every reader calls this. */
  public FixedGrid apply(FixedGrid declared) {
    if (assumed == null || assumed == declared.definition()) {
      return declared;
    }
    // A file with radii and a distance of its own is doubted only in its sweep axis.
    return declared.equals(declared.withDefinition(declared.definition()))
        ? declared.withDefinition(assumed)
        : declared.with(assumed, declared.viewpoint(), declared.lattice());
  }
}

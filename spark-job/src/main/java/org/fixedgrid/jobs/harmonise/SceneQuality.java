package org.fixedgrid.jobs.harmonise;

import java.util.Locale;
import java.util.Map;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.screen.Defect;
import org.fixedgrid.read.screen.ScreenLog;
import org.jspecify.annotations.Nullable;

/**
 * What was found wrong with a scene's pixels.
 *
 * @param impossibleValue one that was written although it cannot be; null if there is none
 */
record SceneQuality(ScreenLog screened, @Nullable Float impossibleValue) {
  static final SceneQuality UNKNOWN = new SceneQuality(new ScreenLog(), null);

  /** To follow the scene's name; empty if there is nothing to warn of. */
  String warning(Band band) {
    if (screened.isSpent()) {
      Defect worst =
          screened.masked().entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .orElseThrow()
              .getKey();
      return "was screened out whole, mostly for: " + worst;
    }
    return impossibleValue == null
        ? ""
        : String.format(
            Locale.ROOT,
            "has impossible values, such as %.4g%s; --screen masks them",
            impossibleValue,
            band.kind() == Kind.TEMPERATURE ? " K" : "");
  }
}

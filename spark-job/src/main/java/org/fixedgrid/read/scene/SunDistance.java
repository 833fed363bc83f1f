package org.fixedgrid.read.scene;

import java.util.Set;

/** Which imagers leave the Earth's distance from the Sun out of their reflectances. */
public final class SunDistance {
  /** Their agencies' factors and tables divide by the Sun's irradiance at 1 AU, all year. */
  private static final Set<String> LEFT_OUT =
      Set.of("AHI", "AMI", "AGRI", "JAMI", "IMAGER", "MI", "GOES Imager", "INSAT Imager");

  private SunDistance() {}

  /** Whether an imager's own calibration lacks the square of the distance, as release 1.0.0 did. */
  public static boolean isLeftOutBy(String instrument) {
    return LEFT_OUT.contains(instrument);
  }
}

package org.fixedgrid.read.scene;

import java.io.IOException;
import org.fixedgrid.io.archive.Source;

/** A {@link SceneFormat} that programs save their results in, which may be corrected already. */
public interface ResavedFormat {
  /** Satpy's attribute, which exports write too, for a reflectance with the Sun's distance. */
  String SUN_DISTANCE_APPLIED = "sun_earth_distance_correction_applied";

  /** Whether the file says that a reflectance includes the square of the Sun's distance. */
  boolean statesSunDistance(Source source, Part part) throws IOException;
}

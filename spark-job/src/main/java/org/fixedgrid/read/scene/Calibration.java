package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What is done to a file's values once they are decoded.
 *
 * @param sunDistance false only to extend a dataset of release 1.0.0: see {@link SunDistance}
 */
public record Calibration(boolean sunDistance, Reflectance reflectance, Gsics gsics)
    implements Serializable {
  public static final Calibration DEFAULT = new Calibration(true, Reflectance.PLAIN, Gsics.NONE);

  // The names of a dataset's settings.
  public static final String SUN_DISTANCE = "sun-distance";
  public static final String REFLECTANCE = "reflectance";
  public static final String GSICS = "gsics";

  /** Whether reflectances are divided by the cosine of the solar zenith angle. */
  public enum Reflectance {
    PLAIN,
    NORMALISED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a user must know of an imager's values before they take them for a record. */
  public static Optional<String> caveat(String instrument, String band) {
    return instrument.equals("GOES Imager") && band.equals("00_7")
        ? Optional.of(
            "The visible calibration of GOES-8 to 15 dates from before launch, and the imagers"
                + " faded by about 5% a year. reconcile --solar-drift takes that out.")
        : Optional.empty();
  }

  public Calibration withSunDistance(boolean included) {
    return new Calibration(included, reflectance, gsics);
  }

  public Calibration with(Gsics other) {
    return new Calibration(sunDistance, reflectance, other);
  }

  /** With only what these scenes need: years of coefficients would burden every task. */
  public Calibration narrowedTo(List<Scene> scenes) {
    Map<GsicsCorrection.BandDay, GsicsCorrection> needed = new HashMap<>();
    for (Scene scene : scenes) {
      gsics
          .find(scene.scan(), scene.band())
          .ifPresent(
              row -> needed.put(GsicsCorrection.BandDay.of(scene.scan(), scene.band()), row));
    }
    return needed.isEmpty() ? this : with(new Gsics(false, needed));
  }

  /** Leaves out what release 1.0.0 did too, so that its datasets' settings still match. */
  public Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    if (sunDistance) {
      settings.put(SUN_DISTANCE, "included");
    }
    if (reflectance != Reflectance.PLAIN) {
      settings.put(REFLECTANCE, reflectance.toString());
    }
    if (!gsics.equals(Gsics.NONE)) {
      settings.put(GSICS, gsics.embedded() ? "embedded" : "files");
    }
    return settings;
  }
}

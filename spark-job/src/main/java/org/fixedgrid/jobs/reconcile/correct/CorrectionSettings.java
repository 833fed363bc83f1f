package org.fixedgrid.jobs.reconcile.correct;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * Which physical corrections are asked for.
 *
 * @param maxZenithDeg up to which a limb correction is trusted
 */
public record CorrectionSettings(
    @Nullable Limb limb, double maxZenithDeg, boolean spectral, boolean solarDrift)
    implements Serializable {
  public static final double DEFAULT_MAX_ZENITH_DEG = 75;

  private static final String LIMB = "limb";
  private static final String MAX_ZENITH = "max-limb-zenith";
  private static final String SPECTRAL = "spectral";
  static final String SOLAR_DRIFT = "solar-drift";

  /** Where the limb's coefficients come from. */
  public enum Limb {
    TABLE,
    FIT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** From what {@link #recorded} gave. */
  public static CorrectionSettings of(Map<String, String> settings) {
    String limb = settings.get(LIMB);
    String maxZenith = settings.get(MAX_ZENITH);
    return new CorrectionSettings(
        limb == null ? null : Words.choice(LIMB, Limb.class, limb),
        maxZenith == null ? DEFAULT_MAX_ZENITH_DEG : Double.parseDouble(maxZenith),
        settings.containsKey(SPECTRAL),
        settings.containsKey(SOLAR_DRIFT));
  }

  public boolean any() {
    return ofInfrared() || solarDrift;
  }

  public boolean ofInfrared() {
    return limb != null || spectral;
  }

  /** Whether anything is learnt from a record. */
  public boolean needsFits() {
    return limb == Limb.FIT || spectral || solarDrift;
  }

  /** For the mosaic's settings: nothing of what is off. */
  public Map<String, String> recorded() {
    Map<String, String> settings = new TreeMap<>();
    if (limb != null) {
      settings.put(LIMB, limb.toString());
      settings.put(MAX_ZENITH, String.valueOf(maxZenithDeg));
    }
    if (spectral) {
      settings.put(SPECTRAL, "true");
    }
    if (solarDrift) {
      settings.put(SOLAR_DRIFT, "true");
    }
    return settings;
  }
}

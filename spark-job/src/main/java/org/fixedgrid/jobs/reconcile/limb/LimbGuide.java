package org.fixedgrid.jobs.reconcile.limb;

import java.util.List;
import java.util.Locale;

/** What tells a limb fit how much of the atmosphere lies above a scene. */
public enum LimbGuide {
  /** A window band, and the difference between {@link #SPLIT_WINDOW}'s two. */
  SPLIT,
  /** The first of {@link CloudDepth#WINDOWS} that has a value. */
  WINDOW,
  /** The channel's own temperature, in a record without a window band. */
  OWN;

  public static final List<String> SPLIT_WINDOW = List.of("temp_11_00um", "temp_12_00um");

  /** One band less another. */
  public static float[] less(float[] kelvins, float[] taken) {
    float[] differences = new float[kelvins.length];
    for (int i = 0; i < differences.length; i++) {
      differences[i] = kelvins[i] - taken[i];
    }
    return differences;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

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

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

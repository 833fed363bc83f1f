package org.fixedgrid.intercal.limb;

import java.util.List;
import java.util.Locale;

/** What tells a limb fit how much of the atmosphere lies above a scene. */
public enum LimbGuide {
  /** 11 µm, and its differences from 12 µm and from the band itself. */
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

package org.fixedgrid.dataset;

import java.util.Locale;

/** What one row of a dataset is. */
public enum Layout {
  TILES,
  PIXELS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package org.fixedgrid.text;

/**
 * The version of fixedgrid, as datasets and summaries record it. A test holds it to the build's.
 */
public final class Release {
  public static final String VERSION = "1.2.0";

  private Release() {}
}

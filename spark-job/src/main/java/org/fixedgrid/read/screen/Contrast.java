package org.fixedgrid.read.screen;

import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;

/**
 * The differences that matter in a band, in its own units.
 *
 * @param noise below this, pixels count as equal
 * @param offset a line that is out by less is left alone; sound detectors differ by nearly as much
 * @param jump what neighbours seldom differ by, and a quantised band never within a smooth field
 */
record Contrast(float noise, float offset, float jump) {
  private static final Contrast KELVIN = new Contrast(0.15f, 0.65f, 3);
  private static final Contrast REFLECTANCE = new Contrast(0.002f, 0.014f, 0.05f);

  static Contrast of(Band band) {
    return band.kind() == Kind.TEMPERATURE ? KELVIN : REFLECTANCE;
  }
}

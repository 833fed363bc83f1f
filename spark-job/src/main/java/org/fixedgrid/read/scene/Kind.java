package org.fixedgrid.read.scene;

import java.util.Locale;

/** What a band measures, which decides how it may be resampled and packed. */
public enum Kind {
  /** In kelvin. */
  TEMPERATURE,
  /** As a fraction, not divided by the cosine of the solar zenith angle. */
  REFLECTANCE,
  /** Any other value that may be averaged. */
  QUANTITY,
  /** Classes or flags: never averaged or interpolated. */
  CLASS;

  public static Kind parse(String text) {
    return valueOf(text.toUpperCase(Locale.ROOT));
  }

  /** Whether a band of this kind can be in these units. */
  public boolean allows(String units) {
    return switch (this) {
      case TEMPERATURE -> units.matches("K|[Kk]elvin");
      case REFLECTANCE -> units.matches("\\*?1");
      case QUANTITY, CLASS -> true;
    };
  }

  /** As in the dataset's {@code kind} column. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

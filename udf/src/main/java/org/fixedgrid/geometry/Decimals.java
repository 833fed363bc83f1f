package org.fixedgrid.geometry;

import java.math.BigDecimal;

/** Numbers in grid strings: plain decimals, the same in every locale. */
final class Decimals {
  private Decimals() {}

  static double parse(String name, String text) {
    try {
      // Unlike Double.parseDouble, BigDecimal refuses "NaN", "2f" and hexadecimal.
      double value = Double.parseDouble(new BigDecimal(text.strip()).toString());
      if (Double.isFinite(value)) {
        return value;
      }
      throw new IllegalArgumentException(name + " is too large: '" + text + "'");
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(name + " must be a number, not '" + text + "'", e);
    }
  }

  static int parseWhole(String name, String text) {
    double value = parse(name, text);
    if (value != (int) value) {
      throw new IllegalArgumentException(name + " must be a whole number, not '" + text + "'");
    }
    return (int) value;
  }

  /** Text that parses back to exactly this number. */
  static String format(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  static void requireWithin(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " must be from " + format(least) + " to " + format(most) + ", not " + value);
    }
  }
}

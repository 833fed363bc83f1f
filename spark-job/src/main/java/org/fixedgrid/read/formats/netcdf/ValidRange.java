package org.fixedgrid.read.formats.netcdf;

import org.fixedgrid.error.BadInputException;

/**
 * The stored numbers that a variable calls valid. Tools that unpack or repack a variable leave its
 * range as it was, so a range is believed only if it can be of the numbers that are there.
 */
record ValidRange(double least, double most) {
  static ValidRange of(NcVariable variable, double scale, double offset) {
    double low = bound(variable, 0, scale, offset);
    double high = bound(variable, 1, scale, offset);
    return new ValidRange(Math.min(low, high), Math.max(low, high));
  }

  private static double bound(NcVariable variable, int end, double scale, double offset) {
    String name = attribute(variable, end);
    double bound = stated(variable, end);
    if (Double.isNaN(bound) || isLeftFromPacking(variable, name)) {
      // A negative scale turns a physical minimum into a stored maximum.
      boolean turned = scale < 0 && isPhysical(variable, end == 0 ? "valid_max" : "valid_min");
      return (end == 0) == turned ? Double.MAX_VALUE : -Double.MAX_VALUE;
    }
    return isPhysical(variable, name)
        ? Math.rint((bound - offset) / scale)
        : variable.type().asStored(bound);
  }

  private static String attribute(NcVariable variable, int end) {
    boolean ranged = variable.attributes().numbers("valid_range").length == 2;
    return ranged ? "valid_range" : end == 0 ? "valid_min" : "valid_max";
  }

  private static double stated(NcVariable variable, int end) {
    String name = attribute(variable, end);
    double[] numbers = variable.attributes().numbers(name);
    return numbers.length == 0 ? Double.NaN : numbers[name.equals("valid_range") ? end : 0];
  }

  // Against CF, but common: packed integers whose range is given in unpacked values.
  private static boolean isPhysical(NcVariable variable, String bound) {
    return variable.type().isInteger() && variable.attributes().isFloatingPoint(bound);
  }

  // Counts have 8 or 16 bits. A wider integer on floats is a number that someone typed.
  private static boolean isLeftFromPacking(NcVariable variable, String name) {
    int bytes = variable.attributes().integerBytes(name);
    if (bytes != Byte.BYTES && bytes != Short.BYTES) {
      return false;
    }
    NumberType type = variable.type();
    return type.isInteger()
        ? isPacked(variable) && stated(variable, 0) > 0 && stated(variable, 1) > type.most()
        : !isPacked(variable) && !ValueCoding.holdsClasses(variable);
  }

  private static boolean isPacked(NcVariable variable) {
    return variable.attributes().has("scale_factor") || variable.attributes().has("add_offset");
  }

  /** Refuses unsigned counts that were, or may have been, taken for signed ones. */
  static void requireKnownSign(NcVariable variable) {
    NumberType type = variable.type();
    boolean wraps = stated(variable, 0) >= 0 && stated(variable, 1) < 0;
    if (!wraps
        || type.isUnsigned()
        || variable.attributes().integerBytes(attribute(variable, 1)) == 0) {
      return;
    }
    // xarray obeys _Unsigned and then removes it. NCO does neither.
    if (type.isInteger() || isPacked(variable) || variable.attributes().has("_Unsigned")) {
      throw new BadInputException(
          "The valid range of "
              + variable.path()
              + " is that of unsigned counts, but they were stored or unpacked as signed ones, as NCO"
              + " does, which makes large values negative; edit the original with xarray, CDO or GDAL");
    }
  }
}

package org.fixedgrid.read.formats.grib;

import java.util.Map;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.binary.RecordFields;
import org.jspecify.annotations.Nullable;

/** Template 5.0: a value is (R + X 2^E) / 10^D, for a number X of some bits. */
record SimplePacking(int bits, double scale, double offset) {
  private static final int MAX_BITS = 32;
  private static final Map<Integer, String> OTHERS =
      Map.of(
          2, "complex packing",
          3, "complex packing with spatial differencing",
          4, "IEEE floating point",
          40, "JPEG 2000",
          41, "PNG",
          42, "CCSDS",
          200, "run-length packing");

  static SimplePacking of(GribField field) {
    GribSection section = field.packing();
    int template = section.u16(10);
    if (template != 0) {
      throw new BadInputException(
          "The values are stored as "
              + OTHERS.getOrDefault(template, "a rare packing")
              + " (template 5."
              + template
              + "), which fixedgrid does not read; repack them with grib_set -r -s"
              + " packingType=grid_simple");
    }
    double decimal = Math.pow(10, section.signed16(18));
    double scale = Math.scalb(1.0, section.signed16(16)) / decimal;
    double offset = section.f32(12) / decimal;
    int bits = section.u8(20);
    if (bits > MAX_BITS
        || !(scale >= Float.MIN_NORMAL
            && Math.abs(offset) + Math.scalb(scale, bits) <= Float.MAX_VALUE)) {
      throw RecordFields.contradiction(bits + " bits with a scale of " + scale + " from " + offset);
    }
    return new SimplePacking(bits, scale, offset);
  }

  /** Whether the numbers fit in a count, and leave one over to mean missing. */
  boolean givesCounts() {
    return bits < Short.SIZE;
  }

  double value(long number) {
    return number * scale + offset;
  }

  @Nullable Packing packing() {
    return givesCounts() ? new Packing(scale, offset) : null;
  }
}

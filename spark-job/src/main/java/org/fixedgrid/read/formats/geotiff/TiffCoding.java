package org.fixedgrid.read.formats.geotiff;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.scene.CountTable;
import org.jspecify.annotations.Nullable;

/** How a band's stored numbers become values, and which are missing. */
final class TiffCoding {
  private final NumberType type;
  private final double scale;
  private final double offset;
  private final double missing;
  private final double least;
  private final double most;

  TiffCoding(TiffTags tags, NumberType stored, GdalMetadata band) {
    boolean unsigned = band.text("_Unsigned").orElse("").equalsIgnoreCase("true");
    type =
        unsigned && stored.isInteger() && !stored.isUnsigned()
            ? NumberType.valueOf("U" + stored)
            : stored;
    // Tools that copy only plain items leave netCDF's; beside floats those have been applied.
    boolean plain = type.isInteger() && !band.has("role:scale", "role:offset");
    scale = band.number(plain ? "scale_factor" : "role:scale", 1);
    offset = band.number(plain ? "add_offset" : "role:offset", 0);
    if (scale == 0 || !(Math.abs(scale) + Math.abs(offset) <= Float.MAX_VALUE)) {
      throw new BadInputException(
          "The header is wrong: a scale of " + scale + " and an offset of " + offset);
    }
    String text = tags.text(GeoTiffCodes.GDAL_NODATA);
    double noData =
        text.isEmpty()
            ? band.number("_FillValue", Double.NaN)
            : GdalMetadata.number("its no-data value", text);
    missing = type == NumberType.FLOAT32 ? (float) noData : type.reinterpret(noData);
    double[] range = Arrays.stream(band.numbers("valid_range")).map(type::reinterpret).toArray();
    // A range with fractions is in the values' units, and only counts are held to theirs.
    boolean ranged =
        type.isCount()
            && range.length == 2
            && range[0] < range[1]
            && Arrays.stream(range).allMatch(each -> each == (int) each);
    double span = Math.scalb(1.0, Byte.SIZE * type.bytes());
    double lowest = type.isUnsigned() ? 0 : -span / 2;
    least = ranged ? range[0] : type.isInteger() ? lowest : -Double.MAX_VALUE;
    most = ranged ? range[1] : type.isInteger() ? lowest + span - 1 : Double.MAX_VALUE;
  }

  boolean isScaled() {
    return scale != 1 || offset != 0;
  }

  /** Whether the band says that it holds more values than 8 bits can, and has only 8. */
  boolean isSqueezed() {
    return type.bytes() == 1 && most - least > 255;
  }

  private double decode(double stored) {
    return stored >= least && stored <= most && stored != missing
        ? stored * scale + offset
        : Double.NaN;
  }

  /** For up to 16 bits, unless every one of 65,536 counts is a value. */
  Optional<CountTable> table() {
    if (!type.isCount()) {
      return Optional.empty();
    }
    int counts = 1 << (Byte.SIZE * type.bytes());
    IntToDoubleFunction values = bits -> decode(type.ofBits(bits));
    return counts < CountTable.SIZE
            || IntStream.range(0, counts).mapToDouble(values).anyMatch(Double::isNaN)
        ? Optional.of(new CountTable(counts, values))
        : Optional.empty();
  }

  /** Of a pixel of a block. */
  float value(ByteBuffer block, int index) {
    double stored =
        switch (type) {
          case FLOAT32 -> block.getFloat(Float.BYTES * index);
          case FLOAT64 -> block.getDouble(Double.BYTES * index);
          case INT8, UINT8 -> type.reinterpret(block.get(index));
          case INT16, UINT16 -> type.reinterpret(block.getShort(Short.BYTES * index));
          default -> type.reinterpret(block.getInt(Integer.BYTES * index));
        };
    double value = decode(stored);
    if (type.isInteger() && !isScaled() && (float) value != value && !Double.isNaN(value)) {
      // A rounded word of flags would look like any other.
      throw new BadInputException(
          "The file holds " + (long) value + ", which neither 16 bits nor float32 keep exactly");
    }
    return (float) value;
  }

  /** The packing that holds every value exactly; null for floats and for too wide a range. */
  @Nullable Packing packing() {
    double low = least + (least == missing ? 1 : 0);
    double high = most - (most == missing ? 1 : 0);
    if (!type.isInteger() || high - low >= Packing.MISSING) {
      return null;
    }
    return new Packing(scale, offset + (low >= 0 && high < Packing.MISSING ? 0 : low * scale));
  }
}

package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartReader;
import org.jspecify.annotations.Nullable;

/** How a variable's stored numbers become values, and which are missing (CF 2.5.1 and 8.1). */
public final class ValueCoding {
  private static final Set<String> NO_UNITS = Set.of("null", "none", "unitless", "n/a", "-");

  private final NcVariable variable;
  private final NumberType type;
  private final double scale;
  private final double offset;
  private final double[] fills;
  private final double least;
  private final double most;

  /**
   * @param sentinels stored numbers that mean missing, beyond those that the attributes name
   */
  public ValueCoding(NcVariable variable, double... sentinels) {
    Attributes attributes = variable.attributes();
    this.variable = variable;
    type = variable.type();
    scale = attributes.findNumber("scale_factor").orElse(1);
    offset = attributes.findNumber("add_offset").orElse(0);
    if (scale == 0) {
      throw new BadInputException("The variable " + variable.path() + " has a scale_factor of 0");
    }
    double[] named =
        Stream.of("_FillValue", "FillValue", "missing_value")
            .flatMapToDouble(name -> Arrays.stream(attributes.numbers(name)))
            .map(type::asStored)
            .filter(this::storable)
            .toArray();
    // xarray gives floats a _FillValue of NaN, and leaves netCDF's own fill among them.
    boolean defaultFill = Arrays.stream(named).allMatch(Double::isNaN);
    fills =
        DoubleStream.concat(
                defaultFill ? DoubleStream.of(type.defaultFill()) : Arrays.stream(named),
                Arrays.stream(sentinels))
            .toArray();
    ValidRange range = ValidRange.of(variable, scale, offset);
    least = range.least();
    most = range.most();
  }

  /** Refuses a variable whose unsigned counts a tool has taken for signed ones. */
  public static void requireKnownSign(NcVariable variable) {
    ValidRange.requireKnownSign(variable);
  }

  /** Whether a variable has attributes that hold only for the counts it was first stored in. */
  public static boolean describesCounts(NcVariable variable) {
    Attributes attributes = variable.attributes();
    return attributes.has("_Unsigned")
        || Stream.of("valid_range", "valid_min", "valid_max")
            .anyMatch(name -> attributes.integerBytes(name) > 0);
  }

  private boolean storable(double number) {
    return !type.isCount()
        || (number == (int) number && number >= type.least() && number <= type.most());
  }

  /** The value of a stored number; NaN if it is missing. */
  public double decode(double stored) {
    if (!(stored >= least && stored <= most)) {
      return Double.NaN;
    }
    for (double fill : fills) {
      if (stored == fill) {
        return Double.NaN;
      }
    }
    return stored * scale + offset;
  }

  /** Every value of a small variable. */
  public double[] values() throws IOException {
    return Arrays.stream(variable.numbers()).map(this::decode).toArray();
  }

  /** The value of a scalar; NaN if it is missing. */
  public double value() throws IOException {
    return value(new int[variable.shape().length]);
  }

  /** The value at an index of each dimension; NaN if it is missing. */
  public double value(int[] index) throws IOException {
    double stored = variable.number(index);
    return Double.isNaN(decode(type.asStored(stored))) ? Double.NaN : stored * scale + offset;
  }

  /** Reads the variable's values from its image. */
  public PartReader reader(NcImage image) {
    return reader(image, type.isInteger() && !isScaled() ? this::requireExact : value -> value);
  }

  /** Reads a function of the variable's values, such as the temperature of a radiance. */
  public PartReader reader(NcImage image, DoubleUnaryOperator calibration) {
    if (type.isCount()) {
      return image.counts(
          new CountTable(
              1 << (8 * type.bytes()),
              bits -> calibration.applyAsDouble(decode(type.ofBits(bits)))));
    }
    return image.values(stored -> calibration.applyAsDouble(decode(stored)));
  }

  /**
   * Reads floats that were unpacked from these counts, without those that lay outside the range.
   */
  public PartReader readerOfUnpacked(NcImage image, Packing counts) {
    Attributes attributes = variable.attributes();
    double[] range =
        Arrays.stream(attributes.numbers("valid_range"))
            .map(NumberType.UINT16::reinterpret)
            .toArray();
    if (range.length != 2 || attributes.integerBytes("valid_range") != Short.BYTES) {
      return reader(image);
    }
    return reader(
        image,
        value -> {
          double count = Math.rint((value - counts.addOffset()) / counts.scaleFactor());
          // What no count could have given was computed since, and is not ours to mask.
          return count >= 0 && count < CountTable.SIZE && (count < range[0] || count > range[1])
              ? Double.NaN
              : value;
        });
  }

  // A rounded word of flags would look like any other.
  private double requireExact(double value) {
    if ((float) value != value && !Double.isNaN(value)) {
      throw new BadInputException(
          "The variable "
              + variable.path()
              + " holds "
              + (long) value
              + ", which neither 16 bits nor float32 keep exactly; leave it out with --bands");
    }
    return value;
  }

  private boolean isScaled() {
    return scale != 1 || offset != 0;
  }

  /** The packing that holds every value exactly; null for floats and for too wide a range. */
  public @Nullable Packing packing() {
    if (!type.isInteger()) {
      return null;
    }
    double low = Math.max(least, type.least());
    double high = Math.min(most, type.most());
    low += Double.isNaN(decode(low)) ? 1 : 0;
    high -= Double.isNaN(decode(high)) ? 1 : 0;
    if (low >= 0 && high < Packing.MISSING) {
      return new Packing(scale, offset);
    }
    return high - low < Packing.MISSING ? new Packing(scale, offset + low * scale) : null;
  }

  /** Anything with flags is a class, and so is an unscaled integer that has no physical unit. */
  public Kind kind() {
    return holdsClasses(variable) ? Kind.CLASS : Kind.QUANTITY;
  }

  static boolean holdsClasses(NcVariable variable) {
    Attributes attributes = variable.attributes();
    // No tool knows NSMC's FillValue, so it keeps its type when the classes become floats.
    boolean integers = variable.type().isInteger() || attributes.integerBytes("FillValue") > 0;
    boolean scaled =
        attributes.findNumber("scale_factor").orElse(1) != 1
            || attributes.findNumber("add_offset").orElse(0) != 0;
    return Stream.of("flag_values", "flag_masks", "flag_meanings").anyMatch(attributes::has)
        || (integers && !scaled && unitsOf(variable).equals("1"));
  }

  /** As the file gives them; "1" where it gives none. */
  public String units() {
    return unitsOf(variable);
  }

  private static String unitsOf(NcVariable variable) {
    return variable
        .attributes()
        .findText("units")
        .filter(units -> !NO_UNITS.contains(units.toLowerCase(Locale.ROOT)))
        .orElse("1");
  }

  /**
   * The variable as a band of a derived product. Every product calls its flags DQF, so a flag's
   * band name ends in the product's, as in DQF_LST, and the flags of one scan stay apart.
   */
  public Band productBand(String product) {
    if (!QualityFlags.isFlag(variable)) {
      return withMeanings(new Band(variable.name(), units(), null, kind(), packing(), true));
    }
    String name = variable.name();
    boolean named = product.isEmpty() || name.contains(product);
    return withMeanings(
        new Band(named ? name : name + "_" + product, units(), null, Kind.CLASS, packing(), false));
  }

  /** Flags that are bits of a number say nothing of the whole number, so they are left out. */
  public Band withMeanings(Band band) {
    Attributes attributes = variable.attributes();
    boolean whole =
        band.kind() == Kind.CLASS
            && attributes.has("flag_values")
            && !attributes.has("flag_masks")
            && !attributes.has("flag_mask");
    return whole
        ? band.meaning(
            Arrays.stream(attributes.numbers("flag_values"))
                .map(variable.type()::reinterpret)
                .toArray(),
            attributes.findText("flag_meanings").orElse(""))
        : band;
  }
}

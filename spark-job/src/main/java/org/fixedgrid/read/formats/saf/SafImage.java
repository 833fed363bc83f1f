package org.fixedgrid.read.formats.saf;

import java.util.Map;
import java.util.regex.Pattern;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartReader;
import org.jspecify.annotations.Nullable;

/** One dataset of a product: its name and unit, and how its stored numbers become values. */
final class SafImage {
  private static final Pattern FLAGS = Pattern.compile("(?i).*(?:QUALITY|FLAGS?|_QF|_TEST)");
  private static final Pattern NO_UNIT =
      Pattern.compile("(?i)-*|1|n/?a|none|adim\\.?|dimensionless|unitless");
  // The NWC SAF's files state no units.
  private static final Map<String, String> NWC_UNITS =
      Map.of("CTTH_HEIGHT", "m", "CTTH_PRESS", "hPa", "CTTH_TEMPER", "K", "CTTH_EFFECT", "%");

  private final NcVariable variable;
  private final SafHeader header;
  private final NumberType type;
  private final boolean flags;
  private final boolean cloudTop;
  private final double scale;
  private final double offset;
  private final double missing;

  SafImage(NcVariable variable, SafHeader header) {
    this.variable = variable;
    this.header = header;
    Attributes attributes = variable.attributes();
    type = variable.type();
    flags = FLAGS.matcher(variable.name()).matches();
    cloudTop = NWC_UNITS.containsKey(variable.name());
    double factor = attributes.has("SCALING_FACTOR") ? attributes.number("SCALING_FACTOR") : 1;
    // The LSA SAF divides by its factor, where the NWC SAF multiplies.
    scale = header.isLand() ? 1 / factor : factor;
    offset = attributes.has("OFFSET") ? attributes.number("OFFSET") : 0;
    if (!(Math.abs(scale) >= Float.MIN_NORMAL
        && Math.abs(scale) + Math.abs(offset) <= Float.MAX_VALUE)) {
      throw RecordFields.contradiction(
          "a SCALING_FACTOR of " + factor + " and an OFFSET of " + offset);
    }
    double stated =
        attributes
            .findNumber(attributes.has("MISSING_VALUE") ? "MISSING_VALUE" : "MISS_VALUE")
            .orElse(header.isLand() || flags || type.bytes() > 1 ? Double.NaN : 255);
    missing = type == NumberType.FLOAT32 ? (float) stated : type.reinterpret(stated);
  }

  /** Not a palette, nor a list of points. */
  static boolean isImage(NcVariable variable) {
    return variable.shape().length == 2
        && variable.type() != NumberType.OTHER
        && !variable.attributes().findText("CLASS").orElse("").equals("PALETTE")
        && !variable.name().endsWith("PALETTE");
  }

  Band band() {
    String name = variable.name();
    boolean scaled = scale != 1 || offset != 0 || !type.isInteger();
    String units =
        variable
            .attributes()
            .findText("UNITS")
            .map(text -> NO_UNIT.matcher(text).matches() ? "1" : text)
            .orElse(NWC_UNITS.getOrDefault(name, scaled ? "unknown" : "1"));
    // Several products of one scan call their flags Q_FLAGS.
    boolean shared = flags && !name.contains(header.product());
    return new Band(
        shared ? name + "_" + header.product() : name,
        units,
        null,
        flags || (!scaled && units.equals("1")) ? Kind.CLASS : Kind.QUANTITY,
        packing(),
        !flags);
  }

  private @Nullable Packing packing() {
    // A signed count is raised to zero or more. Of sixteen bits the lowest is never a value.
    int least = type.isUnsigned() ? 0 : type.bytes() == 1 ? Byte.MIN_VALUE : -Short.MAX_VALUE;
    return type.isCount() ? new Packing(scale, offset + least * scale) : null;
  }

  PartReader reader(NcImage image) {
    if (!type.isCount()) {
      return image.values(this::value);
    }
    // Sixteen bits need one count for missing: the one that lies furthest from zero.
    int reserved = type.isUnsigned() ? 0xFFFF : 0x8000;
    return image.counts(
        new CountTable(
            1 << (Byte.SIZE * type.bytes()),
            bits -> bits == reserved ? Double.NaN : value(type.ofBits(bits))));
  }

  private double value(double stored) {
    double value = stored * scale + offset;
    // A pixel without a cloud top has count 0, which would pass for 150 K.
    return stored == missing || (cloudTop && (stored == 0 || value < 0)) ? Double.NaN : value;
  }
}

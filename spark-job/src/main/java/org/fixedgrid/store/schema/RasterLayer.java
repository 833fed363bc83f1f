package org.fixedgrid.store.schema;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A further raster in the rows of a mosaic or an aggregate, after {@code raster}, by its column.
 */
public record RasterLayer(@JsonValue String name) implements Serializable {
  private static final Pattern NAME =
      Pattern.compile(
          "platform_id|view_zenith|adjustment|count|stddev|minimum|maximum|stderr|p\\d{1,3}(_\\d{1,3})?");

  public static final RasterLayer PLATFORM_ID = new RasterLayer("platform_id");
  public static final RasterLayer VIEW_ZENITH = new RasterLayer("view_zenith");
  public static final RasterLayer ADJUSTMENT = new RasterLayer("adjustment");
  public static final RasterLayer COUNT = new RasterLayer("count");
  public static final RasterLayer STDDEV = new RasterLayer("stddev");
  public static final RasterLayer MINIMUM = new RasterLayer("minimum");
  public static final RasterLayer MAXIMUM = new RasterLayer("maximum");
  public static final RasterLayer STDERR = new RasterLayer("stderr");

  public static final List<RasterLayer> OF_MOSAIC = List.of(PLATFORM_ID, VIEW_ZENITH);
  public static final List<RasterLayer> OF_CORRECTED_MOSAIC =
      List.of(PLATFORM_ID, VIEW_ZENITH, ADJUSTMENT);
  public static final List<RasterLayer> OF_MEANS = List.of(COUNT, STDDEV, MINIMUM, MAXIMUM);

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public RasterLayer {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("Unknown layer '" + name + "'");
    }
  }

  /** Such as p90, or p2_5. */
  public static RasterLayer percentile(double percent) {
    return new RasterLayer(
        "p" + BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString().replace('.', '_'));
  }

  /** Which percentile it is, as a number in text; empty for any other layer. */
  public Optional<String> percent() {
    return name.matches("p\\d.*")
        ? Optional.of(name.substring(1).replace('_', '.'))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return name;
  }
}

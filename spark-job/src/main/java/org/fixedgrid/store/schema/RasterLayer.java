package org.fixedgrid.store.schema;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;

/** A further raster in the rows of a mosaic or an aggregate, after {@code raster}. */
public enum RasterLayer {
  PLATFORM_ID,
  VIEW_ZENITH,
  ADJUSTMENT,
  COUNT,
  STDDEV,
  MINIMUM,
  MAXIMUM;

  public static final List<RasterLayer> OF_MOSAIC = List.of(PLATFORM_ID, VIEW_ZENITH);
  public static final List<RasterLayer> OF_CORRECTED_MOSAIC =
      List.of(PLATFORM_ID, VIEW_ZENITH, ADJUSTMENT);
  public static final List<RasterLayer> OF_MEANS = List.of(COUNT, STDDEV, MINIMUM, MAXIMUM);

  /** The name of its column. */
  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

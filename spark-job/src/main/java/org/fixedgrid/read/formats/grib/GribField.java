package org.fixedgrid.read.formats.grib;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.fixedgrid.error.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The sections that hold for one field: 1, and 3 to 7.
 *
 * @param bitmap null if every point has a value
 */
record GribField(
    int discipline,
    GribSection identification,
    GribSection grid,
    GribSection product,
    GribSection packing,
    @Nullable GribSection bitmap,
    GribSection data) {
  // Templates 4.30 and 4.31, which agree as far as they are read.
  private static final Set<Integer> SATELLITE_PRODUCTS = Set.of(30, 31);
  // WMO common code table C-5.
  private static final Map<Integer, Integer> METEOSATS =
      Map.of(54, 7, 55, 8, 56, 9, 57, 10, 70, 11);

  int gridTemplate() {
    return grid.u16(13);
  }

  /** Such as 3.0.7: discipline, category and number. */
  String parameter() {
    return discipline + "." + product.u8(10) + "." + product.u8(11);
  }

  /** From 7 to 11. GRIB states neither a sweep axis nor an exact step, so others are refused. */
  int meteosat() {
    if (!SATELLITE_PRODUCTS.contains(product.u16(8)) || product.u8(14) == 0) {
      throw new BadInputException(
          "The field names no satellite (product template 4."
              + product.u16(8)
              + "), so its sweep axis is not known");
    }
    Integer number = METEOSATS.get(product.u16(17));
    if (number == null) {
      throw new BadInputException(
          "The field is of WMO's satellite "
              + product.u16(17)
              + "; only the GRIB grids of Meteosat-7 to Meteosat-11 are known");
    }
    return number;
  }

  Instant time() {
    GribSection id = identification;
    try {
      return LocalDateTime.of(id.u16(13), id.u8(15), id.u8(16), id.u8(17), id.u8(18), id.u8(19))
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new BadInputException("The header gives no possible time: " + e.getMessage(), e);
    }
  }
}

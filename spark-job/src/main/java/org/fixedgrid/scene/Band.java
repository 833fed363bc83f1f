package org.fixedgrid.scene;

import java.io.Serializable;
import org.fixedgrid.internal.Packing;
import org.jspecify.annotations.Nullable;

/**
 * One image variable of a scan.
 *
 * @param name the source's own, such as C13, IR_108 or RRQPE
 * @param packing holds the source's values: {@link Packing#KELVIN} or {@link Packing#REFLECTANCE}
 *     for calibrated counts, an integer product's own scale and offset, or null for a float product
 * @param byDefault false for quality flags, which are read only when asked for by name
 */
public record Band(
    String name,
    String units,
    @Nullable Double wavelengthUm,
    Kind kind,
    @Nullable Packing packing,
    boolean byDefault)
    implements Serializable {

  public static Band temperature(String name, double wavelengthUm) {
    return new Band(name, "K", wavelengthUm, Kind.TEMPERATURE, Packing.KELVIN, true);
  }

  public static Band reflectance(String name, double wavelengthUm) {
    return new Band(name, "1", wavelengthUm, Kind.REFLECTANCE, Packing.REFLECTANCE, true);
  }
}

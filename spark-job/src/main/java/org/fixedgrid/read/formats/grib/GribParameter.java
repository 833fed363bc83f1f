package org.fixedgrid.read.formats.grib;

import java.util.Map;
import java.util.function.DoublePredicate;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;

/** What a field measures, by WMO's code table 4.2 and under the names that Satpy gives. */
record GribParameter(String name, String units, Kind kind) {
  private static final String ACTIVE_FIRES = "3.0.9";
  static final String CLOUD_MASK = "3.0.7";
  static final String CLOUD_TOP_HEIGHT = "3.1.2";
  static final String CLOUD_TOP_QUALITY = "3.1.3";

  private static final Map<String, GribParameter> KNOWN =
      Map.ofEntries(
          classes(CLOUD_MASK, "cloud_mask"),
          classes("3.0.8", "pixel_scene_type"),
          classes(ACTIVE_FIRES, "active_fires"),
          quantity("3.1.1", "instantaneous_rain_rate", "kg m-2 s-1"),
          quantity(CLOUD_TOP_HEIGHT, "cloud_top_height", "m"),
          classes(CLOUD_TOP_QUALITY, "cloud_top_quality"),
          quantity("3.1.6", "num_accumulations", "1"),
          quantity("3.1.7", "solar_zenith_angle", "degrees"),
          quantity("3.1.8", "relative_azimuth_angle", "degrees"),
          quantity("3.1.9", "vis_refl_06", "%"),
          quantity("3.1.10", "vis_refl_08", "%"),
          quantity("3.1.11", "vis_refl_16", "%"),
          quantity("3.1.12", "nir_refl_39", "%"),
          quantity("3.1.20", "aerosol_optical_thickness_vis06", "1"),
          quantity("3.1.21", "aerosol_optical_thickness_vis08", "1"),
          quantity("3.1.22", "aerosol_optical_thickness_vis16", "1"),
          quantity("3.1.23", "angstroem_coefficient", "1"),
          quantity("3.2.30", "measurement_cost", "1"),
          quantity("3.2.31", "upper_layer_cloud_optical_depth", "1"),
          quantity("3.2.32", "upper_layer_cloud_top_pressure", "Pa"),
          quantity("3.2.33", "upper_layer_cloud_effective_radius", "m"),
          quantity("3.2.34", "error_in_upper_layer_cloud_optical_depth", "1"),
          quantity("3.2.35", "error_in_upper_layer_cloud_top_pressure", "Pa"),
          quantity("3.2.36", "error_in_upper_layer_cloud_effective_radius", "m"),
          quantity("3.2.37", "lower_layer_cloud_optical_depth", "1"),
          quantity("3.2.38", "lower_layer_cloud_top_pressure", "Pa"),
          quantity("3.2.39", "error_in_lower_layer_cloud_optical_depth", "1"),
          quantity("3.2.40", "error_in_lower_layer_cloud_top_pressure", "Pa"));

  private static Map.Entry<String, GribParameter> classes(String code, String name) {
    return Map.entry(code, new GribParameter(name, "1", Kind.CLASS));
  }

  private static Map.Entry<String, GribParameter> quantity(String code, String name, String units) {
    return Map.entry(code, new GribParameter(name, units, Kind.QUANTITY));
  }

  /** Whether a value stands for no data in the parameter's code table (4.217 to 4.223). */
  static DoublePredicate missing(String code) {
    GribParameter known = KNOWN.get(code);
    if (known == null || known.kind != Kind.CLASS) {
      return value -> false;
    }
    boolean hasFourClasses = code.equals(CLOUD_MASK) || code.equals(ACTIVE_FIRES);
    return value -> value == 255 || (hasFourClasses && value == 3);
  }

  /** An unknown parameter goes by its numbers, and is never averaged, since it may be classes. */
  static Band band(GribField field) {
    String code = field.parameter();
    GribParameter known = KNOWN.get(code);
    GribParameter parameter =
        known != null
            ? known
            : new GribParameter("parameter_" + code.replace('.', '_'), "unknown", Kind.CLASS);
    return new Band(
        parameter.name,
        parameter.units,
        null,
        parameter.kind,
        SimplePacking.of(field).packing(),
        !code.equals(CLOUD_TOP_QUALITY),
        // WMO's code table 4.217.
        code.equals(CLOUD_MASK)
            ? Map.of(0, "clear_over_water", 1, "clear_over_land", 2, "cloud")
            : Map.of());
  }
}

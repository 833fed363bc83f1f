package org.fixedgrid.read.formats.fci;

import static java.util.Map.entry;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;

/** One channel's group of a file, and what its counts mean. */
record FciChannel(NcFile file, String name) {
  private static final Map<String, Double> WAVELENGTHS_UM =
      Map.ofEntries(
          entry("vis_04", 0.444),
          entry("vis_05", 0.51),
          entry("vis_06", 0.64),
          entry("vis_08", 0.865),
          entry("vis_09", 0.914),
          entry("nir_13", 1.38),
          entry("nir_16", 1.61),
          entry("nir_22", 2.25),
          entry("ir_38", 3.8),
          entry("wv_63", 6.3),
          entry("wv_73", 7.35),
          entry("ir_87", 8.7),
          entry("ir_97", 9.66),
          entry("ir_105", 10.5),
          entry("ir_123", 12.3),
          entry("ir_133", 13.3));
  private static final double FIRST_THERMAL_UM = 3;
  private static final int NORMAL_COUNTS = 1 << 12;
  private static final double AU_KM = 149597870.7;
  // The orbit keeps within 1.7% of 1 AU.
  private static final double MAX_ECCENTRICITY = 0.02;

  /** The channels that a file holds an image of. */
  static List<FciChannel> all(NcFile file) {
    return file.groups("data").stream()
        .map(group -> new FciChannel(file, group))
        .filter(each -> file.find(each.path("effective_radiance")).isPresent())
        .toList();
  }

  private String spectralName() {
    return name.replaceFirst("_hr$", "");
  }

  String path(String variable) {
    return "data/" + name + "/measured/" + variable;
  }

  NcVariable counts() {
    return file.variable(path("effective_radiance"));
  }

  NcVariable flags() {
    return file.variable(path("pixel_quality"));
  }

  Band band() {
    Double wavelengthUm = WAVELENGTHS_UM.get(spectralName());
    if (wavelengthUm == null) {
      throw new BadInputException("The header is wrong: FCI has no channel " + name);
    }
    return wavelengthUm < FIRST_THERMAL_UM
        ? Band.reflectance(name, wavelengthUm)
        : Band.temperature(name, wavelengthUm);
  }

  CountTable table(Instant time) throws IOException {
    DoubleUnaryOperator ofRadiance =
        band().kind() == Kind.TEMPERATURE ? kelvin() : reflectance(time);
    Attributes attributes = counts().attributes();
    // Without them, the counts would pass for radiances.
    if (!attributes.has("scale_factor") || !attributes.has("add_offset")) {
      throw noCalibration("scale_factor and add_offset");
    }
    ValueCoding coding = new ValueCoding(counts());
    // The 3.8 um channel goes on above 12 bits, on a coarser scale, to reach fires.
    boolean warm = spectralName().equals("ir_38");
    double warmScale = warm ? attributes.number("warm_scale_factor") : Double.NaN;
    double warmOffset = warm ? attributes.number("warm_add_offset") : Double.NaN;
    return new CountTable(
        2 * NORMAL_COUNTS,
        count -> {
          double radiance = coding.decode(count);
          boolean normal = count < NORMAL_COUNTS || Double.isNaN(radiance);
          return ofRadiance.applyAsDouble(normal ? radiance : count * warmScale + warmOffset);
        });
  }

  private DoubleUnaryOperator kelvin() throws IOException {
    double wavenumber = constant("radiance_to_bt_conversion_coefficient_wavenumber");
    double a = constant("radiance_to_bt_conversion_coefficient_a");
    double b = constant("radiance_to_bt_conversion_coefficient_b");
    double c1 = constant("radiance_to_bt_conversion_constant_c1");
    double c2 = constant("radiance_to_bt_conversion_constant_c2");
    double scale = c1 * Math.pow(wavenumber, 3);
    return radiance ->
        radiance > 0 ? (c2 * wavenumber / Math.log1p(scale / radiance) - b) / a : Double.NaN;
  }

  private DoubleUnaryOperator reflectance(Instant time) throws IOException {
    Optional<NcVariable> distance = file.find("state/celestial/earth_sun_distance");
    double[] km = distance.isPresent() ? new ValueCoding(distance.get()).values() : new double[0];
    double au =
        Arrays.stream(km)
            .map(each -> each / AU_KM)
            .filter(each -> Math.abs(each - 1) < MAX_ECCENTRICITY)
            .average()
            .orElse(Sun.at(time).distanceAu());
    double factor = Math.PI * au * au / constant("channel_effective_solar_irradiance");
    return radiance -> radiance * factor;
  }

  private double constant(String variable) throws IOException {
    double value = new ValueCoding(file.variable(path(variable))).value();
    if (!Double.isFinite(value)) {
      throw noCalibration(variable);
    }
    return value;
  }

  private BadInputException noCalibration(String what) {
    return new BadInputException(
        "The channel " + name + " cannot be calibrated: it has no " + what);
  }
}

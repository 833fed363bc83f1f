package org.fixedgrid.read.formats.ami;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.scene.Band;

/** AMI's channels, with the central wavenumbers of KMA's calibration table 3.0. Files lack them. */
enum AmiChannel {
  VI004(0.470, 0),
  VI005(0.509, 0),
  VI006(0.639, 0),
  VI008(0.863, 0),
  NR013(1.374, 0),
  NR016(1.609, 0),
  SW038(3.83, 2612.677374),
  WV063(6.18, 1617.609243),
  WV069(6.94, 1441.575429),
  WV073(7.32, 1365.249992),
  IR087(8.58, 1164.949393),
  IR096(9.62, 1039.960217),
  IR105(10.35, 966.153384),
  IR112(11.21, 891.713057),
  IR123(12.34, 810.609008),
  IR133(13.27, 753.590621);

  private static final double IR133_PER_CM_FROM_TABLE_3_1 = 752.7924878;

  private final double wavelengthUm;
  private final double wavenumberPerCm;

  AmiChannel(double wavelengthUm, double wavenumberPerCm) {
    this.wavelengthUm = wavelengthUm;
    this.wavenumberPerCm = wavenumberPerCm;
  }

  static AmiChannel named(String name) {
    return Arrays.stream(values())
        .filter(channel -> channel.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("The header is wrong: AMI has no channel '" + name + "'"));
  }

  Band band() {
    return wavenumberPerCm == 0
        ? Band.reflectance(name(), wavelengthUm)
        : Band.temperature(name(), wavelengthUm);
  }

  /** From a count, without its flags, to reflectance or brightness temperature. */
  DoubleUnaryOperator calibration(Attributes globals, DoubleUnaryOperator infraredCorrection) {
    double gain = globals.number("DN_to_Radiance_Gain");
    double offset = globals.number("DN_to_Radiance_Offset");
    if (gain == 0) {
      throw new BadInputException("The file cannot be calibrated: DN_to_Radiance_Gain is 0");
    }
    if (wavenumberPerCm == 0) {
      double albedo = globals.number("Radiance_to_Albedo_c");
      return count -> albedo * (gain * count + offset);
    }
    String table = globals.findText("calibration_table_version").orElse("");
    boolean moved = this == IR133 && table.matches("v\\.?(3\\.[1-9]|[4-9]).*");
    double perM = 100 * (moved ? IR133_PER_CM_FROM_TABLE_3_1 : wavenumberPerCm);
    double c = globals.number("light_speed");
    double hc = globals.number("Plank_constant_h") * c;
    double k = globals.number("Boltzmann_constant_k");
    double c0 = globals.number("Teff_to_Tbb_c0");
    double c1 = globals.number("Teff_to_Tbb_c1");
    double c2 = globals.number("Teff_to_Tbb_c2");
    return count -> {
      // From mW per cm-1 to W per m-1, then Planck's law inverted.
      double radiance = infraredCorrection.applyAsDouble(gain * count + offset) * 1e-5;
      double effective = hc * perM / k / Math.log1p(2 * hc * c * perM * perM * perM / radiance);
      return radiance > 0 ? c0 + effective * (c1 + effective * c2) : Double.NaN;
    };
  }
}

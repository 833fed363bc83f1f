package org.fixedgrid.read.formats.abi;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.text.Words;

/** What NOAA's counts and temperatures say of a whole image. */
record AbiVerdict(NcFile file, NcVariable image, int layer) {
  /** Many sound scans lose a packet or two. */
  private static final double LEAST_LOST_SHARE = 0.001;

  Optional<String> find() throws IOException {
    double lost = number("percent_uncorrectable_L0_errors");
    double overheated = number("focal_plane_temperature_threshold_exceeded_count");
    double focalPlaneK = number("maximum_focal_plane_temperature");
    double limitK =
        Math.max(
            number("focal_plane_temperature_threshold_increasing"),
            number("focal_plane_temperature_threshold_decreasing"));
    if (overheated > 0) {
      return Optional.of(
          "the focal plane was too warm for " + Words.count((long) overheated, "pixel"));
    } else if (limitK > 0 && focalPlaneK > limitK) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the focal plane had %.1f K, over its limit of %.1f K",
              focalPlaneK,
              limitK));
    }
    // In spite of its name, it is a fraction.
    return lost >= LEAST_LOST_SHARE
        ? Optional.of(
            String.format(Locale.ROOT, "%.1f%% of its level 0 data were lost", 100 * lost))
        : Optional.empty();
  }

  /** A file of all bands has a variable for each. NaN if there is none. */
  private double number(String name) throws IOException {
    String band = image.name().replaceFirst("^.*?(_C\\d\\d)?$", "$1");
    Optional<NcVariable> found =
        file.find(name + band)
            .or(() -> file.find(name))
            .filter(each -> each.type() != NumberType.OTHER && each.shape().length <= 1);
    double[] values = found.isPresent() ? new ValueCoding(found.get()).values() : new double[0];
    return values.length == 0 ? Double.NaN : values[Math.min(layer, values.length - 1)];
  }
}

package org.fixedgrid.read.formats.ami;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.GriddedFormat;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;

/** GK-2A AMI L1b netCDF: one channel a file. */
public final class AmiFormat extends GriddedFormat implements EmbeddedGsics {
  static final String INSTRUMENT = "AMI";

  private static final Pattern NAME =
      Pattern.compile("gk2a_ami_le1b_([a-z]{2}\\d{3})_[a-z]+\\d{3}ge_(\\d{12})\\.nc");
  private static final double FILL = -999;

  @Override
  public String name() {
    return "AMI netCDF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    Matcher match = NAME.matcher(fileName);
    if (!match.matches()) {
      return Optional.empty();
    }
    String band = match.group(1).toUpperCase(Locale.ROOT);
    return Attributes.parseTime(match.group(2), "uuuuMMddHHmm")
        .map(slot -> new NameHint("GK-2A", INSTRUMENT, slot, band));
  }

  @Override
  protected Optional<Convention> convention(Source source, NcFile group) {
    return group.attributes().has("satellite_name") && group.find(AmiConvention.IMAGE).isPresent()
        ? Optional.of(
            new AmiConvention(group, namedChannel(source), DoubleUnaryOperator.identity()))
        : Optional.empty();
  }

  private Optional<String> namedChannel(Source source) {
    return hint(source.file().name()).map(NameHint::band);
  }

  @Override
  public boolean carriesGsics(Part part) {
    return part.band().kind() == Kind.TEMPERATURE;
  }

  @Override
  public PartReader openWithGsics(Source source, Part part, ReadOptions options)
      throws IOException {
    NcFile file = NcFile.of(source).around(variable(source, part));
    double intercept = coefficient(file, "gsics_coeff_intercept");
    double slope = coefficient(file, "gsics_coeff_slope");
    if (!(slope > 0 && intercept > FILL)) {
      throw new BadInputException(
          "The file has no GSICS coefficients in gsics_coeff_intercept and gsics_coeff_slope");
    }
    return open(
        source,
        part,
        options,
        group ->
            new AmiConvention(
                group, namedChannel(source), radiance -> (radiance - intercept) / slope));
  }

  private static double coefficient(NcFile file, String name) throws IOException {
    Optional<NcVariable> found =
        file.find(name).filter(each -> Arrays.stream(each.shape()).allMatch(size -> size > 0));
    return found.isPresent() ? new ValueCoding(found.get()).value() : Double.NaN;
  }
}

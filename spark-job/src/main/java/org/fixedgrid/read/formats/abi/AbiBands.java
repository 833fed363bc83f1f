package org.fixedgrid.read.formats.abi;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartReader;
import org.jspecify.annotations.Nullable;

/** What the image variables of one ABI file measure. */
public final class AbiBands {
  private static final String RADIANCE = "Rad";
  private static final String IMAGERY = "CMI";
  private static final int LAST_SOLAR_BAND = 6;
  private static final double FILL = -999;
  // Nominal, so that a band has one wavelength on all satellites and in all products.
  private static final double[] WAVELENGTHS_UM = {
    0.47, 0.64, 0.865, 1.378, 1.61, 2.25, 3.9, 6.185, 6.95, 7.34, 8.5, 9.61, 10.35, 11.2, 12.3, 13.3
  };

  private static final Map<String, Packing> PRODUCT_PACKINGS =
      Map.of(
          "LST",
          new Packing(0.0025, 190),
          "AOD",
          new Packing(7.706e-5, -0.05),
          "RRQPE",
          new Packing(0.00152602, 0),
          "Temp",
          new Packing(0.05493667, 400),
          "Area",
          new Packing(60.98, 4000));

  /** Whether radiances get the GSICS correction that their file carries. */
  enum Radiances {
    AS_STORED,
    HARMONISED
  }

  private final NcFile file;
  private final Optional<AbiName> name;
  private final Radiances radiances;

  AbiBands(NcFile file, Optional<AbiName> name, Radiances radiances) {
    this.file = file;
    this.name = name;
    this.radiances = radiances;
  }

  /** Returns the platform, once it is known to carry these bands. */
  public static String requireKnown(String platform) {
    if (!platform.matches("GOES-1[6-9]")) {
      throw new BadInputException(
          "The bands of " + platform + " are not known; ABI is read on GOES-16 to GOES-19");
    }
    return platform;
  }

  Band band(Layer layer) throws IOException {
    NcVariable variable = layer.variable();
    String own = variable.name();
    if (own.equals(RADIANCE)) {
      Band band = calibrated(number(layer));
      calibration(layer);
      return band;
    }
    if (own.matches(IMAGERY + "(_C\\d\\d)?")) {
      int number =
          own.equals(IMAGERY) ? number(layer) : Integer.parseInt(own.substring(own.length() - 2));
      return imagery(variable, calibrated(number));
    }
    boolean oneBand =
        name.filter(AbiName::isOneBand).isPresent()
            || file.find(RADIANCE).isPresent()
            || file.find(IMAGERY).isPresent();
    String product =
        oneBand ? calibrated(number(layer)).name() : name.map(AbiName::product).orElse("");
    Band band = new ValueCoding(variable).productBand(own.matches(".*_C\\d\\d") ? "" : product);
    // What a user derives in each band's file has the same name in all of them.
    return oneBand && !band.name().contains(product)
        ? new Band(
            own + "_" + product,
            band.units(),
            null,
            band.kind(),
            band.packing(),
            true,
            band.meanings())
        : band;
  }

  /** A band whose variable is calibrated already, with that variable's packing. */
  public static Band imagery(NcVariable variable, Band band) {
    requireUnits(variable, band.kind() == Kind.TEMPERATURE ? "K|[Kk]elvin" : "\\*?1", band.units());
    return new Band(
        band.name(),
        band.units(),
        band.wavelengthUm(),
        band.kind(),
        new ValueCoding(variable).packing(),
        true);
  }

  // Arithmetic unpacks a variable and drops its units, and then it may hold anything.
  private static void requireUnits(NcVariable variable, String pattern, String expected) {
    Optional<String> units = variable.attributes().findText("units");
    boolean packed = variable.attributes().has("scale_factor");
    if (!units.map(each -> each.matches(pattern)).orElse(packed)) {
      throw new BadInputException(
          "The variable "
              + variable.path()
              + " should be in "
              + expected
              + ", but has "
              + units.map(each -> "the units '" + each + "'").orElse("no units")
              + "; if it was computed anew, give the result another name");
    }
    if (variable.type().isInteger() && !packed) {
      throw new BadInputException(
          "The variable "
              + variable.path()
              + " holds counts, but has no scale_factor; save it with that attribute and"
              + " add_offset");
    }
  }

  PartReader reader(Layer layer, NcImage image) throws IOException {
    ValueCoding coding = new ValueCoding(layer.variable());
    boolean radiance = layer.variable().name().equals(RADIANCE);
    if (radiances == Radiances.AS_STORED) {
      Packing lost = lostPacking(layer.variable());
      return radiance
          ? coding.reader(image, calibration(layer))
          : lost == null ? coding.reader(image) : coding.readerOfUnpacked(image, lost);
    }
    // The first of each is the current one; the last and the pre-launch values follow.
    double offset = radiance ? optional(layer, "a_h_NRTH") : Double.NaN;
    double slope = radiance ? optional(layer, "b_h_NRTH") : Double.NaN;
    if (!(slope > 0 && offset > FILL)) {
      throw new BadInputException(
          "The file has no GSICS coefficients: only L1b radiances carry them, in a_h_NRTH and"
              + " b_h_NRTH");
    }
    return coding.reader(image, calibration(layer).compose(stored -> offset + slope * stored));
  }

  /** Null unless a tool has unpacked a product whose counts have meanings outside their range. */
  private static @Nullable Packing lostPacking(NcVariable variable) {
    return variable.type().isInteger() || variable.attributes().has("scale_factor")
        ? null
        : PRODUCT_PACKINGS.get(variable.name());
  }

  private double optional(Layer layer, String variable) throws IOException {
    Optional<NcVariable> found = file.find(variable);
    return found.isPresent() ? layer.valueOf(found.get()) : Double.NaN;
  }

  /** From radiance to reflectance or brightness temperature (GOES-R PUG, volume 3). */
  private DoubleUnaryOperator calibration(Layer layer) throws IOException {
    if (number(layer) <= LAST_SOLAR_BAND) {
      requireUnits(layer.variable(), "W.*", "W m-2 sr-1 um-1");
      double kappa = constant(layer, "kappa0");
      return radiance -> kappa * radiance;
    }
    requireUnits(layer.variable(), "mW.*", "mW m-2 sr-1 (cm-1)-1");
    double fk1 = constant(layer, "planck_fk1");
    double fk2 = constant(layer, "planck_fk2");
    double bc1 = constant(layer, "planck_bc1");
    double bc2 = constant(layer, "planck_bc2");
    return radiance -> radiance > 0 ? (fk2 / Math.log(fk1 / radiance + 1) - bc1) / bc2 : Double.NaN;
  }

  private double constant(Layer layer, String variable) throws IOException {
    double value = optional(layer, variable);
    if (!(value > 0 || (variable.equals("planck_bc1") && value > -10))) {
      throw new BadInputException(
          "The file cannot be calibrated: band " + number(layer) + " has no value for " + variable);
    }
    return value;
  }

  // CDO and GDAL drop band_id.
  private int number(Layer layer) throws IOException {
    Optional<String> named = name.map(AbiName::band);
    if (file.find("band_id").isEmpty() && named.isPresent()) {
      return Integer.parseInt(named.get().substring(1));
    }
    return (int) layer.valueOf(file.variable("band_id"));
  }

  /** One of the sixteen bands, by its number. */
  public static Band calibrated(int number) {
    if (number < 1 || number > WAVELENGTHS_UM.length) {
      throw new BadInputException("The header is wrong: ABI has no band " + number);
    }
    String band = String.format(Locale.ROOT, "C%02d", number);
    return number <= LAST_SOLAR_BAND
        ? Band.reflectance(band, WAVELENGTHS_UM[number - 1])
        : Band.temperature(band, WAVELENGTHS_UM[number - 1]);
  }
}

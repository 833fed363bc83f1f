package org.fixedgrid.read.formats.cf;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.formats.abi.AbiBands;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.Platforms;
import org.jspecify.annotations.Nullable;

/** What a CF variable measures. Reflectance in per cent becomes a fraction, as in every reader. */
final class CfBand {
  // Satpy writes "10.35 µm (10.1-10.6 µm)".
  private static final Pattern MICROMETRES = Pattern.compile("^(\\d+(?:\\.\\d+)?)\\h*[uµ]m");

  private final NcVariable variable;
  private final Attributes attributes;
  private final ValueCoding coding;
  private final NcFile file;

  CfBand(NcFile file, NcVariable variable) {
    this.variable = variable;
    attributes = variable.attributes();
    coding = new ValueCoding(variable);
    this.file = file;
  }

  Band band() {
    if (file.attributes().has("channel_id") && variable.name().matches("Sectorized_CMI|CMI|data")) {
      return AbiBands.imagery(variable, bandOfTile());
    }
    boolean exported = file.attributes().has(CfNames.GRID);
    Packing packing = coding.packing();
    if (packing != null && isPercent()) {
      packing = new Packing(packing.scaleFactor() / 100, packing.addOffset() / 100);
    }
    // Whatever was exported was asked for; only a mosaic's further layers were not.
    boolean wanted = attributes.has(CfNames.KIND) || !(exported || QualityFlags.isFlag(variable));
    return Modifiers.mark(
        coding.withMeanings(
            new Band(
                attributes.findText(CfNames.BAND).orElse(variable.name()),
                isPercent() ? "1" : coding.units(),
                wavelengthUm(),
                kind(),
                packing,
                wanted)),
        attributes::findText);
  }

  /** Sectorised imagery gives its variable one name in every band. */
  private Band bandOfTile() {
    Attributes globals = file.attributes();
    String platform = new CfLabels(file, variable).platform().orElse("an unnamed platform");
    int number = globals.whole("channel_id");
    if (!Platforms.instrumentOf(platform).equals("AHI")) {
      AbiBands.requireKnown(platform);
      return AbiBands.calibrated(number);
    }
    // AHI's solar and infrared bands divide where ABI's do.
    String name = String.format(Locale.ROOT, "B%02d", number);
    double wavelengthUm = globals.number("central_wavelength");
    return AbiBands.calibrated(number).kind() == Kind.TEMPERATURE
        ? Band.temperature(name, wavelengthUm)
        : Band.reflectance(name, wavelengthUm);
  }

  PartReader reader(NcImage image) {
    return isPercent() ? coding.reader(image, percent -> percent / 100) : coding.reader(image);
  }

  private boolean isPercent() {
    return kind() == Kind.REFLECTANCE && coding.units().matches("%|percent");
  }

  private Kind kind() {
    Optional<Kind> stated =
        Arrays.stream(Kind.values())
            .filter(kind -> attributes.findText(CfNames.KIND).orElse("").equals(kind.toString()))
            .findFirst();
    if (stated.isPresent()) {
      // An export that was converted to other units keeps the attribute.
      return stated.get().allows(coding.units().replaceFirst("^(%|percent)$", "1"))
          ? stated.get()
          : Kind.QUANTITY;
    }
    String name = attributes.findText("standard_name").orElse("");
    if (name.matches("(toa_)?brightness_temperature") && coding.units().matches("K|[Kk]elvin")) {
      return Kind.TEMPERATURE;
    }
    // Satpy's reflectance is ours until a modifier divides it by the Sun's cosine.
    if (name.startsWith("toa_lambertian_equivalent_albedo_multiplied_by_cosine")
        || (name.equals("toa_bidirectional_reflectance")
            && attributes.has("calibration")
            && attributes.findText("modifiers").isEmpty())) {
      return Kind.REFLECTANCE;
    }
    return QualityFlags.isFlag(variable) ? Kind.CLASS : coding.kind();
  }

  private @Nullable Double wavelengthUm() {
    if (attributes.findNumber(CfNames.WAVELENGTH).isPresent()) {
      return attributes.number(CfNames.WAVELENGTH);
    }
    return attributes
        .findText("wavelength")
        .flatMap(text -> MICROMETRES.matcher(text).results().findFirst())
        .map(found -> Double.valueOf(found.group(1)))
        .orElse(null);
  }
}

package org.fixedgrid.read.gsics;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.seviri.SeviriCalibration;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.GsicsCorrection;
import org.fixedgrid.read.scene.Kind;

/** A GSICS correction for the infrared channels of SEVIRI, in EUMETSAT's netCDF layout. */
final class GsicsFile {
  private static final String INSTRUMENT = "SEVIRI";
  private static final Pattern MONITORED = Pattern.compile("MSG([1-4])" + INSTRUMENT);

  /** The files call WV_073 "IR073", so channels are told by their wavelengths instead. */
  private static final double WAVELENGTH_SLACK_UM = 0.2;

  /** Real rows hold for 29 days. */
  private static final int MAX_VALID_DAYS = 366;

  /** The fill value is -999999, but is written as text. No real offset comes near this. */
  private static final double MAX_OFFSET = 100;

  private GsicsFile() {}

  /** Hands over each valid row once for every day that it holds for. */
  static void read(Source source, BiConsumer<GsicsCorrection.BandDay, GsicsCorrection> sink)
      throws IOException {
    NcFile file =
        NcFile.probe(source)
            .filter(found -> found.attributes().has("monitored_instrument"))
            .orElseThrow(() -> new BadInputException("The file is not a GSICS correction"));
    String platform = platform(file);
    NcVariable offset = file.variable("offset");
    String units = offset.attributes().text("units");
    if (!units.replaceAll("[ ^]", "").equals("mWm-2sr-1(cm-1)-1")) {
      throw new BadInputException("The offsets are in '" + units + "', not mW m-2 sr-1 (cm-1)-1");
    }
    double[] wavenumbers = file.variable("wnc").numbers();
    double[] alphas = file.variable("alpha").numbers();
    double[] betas = file.variable("beta").numbers();
    double[] dates = seconds(file.variable("date"));
    double[] periods = seconds(byDate(file, "validity_period"));
    double[] slopes = byDate(file, "slope").numbers();
    double[] offsets = byDate(file, "offset").numbers();
    for (int c = 0; c < wavenumbers.length; c++) {
      String channel = channel(platform, wavenumbers[c]);
      if (!(Math.abs(alphas[c] - 1) < 0.1 && Math.abs(betas[c]) < 10)) {
        throw new BadInputException("The file has no alpha and beta for " + channel);
      }
      for (int d = 0; d < dates.length; d++) {
        int i = d * wavenumbers.length + c;
        if (slopes[i] > 0 && slopes[i] < 2 && Math.abs(offsets[i]) < MAX_OFFSET) {
          GsicsCorrection row =
              new GsicsCorrection(
                  day(dates[d]),
                  slopes[i],
                  offsets[i],
                  wavenumbers[c],
                  alphas[c],
                  betas[c],
                  source.file().name());
          days(periods[2 * d], periods[2 * d + 1])
              .forEach(
                  day -> sink.accept(new GsicsCorrection.BandDay(platform, channel, day), row));
        }
      }
    }
  }

  private static String platform(NcFile file) {
    String monitored = file.attributes().text("monitored_instrument");
    Matcher craft =
        MONITORED.matcher(monitored.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", ""));
    if (!craft.matches()) {
      throw new BadInputException(
          "The file corrects '" + monitored + "', and only EUMETSAT's files for SEVIRI are read");
    }
    return SeviriPrologue.platform(Integer.parseInt(craft.group(1)));
  }

  private static String channel(String platform, double wavenumberPerCm) {
    double wavelengthUm = 1e4 / wavenumberPerCm;
    return SeviriCalibration.BANDS.stream()
        .filter(band -> band.kind() == Kind.TEMPERATURE)
        .filter(
            band ->
                Math.abs(Objects.requireNonNull(band.wavelengthUm()) - wavelengthUm)
                    < WAVELENGTH_SLACK_UM)
        .flatMap(band -> Channels.BUILT_IN.find(platform, INSTRUMENT, band.name()).stream())
        .findAny()
        .orElseThrow(
            () -> new BadInputException("SEVIRI has no channel at " + wavenumberPerCm + " cm-1"));
  }

  private static NcVariable byDate(NcFile file, String name) {
    NcVariable variable = file.variable(name);
    if (variable.dimensions().size() != 2 || !variable.dimensions().get(0).equals("date")) {
      throw new BadInputException(
          "The variable "
              + name
              + " has the dimensions "
              + variable.dimensions()
              + ", not date and one more");
    }
    return variable;
  }

  private static double[] seconds(NcVariable variable) throws IOException {
    String units = variable.attributes().text("units");
    if (!units.matches("seconds since 1970-01-01([T ]00:00:00(Z|\\+00:00)?)?")) {
      throw new BadInputException(
          "The variable " + variable.name() + " is in '" + units + "', not seconds since 1970");
    }
    return variable.numbers();
  }

  private static List<LocalDate> days(double firstSeconds, double endSeconds) {
    if (!(firstSeconds < endSeconds && endSeconds - firstSeconds <= MAX_VALID_DAYS * 86400.0)) {
      throw new BadInputException(
          "A row's validity_period is not from 1 to " + MAX_VALID_DAYS + " days long");
    }
    return day(firstSeconds).datesUntil(day(endSeconds - 1).plusDays(1)).toList();
  }

  private static LocalDate day(double epochSeconds) {
    return LocalDate.ofInstant(Instant.ofEpochSecond((long) epochSeconds), ZoneOffset.UTC);
  }
}

package org.fixedgrid.read.formats.geotiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_DATE_TIME;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SOFTWARE;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.abi.AbiBands;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.abi.AbiName;
import org.fixedgrid.read.formats.cf.CfNames;
import org.fixedgrid.read.formats.cf.Modifiers;
import org.fixedgrid.read.formats.cf.NameStamps;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.read.scene.Scan;

/** What one band of a GeoTIFF measures, and whose scan it is, from its metadata and its name. */
final class GeoTiffBand {

  static final String EXTENSION = "(?i)\\.(geo)?tiff?$";
  private static final Pattern TIME_UNITS =
      Pattern.compile("(millisecond|second|minute|hour|day)s since (.*)");
  private static final Duration LONGEST_SCAN = Duration.ofMinutes(30);

  private final TiffTags tags;
  private final GdalMetadata metadata;
  private final NumberType type;
  private final TiffCoding coding;
  private final String fileName;
  private final Optional<AbiName> abi;
  private final String variable;

  GeoTiffBand(String fileName, TiffTags tags, TiffBlocks blocks, GdalMetadata file, int index) {
    this.fileName = fileName;
    this.tags = tags;
    metadata = file.ofBand(index);
    type = blocks.type;
    coding = new TiffCoding(tags, type, metadata);
    abi = metadata.text("dataset_name").flatMap(AbiName::parse).or(() -> AbiName.parse(fileName));
    String stem = fileName.replaceFirst(EXTENSION, "");
    String named =
        AbiName.parse(fileName).isPresent()
            ? stem.replaceFirst("^.*_c\\d{14}(\\.nc)?_?", "")
            : NameStamps.STAMP.matcher(stem).replaceAll("").replaceFirst("^[-_.]", "");
    variable =
        metadata
            .text(CfNames.BAND, "NETCDF_VARNAME", "role:description")
            .orElse(
                (named.isEmpty() ? "band" : named) + (blocks.bands > 1 ? "_" + (index + 1) : ""));
  }

  TiffCoding coding() {
    return coding;
  }

  GdalMetadata metadata() {
    return metadata;
  }

  Band band() {
    Band band =
        Modifiers.mark(abi.map(this::abiBand).orElseGet(() -> plainBand(variable)), metadata::text);
    boolean described =
        coding.isScaled()
            || isFlag()
            || metadata.has("role:unittype", "units", "NETCDF_VARNAME", "flag_meanings");
    boolean imagery = band.kind() == Kind.TEMPERATURE || band.kind() == Kind.REFLECTANCE;
    // Satpy notes its stretch in two items of these names.
    if (metadata.number("scale", 1) != 1
        || metadata.number("offset", 0) != 0
        || coding.isSqueezed()
        || (type.isInteger() && !described)
        || (type.bytes() == 1 && imagery)) {
      throw picture("whole numbers with no unit or scale, or values stretched for display");
    }
    return band;
  }

  static BadInputException picture(String content) {
    return new BadInputException(
        "The file is a stretched picture, not a measurement: it holds "
            + content
            + ". Save the values themselves; in Satpy, with enhance=False and dtype=numpy.float32."
            + " If they are values, give the band a unit with gdal_edit.py -units");
  }

  // Named as the netCDF file's bands are, so that a scan in both forms counts once.
  private Band abiBand(AbiName name) {
    String number =
        variable.matches(".*_C\\d\\d") ? variable.substring(variable.length() - 3) : name.band();
    if (number != null && variable.matches("CMI(_C\\d\\d)?")) {
      Band nominal = AbiBands.calibrated(Integer.parseInt(number.substring(1)));
      if (type.isInteger() && !coding.isScaled()) {
        throw picture("ABI's counts without their scale");
      }
      String units = units().orElse(nominal.units());
      if (!nominal.kind().allows(units)) {
        throw new BadInputException(
            "The file's name makes it the band "
                + nominal.name()
                + " in "
                + nominal.units()
                + ", but it states the units '"
                + units
                + "'; save it in "
                + nominal.units()
                + ", or under another name");
      }
      return new Band(
          nominal.name(),
          nominal.units(),
          nominal.wavelengthUm(),
          nominal.kind(),
          coding.packing(),
          true);
    }
    // Radiances keep their own name: GDAL leaves out the coefficients that calibrate them.
    String product = number == null ? name.product() : number;
    boolean shared = (isFlag() || variable.equals("Rad")) && !variable.contains(product);
    return plainBand(shared ? variable + "_" + product : variable);
  }

  private Band plainBand(String name) {
    String units = units().orElse("1");
    double wavelengthUm = metadata.number(CfNames.WAVELENGTH, Double.NaN);
    // Whatever was exported was asked for, but not its further rasters.
    boolean wanted = metadata.has(CfNames.KIND) || !(metadata.has(CfNames.GRID) || isFlag());
    return new Band(
            name,
            units,
            Double.isFinite(wavelengthUm) ? wavelengthUm : null,
            kind(units),
            coding.packing(),
            wanted)
        .meaning(
            Pattern.compile("-?\\d{1,9}")
                .matcher(metadata.has("flag_masks") ? "" : metadata.text("flag_values").orElse(""))
                .results()
                .mapToDouble(number -> Integer.parseInt(number.group()))
                .toArray(),
            metadata.text("flag_meanings").orElse(""));
  }

  private Optional<String> units() {
    return metadata.text("role:unittype", "units");
  }

  private Kind kind(String units) {
    String stated = metadata.text(CfNames.KIND).orElse("");
    String standardName = metadata.text("standard_name").orElse("");
    if (Arrays.stream(Kind.values()).anyMatch(kind -> kind.toString().equals(stated))) {
      return Kind.parse(stated).allows(units) ? Kind.parse(stated) : Kind.QUANTITY;
    }
    if (standardName.endsWith("brightness_temperature") && units.equals("K")) {
      return Kind.TEMPERATURE;
    }
    boolean numbered = type.isInteger() && !coding.isScaled() && units.equals("1");
    return numbered || isFlag() || metadata.has("flag_meanings") ? Kind.CLASS : Kind.QUANTITY;
  }

  private boolean isFlag() {
    return Stream.of(variable.split("_", -1)).anyMatch(Band::isFlagWord)
        || metadata.text("standard_name").orElse("").endsWith("status_flag");
  }

  /** Where a file is silent, the names still tell one satellite or region from another. */
  Scan scan(Placement placement) {
    Instant start = start();
    if (abi.isPresent()) {
      String sector =
          Map.of("F", Scan.FULL_DISK, "C", "CONUS")
              .getOrDefault(abi.get().sector(), abi.get().sector());
      return new Scan(abi.get().platform(), "ABI", sector, AbiFormat.slot(start, sector));
    }
    String platform =
        metadata
            .text("platform", "platform_name", "platform_ID")
            .map(Platforms::named)
            .orElse(Platforms.at(placement.grid()));
    String instrument =
        metadata
            .text("instrument")
            .or(() -> metadata.text("sensor").map(name -> name.toUpperCase(Locale.ROOT)))
            .orElse(Platforms.instrumentOf(platform));
    Window window = placement.window();
    String place =
        window.equals(placement.grid().window())
            ? Scan.FULL_DISK
            : "line " + window.firstLine() + " col " + window.firstCol();
    return new Scan(platform, instrument, metadata.text(CfNames.SECTOR).orElse(place), start);
  }

  Instant start() {
    Optional<Instant> stated = time("start_time", "time_coverage_start");
    // A band cut from a series keeps the attributes of the first scan.
    return coordinate()
        .filter(
            time ->
                stated.isEmpty()
                    || time.isBefore(stated.get().minusSeconds(1))
                    || time.isAfter(end(stated.get()).plusSeconds(1)))
        .or(() -> stated)
        .or(() -> abi.map(AbiName::start))
        .or(this::timeInTagOrName)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file does not say when it was scanned; give it the metadata item"
                        + " time_coverage_start, or a time such as 20240115T0300 in its name"));
  }

  Instant end(Instant start) {
    return time("end_time", "time_coverage_end")
        .filter(end -> end.isAfter(start) && end.isBefore(start.plus(LONGEST_SCAN)))
        .orElse(start);
  }

  private Optional<Instant> time(String... names) {
    Optional<Instant> time =
        metadata
            .text(names)
            .map(text -> Attributes.scanTime("the item " + String.join(" or ", names), text));
    time.ifPresent(Limits::checkTime);
    return time;
  }

  Optional<Instant> produced() {
    return metadata
        .text("date_created")
        .flatMap(Attributes::parseTime)
        .filter(time -> Math.abs(time.getEpochSecond()) < 1e12);
  }

  private Optional<Instant> coordinate() {
    double value = metadata.number("NETCDF_DIM_time", Double.NaN);
    if (Double.isNaN(value)) {
      return Optional.empty();
    }
    Matcher units = TIME_UNITS.matcher(metadata.text("time#units").orElse(""));
    Instant epoch =
        Optional.of(units)
            .filter(Matcher::matches)
            .flatMap(found -> Attributes.parseTime(found.group(2)))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The file's bands have times in units that fixedgrid cannot read; use the"
                            + " netCDF file that it was made from"));
    long unitMillis =
        Map.of("second", 1000L, "minute", 60_000L, "hour", 3_600_000L, "day", 86_400_000L)
            .getOrDefault(units.group(1), 1L);
    return Optional.of(
        Instant.ofEpochMilli(
            Math.round(epoch.getEpochSecond() * 1e3 + value * (double) unitMillis)));
  }

  /** Satpy puts the scan's time in the tag DateTime. Programs that sign the file put their own. */
  private Optional<Instant> timeInTagOrName() {
    Optional<Instant> named = NameStamps.scanStart(fileName);
    String text = tags.text(TAG_DATE_TIME);
    if (text.isBlank() || !tags.text(TAG_SOFTWARE).isBlank()) {
      return named;
    }
    Instant tagged =
        Attributes.scanTime("the tag DateTime", text.replaceFirst("^(\\d{4}):(\\d\\d):", "$1-$2-"));
    return named
        .filter(time -> tagged.isAfter(time.plus(LONGEST_SCAN)))
        .or(() -> Optional.of(tagged));
  }
}

package org.fixedgrid.read.formats.insat;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.Positions;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.Segment;

/**
 * ISRO's level 1B. Its stated height and field of view are not to be trusted, so the grid is found
 * from its positions.
 */
public final class InsatFormat implements SceneFormat {
  private static final String INSTRUMENT = "INSAT Imager";
  private static final String IMAGE = "IMG_";
  private static final String START = "Acquisition_Start_Time";
  private static final Pattern NAME =
      Pattern.compile("3([DRS])IMG_(\\d\\d[A-Z]{3}\\d{4})_(\\d\\d)(\\d\\d)_L1B_.*");
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("dd[-]MMM[-]uuuu'T'")
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final List<Band> BANDS =
      List.of(
          Band.reflectance("VIS", 0.65),
          Band.reflectance("SWIR", 1.625),
          Band.temperature("MIR", 3.9),
          Band.temperature("WV", 6.8),
          Band.temperature("TIR1", 10.8),
          Band.temperature("TIR2", 12.0));

  @Override
  public String name() {
    return "INSAT HDF5";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return name.matches()
        ? parse(name.group(2) + "T" + name.group(3) + ":" + name.group(4))
            .map(
                slot ->
                    new NameHint(
                        name.group(1).equals("D") ? "INSAT-3D" : "INSAT-3D" + name.group(1),
                        INSTRUMENT,
                        slot,
                        null))
        : Optional.empty();
  }

  private static Optional<Instant> parse(String text) {
    try {
      return Optional.of(LocalDateTime.parse(text, TIME).toInstant(ZoneOffset.UTC));
    } catch (DateTimeException unreadable) {
      return Optional.empty();
    }
  }

  private static Instant time(NcFile file, String name) {
    String text = file.attributes().text(name);
    return parse(text)
        .orElseGet(() -> Attributes.scanTime("the global attribute '" + name + "'", text));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return NcFile.probe(source)
        .filter(
            file ->
                file.attributes().has(START)
                    && BANDS.stream().anyMatch(band -> file.find(IMAGE + band.name()).isPresent()))
        .isPresent();
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    String platform =
        Platforms.named(
            file.attributes()
                .findText("Satellite_Name")
                .or(() -> hint(source.file().name()).map(NameHint::platform))
                .orElseGet(() -> file.attributes().text("Satellite_Name")));
    if (!platform.matches("INSAT-3D[RS]?")) {
      throw new BadInputException(
          "The bands of "
              + platform
              + " are not known; ISRO's imager is read on INSAT-3D, 3DR and 3DS");
    }
    Instant start = time(file, START);
    Instant end = Collections.max(List.of(start, time(file, "Acquisition_End_Time")));
    // A scan starts within a minute after its slot, or a few seconds before it.
    Scan scan =
        new Scan(
            platform,
            INSTRUMENT,
            Scan.FULL_DISK,
            start.plusSeconds(10).truncatedTo(ChronoUnit.MINUTES));
    Map<Positions, Placement> placements =
        new TreeMap<>(Comparator.comparing(each -> each.lat().path()));
    List<Part> parts = new ArrayList<>();
    for (Band band : BANDS) {
      Optional<NcVariable> image = file.find(IMAGE + band.name());
      if (image.isPresent()) {
        Positions positions = positions(file, image.get());
        Placement placement =
            placements.containsKey(positions)
                ? Objects.requireNonNull(placements.get(positions))
                : positions.place(List.of()).under(options);
        placements.put(positions, placement);
        NcVariable table = table(file, band);
        parts.add(
            new Part(
                name(),
                source.file(),
                image.get().path(),
                scan,
                table.name().endsWith("_RADIANCE")
                    ? new Band(
                        band.name(),
                        new ValueCoding(table).units(),
                        band.wavelengthUm(),
                        Kind.QUANTITY,
                        null,
                        true)
                    : band,
                placement.grid(),
                placement.window(),
                Segment.WHOLE,
                start,
                LineTimes.steady(placement.window(), start, end),
                end));
      }
    }
    return parts;
  }

  /**
   * The dimensions' names differ between the satellites, so only the shape tells which belong to an
   * image.
   */
  private static Positions positions(NcFile file, NcVariable image) {
    int[] shape = image.shape();
    return Stream.of("", "_WV", "_VIS")
        .filter(
            suffix ->
                file.find("Latitude" + suffix)
                    .filter(
                        lat ->
                            Arrays.equals(
                                Arrays.stream(shape).dropWhile(size -> size == 1).toArray(),
                                lat.shape()))
                    .isPresent())
        .findFirst()
        .map(
            suffix ->
                new Positions(
                    file.variable("Latitude" + suffix), file.variable("Longitude" + suffix)))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file has no latitudes and longitudes of the shape of "
                        + image.path()
                        + "; only level 1B with one scan is read"));
  }

  /** Some files have only a radiance for SWIR. */
  private static NcVariable table(NcFile file, Band band) {
    String name = IMAGE + band.name();
    return band.wavelengthUm() != null && band.wavelengthUm() > 3
        ? file.variable(name + "_TEMP")
        : file.find(name + "_ALBEDO").orElseGet(() -> file.variable(name + "_RADIANCE"));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    NcVariable image = file.variable(part.locator());
    double[] values = new ValueCoding(table(file, part.band()), 999).values();
    double scale = part.band().kind() == Kind.REFLECTANCE ? 0.01 : 1;
    return new ValueCoding(image)
        .reader(
            positions(file, image).place(List.of()).image(image, 0),
            count ->
                count >= 0 && count < values.length ? scale * values[(int) count] : Double.NaN);
  }
}

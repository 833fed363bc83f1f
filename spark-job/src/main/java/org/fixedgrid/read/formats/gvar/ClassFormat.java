package org.fixedgrid.read.formats.gvar;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.GridFit;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.TimeCoordinate;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Positions;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/**
 * The netCDF of NOAA's CLASS: one band a file. It states no navigation, so that is found from its
 * positions.
 */
public final class ClassFormat implements SceneFormat {
  private static final Pattern NAME =
      Pattern.compile("goes(\\d\\d)\\.(\\d{4})\\.(\\d{3})\\.(\\d{6})\\.BAND_0([1-6])\\.nc");
  private static final Pattern IMAGER = Pattern.compile("G-(\\d\\d?) IMG.*");

  /** What the fit allows, and the bend of the lines that a fixed grid leaves out. */
  private static final double MAX_OFF_PIXELS = 0.2;

  private static final String SENSOR = "Satellite Sensor";

  @Override
  public String name() {
    return "CLASS netCDF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return name.matches()
        ? namedStart(name)
            .map(
                start ->
                    new NameHint(
                        "GOES-" + Integer.parseInt(name.group(1)),
                        GvarChannel.INSTRUMENT,
                        GvarFrame.slot(start),
                        null))
        : Optional.empty();
  }

  private static Optional<Instant> namedStart(Matcher name) {
    return GvarFrame.time(
        Long.parseLong(name.group(2) + name.group(3)), Long.parseLong(name.group(4)));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return NcFile.probe(source)
        .filter(file -> file.attributes().has(SENSOR) && file.find("data").isPresent())
        .isPresent();
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    GvarChannel channel = channel(file);
    GvarFrame frame = frame(source, file);
    NcImage unused = frame.placement().image(file.variable("data"), 0);
    return List.of(frame.part(name(), source.file(), channel, options, frame.start()));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    NcVariable data = file.variable("data");
    CountTable table = channel(file).table();
    ValueCoding coding = new ValueCoding(data);
    return frame(source, file)
        .placement()
        .image(data, 0)
        .values(
            stored -> {
              double value = coding.decode(stored);
              return Double.isNaN(value) ? value : table.value(GvarChannel.count(value));
            });
  }

  private static GvarChannel channel(NcFile file) throws IOException {
    NcVariable data = file.variable("data");
    String type = data.attributes().findText("type").orElse("GVAR");
    if (type.equals("VISR") || number(file, "dataWidth") == 1) {
      throw GvarChannel.displayValues();
    }
    String sensor = file.attributes().text(SENSOR);
    Matcher imager = IMAGER.matcher(sensor);
    if (!imager.matches() || !type.equals("GVAR")) {
      throw new BadInputException(
          "The file is McIDAS netCDF of '"
              + sensor
              + "', of the type "
              + type
              + "; only GVAR of the imagers of GOES-8 to 15 is read");
    }
    if (Arrays.stream(data.shape())
        .limit(Math.max(0, data.shape().length - 2))
        .anyMatch(size -> size != 1)) {
      throw new BadInputException(
          "The variable data is a stack of images, but the file describes only one; keep each scan"
              + " and band in a file of its own");
    }
    return new GvarChannel(
        Integer.parseInt(imager.group(1)), (int) file.variable("bands").number());
  }

  /** NaN if the file lacks it. */
  private static double number(NcFile file, String name) throws IOException {
    Optional<NcVariable> found = file.find(name);
    return found.isPresent() ? found.get().number() : Double.NaN;
  }

  private static GvarFrame frame(Source source, NcFile file) throws IOException {
    Positions.Sampled positions =
        new Positions(file.variable("lat"), file.variable("lon")).sample();
    GridFit fit =
        positions.fit(
            Stream.of(1, 4, 8)
                .map(
                    lines ->
                        GvarFrame.grid(
                            0,
                            Math.min(lines, 4) * GvarFrame.ELEMENT_RAD,
                            lines * GvarFrame.LINE_RAD))
                .toList());

    // Nadir lies on a whole element, and on a whole 8 microradians, which is 3.5 to a line.
    ScanAxis x =
        onSteps(
            fit.first().xRad(),
            fit.step().xRad(),
            positions.cols(),
            GvarFrame.ELEMENT_RAD,
            GvarFrame.ELEMENT_RAD,
            0);
    ScanAxis y =
        onSteps(
            fit.first().yRad(),
            fit.step().yRad(),
            positions.rows(),
            GvarFrame.LINE_RAD,
            4e-6,
            2e-6);
    GvarFrame frame = GvarFrame.of(fit.viewpoint().lonDeg(), x, y, start(source, file));
    double offPixels = positions.furthestPixels(frame.placement());
    if (!(offPixels <= MAX_OFF_PIXELS)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The positions lie %.2f pixels off the imager's own grid, as they do when image"
                  + " motion compensation is off",
              offPixels));
    }
    return frame;
  }

  /**
   * With a step of whole units, and a first angle that is a phase past a whole number of quanta.
   */
  private static ScanAxis onSteps(
      double firstRad,
      double stepRad,
      int count,
      double unitRad,
      double quantumRad,
      double phaseRad) {
    double exactRad = Math.rint(stepRad / unitRad) * unitRad;
    double startRad = firstRad + (count - 1) / 2.0 * (stepRad - exactRad);
    return new ScanAxis(
        Math.rint((startRad - phaseRad) / quantumRad) * quantumRad + phaseRad, exactRad, count);
  }

  private static Instant start(Source source, NcFile file) throws IOException {
    Optional<Instant> nominal =
        GvarFrame.time((long) number(file, "imageDate"), (long) number(file, "imageTime"));
    if (nominal.isEmpty()) {
      nominal = TimeCoordinate.first(file, file.variable("time"));
    }
    Matcher name = NAME.matcher(source.file().name());
    return GvarFrame.start(
        nominal,
        name.matches()
            ? namedStart(name)
            : GvarFrame.time((long) number(file, "crDate"), (long) number(file, "crTime")));
  }
}

package org.fixedgrid.read.formats.agri;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** AGRI L1: counts and their calibration tables, at the root (FY-4A) or in groups (FY-4B). */
final class AgriLevel1 extends Convention {
  private static final List<String> ENDS =
      List.of("Begin Line Number", "End Line Number", "Begin Pixel Number", "End Pixel Number");
  private static final int LAST_SOLAR_CHANNEL = 6;
  // 65534 is a bad pixel and 65535 space, though channel 7's table has entries for both.
  private static final int FIRST_INVALID_COUNT = 65534;
  private static final int TIMED_LINES = 32;
  private static final Map<String, List<Double>> WAVELENGTHS_UM =
      Map.of(
          "FY-4A",
          List.of(0.47, 0.65, 0.83, 1.37, 1.61, 2.22, 3.72, 3.72, 6.25, 7.1, 8.5, 10.8, 12.0, 13.5),
          "FY-4B",
          List.of(
              0.47, 0.65, 0.83, 1.37, 1.61, 2.22, 3.72, 3.72, 6.25, 6.95, 7.42, 8.5, 10.8, 12.0,
              13.5));

  private final AgriHeader header;

  AgriLevel1(Source source, NcFile file) {
    super(file);
    header = new AgriHeader(source, globals);
  }

  static boolean holds(NcFile file) {
    return file.attributes().has("Satellite Name") && file.find(AgriLevel2.EXTENT).isEmpty();
  }

  /** Whether it is a GEO file. */
  static boolean holdsOnlyAngles(NcFile file) {
    return holds(file)
        && Stream.of("NOMSunZenith", "NOMSatelliteZenith")
            .anyMatch(name -> find(file, "Navigation", name).isPresent())
        && Stream.of("", "Data")
            .flatMap(group -> file.variables(group).stream())
            .noneMatch(AgriLevel1::isChannel);
  }

  private static boolean isChannel(NcVariable variable) {
    return variable.name().matches("NOMChannel\\d\\d");
  }

  private HeaderImage image() {
    return header.image(globals.number("NOMCenterLon"), globals, ENDS);
  }

  @Override
  protected Optional<Frame> select(Frame frame) {
    return Optional.of(frame)
        .filter(each -> isChannel(each.variable()))
        .map(each -> (HeaderImage.isMapped(each) ? each : each.asStored()).requireSingle());
  }

  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    return image().place(frame, HeaderImage.Numbering.NONE, options);
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) {
    return header.scan(image(), time.start());
  }

  @Override
  protected Optional<ScanTime> statedTime(NcVariable variable) {
    Instant start =
        time("Observing Beginning")
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The file lacks a readable Observing Beginning Date and Time"));
    return Optional.of(ScanTime.between(start, time("Observing Ending")));
  }

  @Override
  protected Optional<Instant> produced() {
    return time("Data Creating");
  }

  // NSMC's files differ in what these numbers mean. Where 0 is among them, it stands for good.
  @Override
  protected Optional<String> verdict(NcVariable channel, int layer) throws IOException {
    for (String name :
        List.of("L0QualityFlag", "CalQualityFlag", "PosQualityFlag", "NavQualityFlag")) {
      Optional<NcVariable> flags =
          find(file, "QA", name).filter(each -> each.type() != NumberType.OTHER);
      if (flags.isPresent() && new ValueCoding(flags.get()).decode(0) == 0) {
        double[] values = new ValueCoding(flags.get()).values();
        int row = row(channel, values.length);
        if (row < values.length && values[row] > 0) {
          return Optional.of("its " + name + " is " + (long) values[row]);
        }
      }
    }
    return Optional.empty();
  }

  /** A channel's place in a table, which has rows for all or for those that the file holds. */
  private int row(NcVariable channel, int rows) {
    List<String> names =
        file.variables().stream()
            .filter(AgriLevel1::isChannel)
            .map(NcVariable::name)
            .sorted()
            .toList();
    return rows == names.size() ? names.indexOf(channel.name()) : number(channel) - 1;
  }

  @Override
  protected boolean hasFlagVariables() {
    return false;
  }

  // The counts' own valid_range has been wrong in real files, so the table sets the range.
  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) throws IOException {
    NcVariable channel = layer.variable();
    Optional<NcVariable> table = table(channel);
    if (table.isEmpty()) {
      double[] line = coefficients(channel);
      return image.counts(new CountTable(4096, count -> count * line[0] + line[1]));
    }
    double[] values = table.get().numbers();
    boolean solar = number(channel) <= LAST_SOLAR_CHANNEL;
    // Unused entries hold 0, -65535 or 65535. Noise makes dark counts a little negative.
    double least = solar ? -1 : 1;
    double most = solar ? 7 : 1000;
    return image.counts(
        new CountTable(
            Math.min(values.length, FIRST_INVALID_COUNT),
            count -> values[count] > least && values[count] < most ? values[count] : Double.NaN));
  }

  private static int number(NcVariable channel) {
    return Integer.parseInt(channel.name().substring("NOMChannel".length()));
  }

  private static Optional<NcVariable> find(NcFile file, String group, String name) {
    return file.find(name).or(() -> file.find(group + "/" + name));
  }

  private Optional<NcVariable> table(NcVariable channel) {
    return find(file, "Calibration", channel.name().replace("NOM", "CAL"));
  }

  /** A solar channel's scale and offset. */
  private double[] coefficients(NcVariable channel) throws IOException {
    Optional<NcVariable> rows = find(file, "Calibration", "CALIBRATION_COEF(SCALE+OFFSET)");
    if (number(channel) <= LAST_SOLAR_CHANNEL && rows.isPresent()) {
      double[] pairs = new ValueCoding(rows.get()).values();
      int row = row(channel, pairs.length / 2);
      if (row >= 0 && 2 * row + 1 < pairs.length && pairs[2 * row] > 0) {
        return new double[] {pairs[2 * row], pairs[2 * row + 1]};
      }
    }
    throw new BadInputException(
        "The file cannot be calibrated: it lacks the table "
            + channel.name().replace("NOM", "CAL"));
  }

  @Override
  protected Band band(Layer layer) throws IOException {
    NcVariable channel = layer.variable();
    String platform = AgriHeader.platform(globals).orElseThrow();
    int number = number(channel);
    List<Double> known = WAVELENGTHS_UM.getOrDefault(platform, List.of());
    if (number < 1 || number > known.size()) {
      throw new BadInputException("The header is wrong: " + platform + " has no channel " + number);
    }
    if (table(channel).isEmpty()) {
      coefficients(channel);
    }
    double wavelengthUm = known.get(number - 1);
    String name = String.format(Locale.ROOT, "C%02d", number);
    return number <= LAST_SOLAR_CHANNEL
        ? Band.reflectance(name, wavelengthUm)
        : Band.temperature(name, wavelengthUm);
  }

  private Optional<Instant> time(String prefix) {
    return globals
        .findText(prefix + " Date")
        .flatMap(date -> globals.findText(prefix + " Time").map(time -> date + "T" + time))
        .flatMap(Attributes::parseTime);
  }

  @Override
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime scanned)
      throws IOException {
    Window window = image().y().linesOn(placement.grid());
    Instant start = scanned.start();
    Instant end = scanned.end();
    SortedMap<Integer, Instant> known = new TreeMap<>();
    known.put(window.endLine() - 1, end);
    known.put(window.firstLine(), start);
    Optional<NcVariable> rowTimes =
        find(file, "NOMObs", "NOMObsTime").filter(each -> each.type().isInteger());
    long[] stamps = rowTimes.isPresent() ? rowTimes.get().longs() : new long[0];
    if (stamps.length == 2L * window.height() && !placement.southFirst()) {
      Duration slack = Duration.ofMinutes(1);
      for (int row = 0; row < window.height(); row += 1 + window.height() / TIMED_LINES) {
        int line = window.firstLine() + row;
        // Rows in space hold 9999.
        Attributes.parseTime(Long.toString(stamps[2 * row]), "uuuuMMddHHmmssSSS")
            .filter(time -> time.isAfter(start.minus(slack)) && time.isBefore(end.plus(slack)))
            .ifPresent(time -> known.put(line, time));
      }
    }
    LineTimes times = new LineTimes(known);
    int quarter = window.height() / 4;
    if (times
        .at(window.firstLine() + quarter)
        .isAfter(times.at(window.endLine() - 1 - quarter).plusSeconds(60))) {
      throw new BadInputException(
          "The times in NOMObsTime run backward: a tool has turned the image; use NSMC's own file");
    }
    return times;
  }
}

package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.jspecify.annotations.Nullable;

/** The times of a variable's images (CF 4.4). */
public final class TimeCoordinate {
  // As UDUNITS has it: fields need no leading zeros, and the zone may be an offset.
  private static final Pattern UNITS =
      Pattern.compile(
          "(?i)(\\w+?)s? since (\\d{1,4})-(\\d\\d?)-(\\d\\d?)"
              + "(?:[T ]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)?"
              + "\\s*(?:Z|UTC|([-+]\\d\\d?)(?::?(\\d\\d))?)?");

  private final NcFile file;
  private final NcVariable time;
  private @Nullable List<Optional<Instant>> instants;

  private TimeCoordinate(NcFile file, NcVariable time) {
    this.file = file;
    this.time = time;
  }

  public NcVariable time() {
    return time;
  }

  /**
   * The coordinate along the dimension in which a variable is stacked, or else its only time.
   *
   * @param preferred the name of the producer's own coordinate
   */
  static Optional<TimeCoordinate> of(Frame frame, String preferred) {
    NcFile file = frame.file();
    NcVariable variable = frame.variable();
    List<Integer> stack = frame.stackedAlong();
    int count = stack.isEmpty() ? 1 : variable.shape()[stack.get(0)];
    Stream<NcVariable> along =
        IntStream.range(0, variable.shape().length)
            .filter(i -> i != frame.rows().position() && i != frame.cols().position())
            .filter(i -> stack.isEmpty() || stack.contains(i))
            .mapToObj(variable.dimensions()::get)
            .flatMap(name -> Stream.concat(file.find(name).stream(), ImageAxis.along(file, name)))
            .sorted(Comparator.comparing(each -> !each.name().equals(preferred)));
    Stream<NcVariable> scalars =
        Stream.of(
                file.find(preferred).stream(),
                file.listedIn(variable, "coordinates"),
                Stream.of("time", "t").flatMap(name -> file.find(name).stream()))
            .flatMap(candidates -> candidates);
    // Plain HDF5 names no dimension, so only its length ties a time to the stack.
    boolean isUntied = stack.isEmpty() || variable.dimensions().get(stack.get(0)).isEmpty();
    return (isUntied ? Stream.concat(along, scalars) : along)
        .filter(TimeCoordinate::isTime)
        .filter(
            each -> Arrays.stream(each.shape()).asLongStream().reduce(1, (a, b) -> a * b) == count)
        .findFirst()
        .map(found -> new TimeCoordinate(file, found));
  }

  /** The first time of a variable; empty if it is missing. */
  public static Optional<Instant> first(NcFile file, NcVariable time) throws IOException {
    return new TimeCoordinate(file, time).instants().stream().findFirst().flatMap(each -> each);
  }

  // Satpy gives each line its time, so a list of times alone does not make a dimension time.
  static boolean isTimeAxis(NcFile file, ImageAxis axis) {
    boolean spatial = !axis.direction().isEmpty() && axis.isOwnDirection();
    return !spatial
        && Stream.of(axis.name(), "time", "t")
            .flatMap(name -> file.find(name).stream())
            .anyMatch(each -> isTime(each) && each.dimensions().equals(List.of(axis.name())));
  }

  private static boolean isTime(NcVariable candidate) {
    // CDO's "day as %Y%m%d.%f" is a time too, and must be refused rather than passed over.
    return candidate.attributes().findText("units").orElse("").matches("(?s).* (since |as %).*");
  }

  /** One for each image; empty where the value is missing. */
  public List<Optional<Instant>> instants() throws IOException {
    if (instants == null) {
      instants = instants(new ValueCoding(time).values(), time.attributes().text("units"));
    }
    return instants;
  }

  /** The start and end of an image's scan, if the file bounds each of its times. */
  public Optional<ScanTime> bounds(int index) throws IOException {
    Optional<NcVariable> found = file.listedIn(time, "bounds").findFirst();
    if (found.isEmpty() || found.get().shape().length != time.shape().length + 1) {
      return Optional.empty();
    }
    NcVariable bounds = found.get();
    int[] at = new int[bounds.shape().length];
    int ends = time.dimensions().contains(bounds.dimensions().get(0)) ? at.length - 1 : 0;
    if (bounds.shape()[ends] != 2 || at.length > 2) {
      return Optional.empty();
    }
    Arrays.fill(at, index);
    double[] values = new double[2];
    for (at[ends] = 0; at[ends] < 2; at[ends]++) {
      values[at[ends]] = new ValueCoding(bounds).value(at);
    }
    String units = (isTime(bounds) ? bounds : time).attributes().text("units");
    List<Optional<Instant>> both = instants(values, units);
    return both.get(0).map(start -> ScanTime.between(start, both.get(1)));
  }

  private List<Optional<Instant>> instants(double[] values, String units) {
    String calendar = time.attributes().findText("calendar").orElse("standard");
    Matcher match = UNITS.matcher(units);
    if (!match.matches() || !calendar.matches("(?i)standard|(proleptic_)?gregorian")) {
      throw unreadable(units + ", calendar " + calendar);
    }
    double unitMillis =
        switch (match.group(1).toLowerCase(Locale.ROOT)) {
          case "nanosecond" -> 1e-6;
          case "microsecond" -> 1e-3;
          case "millisecond" -> 1;
          case "second", "sec", "s" -> 1e3;
          case "minute", "min" -> 60e3;
          case "hour", "hr", "h" -> 3600e3;
          case "day", "d" -> 86400e3;
          default -> throw unreadable(units);
        };
    LocalDate day =
        LocalDate.of((int) field(match, 2), (int) field(match, 3), (int) field(match, 4));
    // Before 1582 the standard calendar is the Julian, which is days apart.
    if (day.getYear() <= 1582 && !calendar.startsWith("proleptic")) {
      throw unreadable(units);
    }
    double zoneMinutes = 60 * field(match, 8) + Math.copySign(field(match, 9), field(match, 8));
    double minutes =
        day.toEpochDay() * 1440.0 + field(match, 5) * 60 + field(match, 6) - zoneMinutes;
    double epochMillis = minutes * 60e3 + field(match, 7) * 1e3;
    return Arrays.stream(values)
        .mapToObj(
            value ->
                Double.isNaN(value)
                    ? Optional.<Instant>empty()
                    : Optional.of(
                        Instant.ofEpochMilli(Math.round(epochMillis + value * unitMillis))))
        .toList();
  }

  private static double field(Matcher match, int group) {
    return match.group(group) == null ? 0 : Double.parseDouble(match.group(group));
  }

  private static BadInputException unreadable(String units) {
    return new BadInputException(
        "Cannot read times in '" + units + "'; use units such as 'seconds since 1970-01-01'");
  }
}

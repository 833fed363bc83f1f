package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.NcVariable;

/**
 * When each image of a variable was scanned. Tools that stack scans, or cut one from a stack, keep
 * the attributes of the first, so the time coordinate has the last word.
 */
final class LayerTimes {
  private static final int MAX_LAYERS = 100_000;
  private static final Duration LONGEST_SCAN = Duration.ofMinutes(30);

  /** A variable that holds a statistic of periods has their labels for its times. */
  private static final Pattern OVER_PERIODS =
      Pattern.compile("\\b(t|time): *(mean|median|maximum|minimum|sum)\\b");

  private LayerTimes() {}

  /** One for each layer. They are all the same if the layers differ in something but time. */
  static List<ScanTime> of(Frame frame, Convention convention) throws IOException {
    NcVariable variable = frame.variable();
    int count =
        frame.stackedAlong().stream().mapToInt(i -> variable.shape()[i]).findFirst().orElse(1);
    if (count > MAX_LAYERS) {
      throw new BadInputException(
          "The header claims " + count + " times; the limit is " + MAX_LAYERS);
    }
    Optional<ScanTime> stated = convention.statedTime(variable);
    Optional<TimeCoordinate> coordinate = TimeCoordinate.of(frame, convention.timeName());
    List<Optional<Instant>> found =
        coordinate.isPresent() ? coordinate.get().instants() : List.of();
    if (coordinate.isEmpty() || (count == 1 && found.get(0).isEmpty() && stated.isPresent())) {
      return Collections.nCopies(
          count, stated.orElseGet(() -> convention.timeOfLastResort(variable)));
    }
    String name = coordinate.get().time().name();
    List<Instant> instants =
        found.stream()
            .map(
                each ->
                    each.orElseThrow(
                        () ->
                            new BadInputException(
                                "The time coordinate " + name + " has a missing value")))
            .toList();
    if (Set.copyOf(instants).size() < count) {
      throw new BadInputException(
          "The time coordinate " + name + " gives two images the same time");
    }
    if (count > 1
        && OVER_PERIODS.matcher(variable.attributes().findText("cell_methods").orElse("")).find()) {
      return instants.stream().map(ScanTime::at).toList();
    }
    // The one layer that the attributes describe shows how the coordinate relates to a scan.
    Optional<ScanTime> scan = stated.filter(each -> each.length().compareTo(LONGEST_SCAN) <= 0);
    List<Instant> described =
        instants.stream()
            .filter(time -> scan.filter(each -> each.holds(time)).isPresent())
            .toList();
    List<ScanTime> times = new ArrayList<>();
    for (Instant time : instants) {
      ScanTime plain =
          described.size() == 1
              ? scan.orElseThrow().plus(Duration.between(described.get(0), time))
              : ScanTime.at(time);
      times.add(convention.scanAround(time, coordinate.get(), times.size()).orElse(plain));
    }
    return times;
  }
}

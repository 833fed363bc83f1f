package org.fixedgrid.read.formats.fci;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.read.binary.RecordFields;

/**
 * What EUMETSAT's file name says.
 *
 * @param start of this chunk's sensing, as is {@code end}
 * @param cycle the scan's number in its day, from 1
 */
record FciName(
    String platformCode,
    FciCoverage coverage,
    boolean trailer,
    Instant produced,
    Instant start,
    Instant end,
    int cycle,
    int chunk) {
  // Downloads and object stores often replace the commas and plus signs.
  private static final Pattern NAME =
      Pattern.compile(
          "W_XX-EUMETSAT-.*(MTI\\d).{1,3}FCI-1C-RRAD-\\w+-(\\w\\w)-([\\w-]*?)_C_[A-Z]+_(\\d{14})"
              + "_\\w+_(\\d{14})_(\\d{14})_\\w*_(\\d{4})_(\\d{4})\\..*");

  private static final List<Duration> SPECIAL_PERIODS =
      Stream.of(600, 300, 150).map(Duration::ofSeconds).toList();
  private static final Duration EARLY_START = Duration.ofSeconds(5);

  static Optional<FciName> parse(String fileName) {
    if (!fileName.startsWith("W_XX-EUMETSAT-")) {
      return Optional.empty();
    }
    Matcher name = NAME.matcher(fileName);
    if (!name.matches()) {
      return Optional.empty();
    }
    Optional<Instant> produced = time(name.group(4));
    Optional<Instant> start = time(name.group(5));
    Optional<Instant> end = time(name.group(6));
    if (produced.isEmpty() || start.isEmpty() || end.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new FciName(
            name.group(1),
            FciCoverage.of(name.group(2)),
            name.group(3).contains("TRAIL"),
            produced.get(),
            start.get(),
            end.get(),
            Integer.parseInt(name.group(7)),
            Integer.parseInt(name.group(8))));
  }

  private static Optional<Instant> time(String digits) {
    return RecordFields.ofMinute(digits.substring(0, 12))
        .map(minute -> minute.plusSeconds(Integer.parseInt(digits.substring(12))));
  }

  /** The cycle's nominal start, on the date nearest to this chunk: a scan can cross midnight. */
  Instant slot() {
    if (coverage != FciCoverage.SPECIAL) {
      return cycleStart(coverage.period());
    }
    // A special scan's period is the one that puts this chunk in its cycle. If none does, each
    // chunk is a scan of its own, which loses nothing.
    return SPECIAL_PERIODS.stream()
        .filter(period -> !start.plus(EARLY_START).isBefore(cycleStart(period)))
        .filter(period -> start.isBefore(cycleStart(period).plus(period)))
        .map(this::cycleStart)
        .findFirst()
        .orElse(start);
  }

  private Instant cycleStart(Duration period) {
    Duration sinceMidnight = period.multipliedBy(cycle - 1);
    return start
        .minus(sinceMidnight)
        .plus(Duration.ofHours(12))
        .truncatedTo(ChronoUnit.DAYS)
        .plus(sinceMidnight);
  }
}

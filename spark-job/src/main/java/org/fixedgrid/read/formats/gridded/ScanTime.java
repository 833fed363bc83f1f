package org.fixedgrid.read.formats.gridded;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.fixedgrid.read.formats.netcdf.Attributes;

/**
 * When an image was scanned.
 *
 * @param nominal the time by which the producer names the scan; its start, if there is no other
 */
public record ScanTime(Instant nominal, Instant start, Instant end) {
  private static final Duration ROUNDING = Duration.ofSeconds(1);

  public static ScanTime at(Instant time) {
    return new ScanTime(time, time, time);
  }

  /** An end that is absent, or before the start, is taken to be the start. */
  public static ScanTime between(Instant start, Optional<Instant> end) {
    return new ScanTime(start, start, end.filter(start::isBefore).orElse(start));
  }

  /** From the global attributes that the ACDD conventions name. */
  public static Optional<ScanTime> coverage(Attributes globals) {
    return globals
        .findScanTime("time_coverage_start")
        .map(start -> between(start, globals.findScanTime("time_coverage_end")));
  }

  public Duration length() {
    return Duration.between(start, end);
  }

  public boolean holds(Instant time) {
    return !time.isBefore(nominal.minus(ROUNDING)) && !time.isAfter(end.plus(ROUNDING));
  }

  ScanTime plus(Duration shift) {
    return new ScanTime(nominal.plus(shift), start.plus(shift), end.plus(shift));
  }
}

package org.fixedgrid.read.formats.cf;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.scene.Scan;

/**
 * The scan of a variable that Satpy saved, named as the agency's own file names it, so that the two
 * count once. Satpy calls the grid mapping after the region.
 */
record SatpyScan(Attributes attributes) {
  private static final Pattern AHI_REGION = Pattern.compile("JP0\\d|R[345]\\d\\d");
  private static final Pattern AGRI_REGION = Pattern.compile("(REG[A-Z]|NHEM)(_.*)?");
  private static final String RAPID_SCAN = "rapid scan";

  /** When the scan was observed, where {@code start_time} is only when it was due. */
  Optional<ScanTime> observed() {
    return time("observation_start_time")
        .map(
            start ->
                new ScanTime(
                    time("nominal_start_time").orElse(start),
                    start,
                    ScanTime.between(start, time("observation_end_time")).end()));
  }

  private Optional<Instant> time(String name) {
    return attributes
        .findText("time_parameters")
        .flatMap(
            json ->
                Pattern.compile("\"" + name + "\": *\"([^\"]*)\"")
                    .matcher(json)
                    .results()
                    .findFirst())
        .map(found -> Attributes.scanTime(name + " in time_parameters", found.group(1)));
  }

  /** Empty unless Satpy read it from level 1 files of an imager whose scans have names. */
  Optional<Scan> scan(String platform, String instrument, Instant nominal) {
    if (!attributes.has("calibration")
        || !(attributes.has("reader") || attributes.has("modifiers"))) {
      return Optional.empty();
    }
    String area = attributes.findText("grid_mapping").orElse("");
    boolean isRapid = area.contains("_rss");
    Matcher agri = AGRI_REGION.matcher(area);
    return Optional.ofNullable(
        switch (instrument) {
          case "AHI" ->
              new Scan(
                  platform,
                  instrument,
                  AHI_REGION.matcher(area).matches() ? area : Scan.FULL_DISK,
                  cycle(nominal, 30));
          case "SEVIRI" ->
              new Scan(
                  platform, instrument, isRapid ? RAPID_SCAN : Scan.FULL_DISK, cycle(nominal, 300));
          case "FCI" ->
              new Scan(
                  platform,
                  instrument,
                  isRapid ? RAPID_SCAN : Scan.FULL_DISK,
                  cycle(nominal, isRapid ? 150 : 600));
          case "AGRI" ->
              new Scan(
                  platform,
                  instrument,
                  agri.matches() ? agri.group(1) : Scan.FULL_DISK,
                  cycle(nominal, 60));
          case "AMI" ->
              new Scan(
                  platform, instrument, Scan.FULL_DISK, nominal.truncatedTo(ChronoUnit.MINUTES));
          default -> null;
        });
  }

  /** The start of the cycle that holds a time. A scan may begin a few seconds early. */
  private static Instant cycle(Instant time, int seconds) {
    return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond() + 10, seconds) * seconds);
  }
}

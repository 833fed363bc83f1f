package org.fixedgrid.read.formats.mviri;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.read.binary.RecordFields;

/** What a file's name says. Nothing in the file has the projection's longitude. */
record MviriName(String platform, double lonDeg, Instant start) {
  private static final Pattern NAME =
      Pattern.compile(
          ".*(?:FCDR_L15_MVIRI_MET([2-7])-(-?\\d+\\.\\d+)|MVIRI_FCDR-(?:EASY|FULL)_L15_MET([2-7])-E(\\d{4}))_(\\d{12})_\\d{12}_.*");

  static Optional<MviriName> parse(String fileName) {
    Matcher name = NAME.matcher(fileName);
    if (!fileName.contains("MVIRI") || !name.matches()) {
      return Optional.empty();
    }
    boolean isFirstRelease = name.group(1) != null;
    return RecordFields.ofMinute(name.group(5))
        .map(
            start ->
                new MviriName(
                    "Meteosat-" + name.group(isFirstRelease ? 1 : 3),
                    isFirstRelease
                        ? Double.parseDouble(name.group(2))
                        : Integer.parseInt(name.group(4)) / 100.0,
                    start));
  }
}

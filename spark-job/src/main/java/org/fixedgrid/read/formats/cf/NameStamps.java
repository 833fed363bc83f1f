package org.fixedgrid.read.formats.cf;

import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fixedgrid.read.formats.netcdf.Attributes;

/** The times in the name of a file whose content gives none. */
public final class NameStamps {
  /** As in Satpy's C13_20240115_030000.tif. */
  public static final Pattern STAMP =
      Pattern.compile("[-_.]?(?<!\\d)((?:19|20)\\d{6})[T_-]?(\\d{4})(\\d\\d)?(?!\\d)");

  /** What comes before a stamp that tells when the file was made. */
  private static final Pattern PROCESSING =
      Pattern.compile(
          "(?i).*([-_.]c|creat(ed|ion)|proc(essed)?|produced|generated)$|W_XX-EUMETSAT.*_C_[A-Z]{4}$");

  private NameStamps() {}

  /** The earliest, since a scan starts before it ends and before anything is made of it. */
  public static Optional<Instant> scanStart(String fileName) {
    return STAMP
        .matcher(fileName)
        .results()
        .filter(stamp -> !PROCESSING.matcher(fileName.substring(0, stamp.start())).matches())
        .flatMap(
            stamp ->
                Attributes.parseTime(
                    stamp.group(1)
                        + stamp.group(2)
                        + Objects.requireNonNullElse(stamp.group(3), "00"))
                    .stream())
        .min(Comparator.naturalOrder());
  }
}

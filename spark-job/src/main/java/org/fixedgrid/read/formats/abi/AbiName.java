package org.fixedgrid.read.formats.abi;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.jspecify.annotations.Nullable;

/**
 * NOAA's name for a file, such as {@code OR_ABI-L1b-RadM1-M6C13_G16_s20192091147504_e…_c….nc}.
 *
 * @param product such as Rad, CMIP or LST
 * @param sector F, C, M1 or M2
 */
public record AbiName(
    String product, String sector, @Nullable String band, String platform, Instant start) {
  private static final Pattern NAME =
      Pattern.compile(
          "\\w\\w_ABI-L(?:1b|2)-(\\w+?)(F|C|M1|M2)-M\\d(C\\d\\d)?_G(\\d\\d)_s(\\d{13})\\d_.*");

  private static final Pattern UNCHANGED = Pattern.compile(".*_e\\d{14}_c(\\d{13})(\\d)\\.nc");

  /** Whether nothing was added to a name. An edited file may hold other scans than its name's. */
  static boolean isUnchanged(String name) {
    return UNCHANGED.matcher(name).matches();
  }

  /** The last digit of a stamp is tenths of a second. */
  static Optional<Instant> produced(String name) {
    Matcher match = UNCHANGED.matcher(name);
    return match.matches()
        ? Attributes.parseTime(match.group(1), "uuuuDDDHHmmss")
            .map(time -> time.plusMillis(100L * Integer.parseInt(match.group(2))))
        : Optional.empty();
  }

  /** Whether the file holds the radiances or imagery of one band. */
  boolean isOneBand() {
    return band != null && product.matches("Rad|CMIP");
  }

  public static Optional<AbiName> parse(String name) {
    Matcher match = NAME.matcher(name);
    if (!match.matches()) {
      return Optional.empty();
    }
    return Attributes.parseTime(match.group(5), "uuuuDDDHHmmss")
        .map(
            start ->
                new AbiName(
                    match.group(1),
                    match.group(2),
                    match.group(3),
                    "GOES-" + match.group(4),
                    start));
  }
}

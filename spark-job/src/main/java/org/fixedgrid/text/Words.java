package org.fixedgrid.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.fixedgrid.internal.text.Suggestions;

/** Values as people type and read them, the same in every locale and time zone. */
public final class Words {
  private Words() {}

  /** An ISO 8601 month, day or time; UTC unless it gives an offset. */
  public static Instant time(String text) {
    String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
    try {
      if (!iso.contains("T")) {
        return LocalDate.parse(iso.length() == "2024-03".length() ? iso + "-01" : iso)
            .atStartOfDay(ZoneOffset.UTC)
            .toInstant();
      }
      return iso.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(iso).toInstant()
          : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "Cannot read the time '" + text + "': write 2024-03, 2024-03-05 or 2024-03-05T06:30", e);
    }
  }

  /** The constant of an enum that has this name, in any case. */
  public static <T> T choice(String what, Class<T> enumType, String text) {
    T[] constants = enumType.getEnumConstants();
    List<String> names =
        Arrays.stream(constants).map(each -> each.toString().toLowerCase(Locale.ROOT)).toList();
    int index = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new IllegalArgumentException(Suggestions.unknown(what, text, names));
    }
    return constants[index];
  }

  /** Such as "1 scene" or "2,048 scenes". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** In decimal units, such as "25.3 MB". */
  public static String size(long bytes) {
    String[] units = {"kB", "MB", "GB", "TB", "PB"};
    double amount = bytes / 1000.0;
    int unit = 0;
    for (; amount >= 1000 && unit < units.length - 1; unit++) {
      amount /= 1000;
    }
    return String.format(Locale.ROOT, "%.1f %s", amount, units[unit]);
  }

  /** Such as "42 s", "7 min" or "3.5 h". */
  public static String duration(double seconds) {
    if (seconds < 120) {
      return Math.round(seconds) + " s";
    }
    return seconds < 7200
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  /** Text from a file on one line, with nothing that a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\s*\\R\\s*", " ").replaceAll("\\p{Cc}", "?");
  }

  /** A few by name, and more by their number and ends. */
  public static String months(SortedSet<?> months) {
    return months.size() <= 3
        ? months.stream().map(Object::toString).collect(Collectors.joining(", "))
        : count(months.size(), "month") + " from " + months.first() + " to " + months.last();
  }
}

package org.fixedgrid.read.formats.netcdf;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.text.Words;

/**
 * The attributes of a file, group or variable.
 *
 * <p>A number may be stored as text. A float32 is read as the decimal that was meant: 104.7, not
 * 104.69999695.
 */
public final class Attributes {
  static final Attributes NONE = new Attributes("", name -> Stored.ABSENT);

  private static final Map<String, DateTimeFormatter> FORMATS = new ConcurrentHashMap<>();

  private static final Pattern COMPACT_TIME =
      Pattern.compile(
          "((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)[T_ -]?(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d+)?)?Z?");

  private final String owner;
  private final Function<String, Stored> lookup;

  /** Strings or numbers, and the size in which the file keeps each. */
  record Stored(List<?> values, int bytes) {
    static final Stored ABSENT = new Stored(List.of(), 0);
  }

  Attributes(String owner, Function<String, Stored> lookup) {
    this.owner = owner;
    this.lookup = lookup;
  }

  /** These, and those of an enclosing group that they do not hide. */
  Attributes within(Attributes outer) {
    return new Attributes(outer.owner, name -> (has(name) ? lookup : outer.lookup).apply(name));
  }

  private List<?> values(String name) {
    return lookup.apply(name).values();
  }

  public boolean has(String name) {
    return !values(name).isEmpty();
  }

  /** Without padding; empty if absent or blank. Several values are joined by spaces. */
  public Optional<String> findText(String name) {
    String text =
        values(name).stream().map(Object::toString).collect(Collectors.joining(" ")).trim();
    return text.isEmpty() ? Optional.empty() : Optional.of(text);
  }

  public String text(String name) {
    return findText(name).orElseThrow(() -> lacks(name));
  }

  /** None if the attribute is absent, or is text that is not numbers. */
  public double[] numbers(String name) {
    List<?> values = values(name);
    if (values.stream().allMatch(Number.class::isInstance)) {
      return values.stream().mapToDouble(each -> decimal((Number) each)).toArray();
    }
    try {
      return Arrays.stream(findText(name).orElse("").split("[\\s,]+", -1))
          .mapToDouble(Double::parseDouble)
          .toArray();
    } catch (NumberFormatException notNumbers) {
      return new double[0];
    }
  }

  /** The first number, if it is finite. */
  public OptionalDouble findNumber(String name) {
    return Arrays.stream(numbers(name)).limit(1).filter(Double::isFinite).findFirst();
  }

  public double number(String name) {
    return findNumber(name).orElseThrow(() -> has(name) ? wrong(name, "a number") : lacks(name));
  }

  public int whole(String name) {
    double number = number(name);
    if (number != (int) number) {
      throw wrong(name, "a whole number");
    }
    return (int) number;
  }

  /** An ISO 8601 time, in UTC unless it says otherwise; empty if absent or unreadable. */
  public Optional<Instant> findTime(String name) {
    return findText(name).flatMap(Attributes::parseTime);
  }

  /** A time of the scan, which must be readable if it is there at all. */
  public Optional<Instant> findScanTime(String name) {
    return findText(name).map(text -> scanTime(describe(name), text));
  }

  public Instant time(String name) {
    return findScanTime(name).orElseThrow(() -> lacks(name));
  }

  /** Refuses a text that is no time, lest another be taken in its place. */
  public static Instant scanTime(String what, String text) {
    return parseTime(text)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The header is wrong: "
                        + what
                        + " should be a time, not '"
                        + text
                        + "'; write it like 2024-03-05T06:30:20Z"));
  }

  /** An ISO 8601 time, in UTC unless it says otherwise; empty if unreadable. */
  public static Optional<Instant> parseTime(String text) {
    Matcher compact = COMPACT_TIME.matcher(text.replaceFirst("(?i)\\s*UTC$", ""));
    String iso =
        compact.matches()
            ? compact.replaceFirst(
                compact.group(6) == null ? "$1-$2-$3T$4:$5" : "$1-$2-$3T$4:$5:$6")
            : text.replaceFirst("(?i)\\s*UTC$", "");
    try {
      return Optional.of(Words.time(iso));
    } catch (IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }

  /** A time in UTC, in a {@link DateTimeFormatter} pattern; empty if unreadable. */
  public static Optional<Instant> parseTime(String text, String pattern) {
    try {
      DateTimeFormatter format =
          FORMATS.computeIfAbsent(
              pattern,
              key ->
                  DateTimeFormatter.ofPattern(key, Locale.ROOT)
                      .withResolverStyle(ResolverStyle.STRICT));
      return Optional.of(LocalDateTime.parse(text, format).toInstant(ZoneOffset.UTC));
    } catch (DateTimeException unreadable) {
      return Optional.empty();
    }
  }

  boolean isFloatingPoint(String name) {
    return values(name).stream().anyMatch(each -> each instanceof Float || each instanceof Double);
  }

  /** The size of each integer; 0 if the attribute is absent or holds anything else. */
  int integerBytes(String name) {
    boolean integers = values(name).stream().allMatch(Number.class::isInstance);
    return integers && !isFloatingPoint(name) ? lookup.apply(name).bytes() : 0;
  }

  static double decimal(Number number) {
    return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
  }

  private BadInputException lacks(String name) {
    return new BadInputException("The file lacks " + describe(name));
  }

  private BadInputException wrong(String name, String expected) {
    return new BadInputException(
        "The header is wrong: "
            + describe(name)
            + " should be "
            + expected
            + ", not '"
            + findText(name).orElse("")
            + "'");
  }

  private String describe(String name) {
    return owner.isEmpty()
        ? "the global attribute '" + name + "'"
        : "the attribute '" + name + "' of " + owner;
  }
}

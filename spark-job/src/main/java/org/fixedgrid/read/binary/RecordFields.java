package org.fixedgrid.read.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.text.Words;

/** One record of a binary header, read by offset. A field beyond its end rejects the file. */
public final class RecordFields {
  private static final int MAX_TEXT_CHARS = 128;
  private static final double UNIX_EPOCH_MJD = 40587;
  private static final double DAY_MILLIS = 86_400_000;
  private static final Instant CCSDS_EPOCH = Instant.parse("1958-01-01T00:00:00Z");
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private final String name;
  private final ByteBuffer bytes;

  /**
   * Wraps the bytes without copying them.
   *
   * @param name as a message should call it, such as "block 5"
   */
  public RecordFields(String name, byte[] bytes, ByteOrder order) {
    this(name, ByteBuffer.wrap(bytes).order(order));
  }

  private RecordFields(String name, ByteBuffer bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  /** A Modified Julian Day, to the millisecond. */
  public static Instant ofMjd(double days) {
    if (Double.isNaN(days)) {
      throw new BadInputException("The header is damaged: a time in it is not a number");
    }
    Instant time = Instant.ofEpochMilli(Math.round((days - UNIX_EPOCH_MJD) * DAY_MILLIS));
    Limits.checkTime(time);
    return time;
  }

  public static double toMjd(Instant time) {
    return UNIX_EPOCH_MJD + time.toEpochMilli() / DAY_MILLIS;
  }

  /** Twelve digits from the year to the minute, as in file names; empty if no such time exists. */
  public static Optional<Instant> ofMinute(String digits) {
    try {
      return Optional.of(LocalDateTime.parse(digits, MINUTE).toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** To a micrometre, so that 6356.7523 km is the same double as 6356752.3 m. */
  public static double metres(double km) {
    return Math.rint(km * 1e9) / 1e6;
  }

  /** Text from a header, cut to the length of any real name and fit for a message. */
  public static String printable(String text) {
    return Words.printable(text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)));
  }

  public static BadInputException contradiction(String detail) {
    return new BadInputException("The header contradicts itself: " + detail);
  }

  public int length() {
    return bytes.limit();
  }

  /** A record within this one. */
  public RecordFields slice(String sliceName, int offset, long length) {
    return new RecordFields(
        sliceName, bytes.slice(within(offset, length), (int) length).order(bytes.order()));
  }

  public int u8(int offset) {
    return Byte.toUnsignedInt(bytes.get(within(offset, 1)));
  }

  public int u16(int offset) {
    return Short.toUnsignedInt(bytes.getShort(within(offset, 2)));
  }

  public int i32(int offset) {
    return bytes.getInt(within(offset, 4));
  }

  public long u32(int offset) {
    return Integer.toUnsignedLong(i32(offset));
  }

  public long i64(int offset) {
    return bytes.getLong(within(offset, 8));
  }

  /** A finite number. */
  public double f32(int offset) {
    return finite(bytes.getFloat(within(offset, 4)));
  }

  /** A finite number. */
  public double f64(int offset) {
    return finite(bytes.getDouble(within(offset, 8)));
  }

  /** Days since 1958 in two bytes, then milliseconds in four; empty for the fill, which is zero. */
  public Optional<Instant> ccsdsTime(int offset) {
    int days = u16(offset);
    return days == 0
        ? Optional.empty()
        : Optional.of(CCSDS_EPOCH.plus(Duration.ofDays(days)).plusMillis(u32(offset + 2)));
  }

  /** One line of text without its padding of NULs or spaces, and safe to print. */
  public String text(int offset, int length) {
    String padded = rawText(offset, length);
    int end = padded.indexOf('\0');
    return printable((end < 0 ? padded : padded.substring(0, end)).strip());
  }

  public String rawText(int offset, int length) {
    return StandardCharsets.ISO_8859_1
        .decode(bytes.slice(within(offset, length), length))
        .toString();
  }

  private double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException("The file is damaged: " + name + " holds the number " + value);
    }
    return value;
  }

  private int within(int offset, long length) {
    if (offset < 0 || length < 0 || offset + length > bytes.limit()) {
      throw new BadInputException(
          "The file is damaged: "
              + name
              + " has "
              + bytes.limit()
              + " bytes, too few for what it should hold; fetch it again");
    }
    return offset;
  }
}

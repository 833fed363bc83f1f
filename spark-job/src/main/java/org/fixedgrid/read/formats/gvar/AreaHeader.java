package org.fixedgrid.read.formats.gvar;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.Limits;

/**
 * The directory and the navigation block of a McIDAS AREA. Their words count from 1, as in its
 * manual.
 */
final class AreaHeader {
  private static final int DIRECTORY_BYTES = 256;
  private static final int NAVIGATION_BYTES = 4 * 383;
  private static final int INCREMENTS_PER_CYCLE = 6136;
  private static final double USUAL_NADIR_X_RAD = 0.24544;
  private static final double USUAL_NADIR_Y_RAD = 0.220896;
  private static final int MAX_PREFIX_BYTES = 1 << 16;

  final ByteOrder order;
  final int rows;
  final int cols;
  final int valueBytes;
  final int prefixBytes;
  final List<GvarChannel> channels;
  final GvarFrame frame;
  private final RecordFields directory;

  /** Its first word is 0 and its second 4, which tells the byte order. */
  static Optional<ByteOrder> order(Source source) throws IOException {
    byte[] head = source.head(Long.BYTES);
    return Stream.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)
        .filter(
            order ->
                Arrays.equals(
                    head, ByteBuffer.allocate(Long.BYTES).order(order).putInt(0).putInt(4).array()))
        .findFirst();
  }

  AreaHeader(Source source) throws IOException {
    order =
        order(source)
            .orElseThrow(() -> new BadInputException("The file is no longer a McIDAS AREA"));
    directory = new RecordFields("the directory", source.bytes(0, DIRECTORY_BYTES), order);
    valueBytes = word(11);
    String calibration = directory.text(4 * 52, 4);
    if (valueBytes == 1 || calibration.equals("BRIT")) {
      throw GvarChannel.displayValues();
    }
    String type = new RecordFields("the navigation", source.bytes(word(35), 4), order).text(0, 4);
    if (word(35) == 0 || !type.equals("GVAR")) {
      throw new BadInputException(
          "The file is a McIDAS AREA with "
              + (word(35) == 0 ? "no navigation" : "the navigation '" + type + "'")
              + "; only GVAR, of GOES-8 to 15, is on a known fixed grid");
    }
    int goes = GvarChannel.goesOf(word(3));
    if (!calibration.equals("RAW")
        || !directory.text(4 * 51, 4).equals("GVAR")
        || (valueBytes != 2 && valueBytes != 4)) {
      throw new BadInputException(
          "The file holds '"
              + calibration
              + "' values of "
              + valueBytes
              + " bytes; only GVAR's RAW counts are read");
    }
    rows = word(9);
    cols = word(10);
    Limits.checkImage(rows, cols);
    prefixBytes = word(15);
    channels =
        BitSet.valueOf(new long[] {Integer.toUnsignedLong(word(19))}).stream()
            .mapToObj(bit -> new GvarChannel(goes, bit + 1))
            .toList();
    if (channels.isEmpty() || channels.size() != word(14)) {
      throw RecordFields.contradiction(word(14) + " bands, and a list of " + channels.size());
    }
    if (prefixBytes < (hasValidityCode() ? 4 : 0)
        || prefixBytes > MAX_PREFIX_BYTES
        || word(34) < DIRECTORY_BYTES
        || word(12) < 1
        || word(13) < 1) {
      throw RecordFields.contradiction(
          "a prefix of "
              + prefixBytes
              + " bytes, data at byte "
              + word(34)
              + ", and steps of "
              + word(12)
              + " and "
              + word(13));
    }
    if (source.size() < rowStart(rows)) {
      throw source.truncated(rowStart(rows));
    }
    frame =
        frame(new RecordFields("the navigation", source.bytes(word(35), NAVIGATION_BYTES), order));
  }

  private int word(int number) {
    return word(directory, number);
  }

  private static int word(RecordFields block, int number) {
    return block.i32(4 * (number - 1));
  }

  int rowBytes() {
    return prefixBytes + cols * channels.size() * valueBytes;
  }

  long rowStart(int row) {
    return word(34) + (long) row * rowBytes();
  }

  private boolean hasValidityCode() {
    return word(36) != 0;
  }

  /**
   * A band's place among the values of a pixel, in the row at an offset; -1 if the row lacks it.
   */
  int placeOf(GvarChannel channel, ByteBuffer block, int offset) {
    if (hasValidityCode() && block.getInt(offset) != word(36)) {
      return -1;
    }
    // A prefix may end with a byte for each band, in the order of this row.
    int listBytes = word(51);
    if (channels.size() == 1 || listBytes < channels.size() || listBytes > prefixBytes) {
      return channels.indexOf(channel);
    }
    return IntStream.range(0, channels.size())
        .filter(i -> block.get(offset + prefixBytes - listBytes + i) == channel.number())
        .findFirst()
        .orElse(-1);
  }

  /** When the AREA was made. */
  Instant produced() {
    return time(word(17), word(18)).orElse(frame.start());
  }

  // Years count from 1900.
  private static Optional<Instant> time(long yearDay, long clock) {
    return GvarFrame.time(yearDay < 1_000_000 ? yearDay + 1_900_000 : yearDay, clock);
  }

  private GvarFrame frame(RecordFields navigation) {
    if ((word(navigation, 3) & 0x80) == 0) {
      throw new BadInputException(
          "The scan was made with image motion compensation off, so its pixels follow the craft's"
              + " motion and are not on a fixed grid");
    }
    if (IntStream.rangeClosed(7, 12).anyMatch(number -> word(navigation, number) != 0)) {
      throw new BadInputException(
          "The scan's reference orbit or attitude is not that of an ideal satellite on the equator,"
              + " so it is not on a fixed grid");
    }
    boolean isStated =
        IntStream.rangeClosed(380, 383).allMatch(number -> word(navigation, number) != 0);
    double nadirXRad =
        isStated ? increments(navigation, 381) * GvarFrame.ELEMENT_RAD : USUAL_NADIR_X_RAD;
    double nadirYRad = isStated ? increments(navigation, 380) * 8e-6 : USUAL_NADIR_Y_RAD;
    ScanAxis x =
        new ScanAxis(
            (word(7) - 1.0) * GvarFrame.ELEMENT_RAD - nadirXRad,
            word(13) * GvarFrame.ELEMENT_RAD,
            cols);
    ScanAxis y =
        new ScanAxis(
            nadirYRad - (word(6) - 4.5) * GvarFrame.LINE_RAD, -word(12) * GvarFrame.LINE_RAD, rows);
    // A nadir off the mirror's own centre bends the lines, by up to 0.012 of the offset.
    double bendPixels =
        0.012 * Math.abs(nadirXRad - USUAL_NADIR_X_RAD) / Math.max(x.stepRad(), -y.stepRad());
    if (bendPixels > 0.25) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The imager's nadir is so far off its centre that the lines bend by %.2f pixels from"
                  + " a fixed grid",
              bendPixels));
    }
    return GvarFrame.of(
        Math.toDegrees(word(navigation, 6) / 1e7),
        x,
        y,
        GvarFrame.start(
            time(word(4), word(5)), time(word(navigation, 368), word(navigation, 369) / 1000)));
  }

  private static double increments(RecordFields navigation, int cyclesWord) {
    return (double) INCREMENTS_PER_CYCLE * word(navigation, cyclesWord)
        + word(navigation, cyclesWord + 2);
  }
}

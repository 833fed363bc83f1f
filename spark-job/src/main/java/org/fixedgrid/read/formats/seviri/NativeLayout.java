package org.fixedgrid.read.formats.seviri;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.jspecify.annotations.Nullable;

/**
 * Where things lie in a native file: perhaps an ASCII header, then the prologue, the lines from
 * south to north with a record for each band, and the epilogue.
 */
final class NativeLayout {
  private static final String SIGNATURE = "FormatName                  : NATIVE";
  private static final int ASCII_BYTES = 5114;
  private static final int HEADER_BYTES = 445_286;
  private static final int TRAILER_BYTES = 380_363;
  private static final int PACKET_HEAD_BYTES = 38;
  // One byte gives the header's version.
  private static final int PROLOGUE = PACKET_HEAD_BYTES + 1;
  // As to a block of a tape or a disk.
  private static final int MAX_PADDING_BYTES = 4096;
  private static final int DISK = 3712;

  private static final Pattern MARKED_BAD = Pattern.compile("QQOV *: *NOK");

  private final Source source;
  private final long linesStart;
  private final SeviriPrologue prologue;
  private final RecordFields epilogue;
  private final SeviriColumns.Bounds rectangle;
  private final List<NativeBand> bands = new ArrayList<>();
  private final boolean isMarkedBad;
  private int lineBytes;

  /** Without its ASCII header a file has no signature, but the craft's number stands twice. */
  static boolean begins(Source source) throws IOException {
    RecordFields head = fields("the header", source.head(PROLOGUE + Short.BYTES));
    return head.length() == PROLOGUE + Short.BYTES
        && (isSigned(head)
            || (SeviriPrologue.isCraft(head.u16(PROLOGUE))
                && source.size() >= HEADER_BYTES + LineRecord.PIXELS
                && LineRecord.read(source, HEADER_BYTES).craftId() == head.u16(PROLOGUE)));
  }

  /** Parsed once for all the bands of an open file. */
  static NativeLayout of(Source source) throws IOException {
    return source.view(NativeLayout.class, () -> new NativeLayout(source));
  }

  private NativeLayout(Source source) throws IOException {
    this.source = source;
    RecordFields start = fields("the header", source.bytes(0, ASCII_BYTES));
    String ascii = isSigned(start) ? start.rawText(0, ASCII_BYTES) : "";
    isMarkedBad = MARKED_BAD.matcher(ascii).find();
    linesStart = (long) ascii.length() + HEADER_BYTES;
    prologue =
        new SeviriPrologue(
            fields("the header", source.bytes(ascii.length() + PROLOGUE, SeviriPrologue.BYTES)));
    findBands(ascii.isEmpty() ? null : item(ascii, "SelectedBandIDs", "[X-]{12}"));
    rectangle = ascii.isEmpty() ? wholeLines() : statedRectangle(ascii);
    long trailerStart = linesStart + (long) lines() * lineBytes;
    checkSize(trailerStart + TRAILER_BYTES);
    epilogue =
        fields(
            "the trailer",
            source.bytes(trailerStart + PACKET_HEAD_BYTES, SeviriColumns.EPILOGUE_BYTES));
    // A line's record has the craft's number at the same place as the trailer.
    if (epilogue.u16(1) != prologue.craftId()
        || LineRecord.read(source, trailerStart).length() == bands.get(0).recordBytes()) {
      throw new BadInputException(
          "The file is truncated or damaged: its trailer is not where its lines end; fetch it"
              + " again");
    }
    bands.forEach(band -> band.check(rectangle));
  }

  private static boolean isSigned(RecordFields head) {
    return head.rawText(0, SIGNATURE.length()).equals(SIGNATURE);
  }

  private static RecordFields fields(String name, byte[] bytes) {
    return new RecordFields(name, bytes, ByteOrder.BIG_ENDIAN);
  }

  private static String item(String ascii, String name, String form) {
    Matcher item = Pattern.compile(name + " *: *(" + form + ")[\\s\\x00]").matcher(ascii);
    if (!item.find()) {
      throw new BadInputException("The header is damaged: it has no readable " + name);
    }
    return item.group(1);
  }

  /** By the records of the first line, whose lengths are surer than the ASCII header's widths. */
  private void findBands(@Nullable String selected) throws IOException {
    for (int channel = 0; channel < SeviriCalibration.NAMES.size(); channel++) {
      LineRecord record = LineRecord.read(source, linesStart + lineBytes);
      boolean present = record.craftId() == prologue.craftId() && record.channel() == channel;
      if (selected != null && present != (selected.charAt(channel) == 'X')) {
        throw RecordFields.contradiction("the first line does not hold the bands " + selected);
      }
      if (present) {
        NativeBand band = new NativeBand(channel, lineBytes, record.pixels(), record.line());
        bands.add(band);
        lineBytes += band.lineBytes();
      }
    }
    if (bands.isEmpty()) {
      throw RecordFields.contradiction("the first line holds no band");
    }
  }

  private SeviriColumns.Bounds wholeLines() {
    long bytes = source.size() - linesStart - TRAILER_BYTES;
    if (bytes < lineBytes || bytes % lineBytes > MAX_PADDING_BYTES) {
      throw new BadInputException(
          "The file is truncated: its "
              + source.size()
              + " bytes are not whole lines and a trailer; fetch it again");
    }
    NativeBand first = bands.get(0);
    long south = (first.firstLine() - 1L) / first.scale() + 1;
    return inDisk(south, south + bytes / lineBytes - 1, 1, DISK);
  }

  private static SeviriColumns.Bounds statedRectangle(String ascii) {
    long[] edges =
        Stream.of("SouthLine", "NorthLine", "EastColumn", "WestColumn")
            .mapToLong(edge -> Long.parseLong(item(ascii, edge + "SelectedRectangle", "\\d{1,9}")))
            .toArray();
    return inDisk(edges[0], edges[1], edges[2], edges[3]);
  }

  private static SeviriColumns.Bounds inDisk(long south, long north, long east, long west) {
    if (south < 1 || north < south || north > DISK || east < 1 || west < east || west > DISK) {
      throw RecordFields.contradiction(
          String.format(
              Locale.ROOT,
              "lines %d to %d and columns %d to %d are no part of the disk",
              south,
              north,
              east,
              west));
    }
    return new SeviriColumns.Bounds((int) south, (int) north, (int) east, (int) west);
  }

  private void checkSize(long bytes) {
    if (source.size() < bytes) {
      throw source.truncated(bytes);
    }
    if (source.size() > bytes + MAX_PADDING_BYTES) {
      throw RecordFields.contradiction(
          "its lines and bands take " + bytes + " bytes, and the file has " + source.size());
    }
  }

  boolean isMarkedBad() {
    return isMarkedBad;
  }

  SeviriPrologue prologue() {
    return prologue;
  }

  RecordFields epilogue() {
    return epilogue;
  }

  /** In pixels of 3 km. */
  SeviriColumns.Bounds rectangle() {
    return rectangle;
  }

  List<NativeBand> bands() {
    return bands;
  }

  int lines() {
    return rectangle.north() - rectangle.south() + 1;
  }

  /** Of a band's record, which counts from 0 in the south. */
  long position(NativeBand band, int storedRow) {
    long line = linesStart + (long) (storedRow / band.scale()) * lineBytes;
    return line + band.offset() + (long) (storedRow % band.scale()) * band.recordBytes();
  }
}

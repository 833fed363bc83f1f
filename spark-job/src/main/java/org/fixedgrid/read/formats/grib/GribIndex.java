package org.fixedgrid.read.formats.grib;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.jspecify.annotations.Nullable;

/** The fields of all the messages in a file, found by their sections' lengths. */
final class GribIndex {
  // Bulletins and the Data Store put headers of up to 900 bytes before a message.
  private static final int MAX_GAP_BYTES = 1024;
  private static final int INDICATOR_BYTES = 16;
  private static final String END = "7777";
  private static final Pattern START = Pattern.compile("GRIB...[\\x01\\x02]", Pattern.DOTALL);
  private static final int MAX_FIELDS = 10_000;

  private static final int BITMAP_FOLLOWS = 0;
  private static final int BITMAP_AS_BEFORE = 254;
  private static final int NO_BITMAP = 255;

  private final Source source;
  private final List<GribField> fields = new ArrayList<>();

  static boolean begins(Source source) throws IOException {
    return start(source.head(MAX_GAP_BYTES)).isPresent();
  }

  /** Parsed once for all the fields of an open file. */
  static List<GribField> fields(Source source) throws IOException {
    return source.view(GribIndex.class, () -> new GribIndex(source)).fields;
  }

  private GribIndex(Source source) throws IOException {
    this.source = source;
    for (long position = 0; position < source.size(); ) {
      long left = source.size() - position;
      OptionalInt gap = start(source.bytes(position, (int) Math.min(MAX_GAP_BYTES, left)));
      if (gap.isPresent()) {
        position = readMessage(position + gap.getAsInt());
      } else if (left > MAX_GAP_BYTES) {
        throw damaged("what follows byte " + position + " is no GRIB message");
      } else if (text(position, (int) left).contains("GRIB")) {
        throw source.truncated(source.size() + 1);
      } else {
        break;
      }
    }
  }

  private static OptionalInt start(byte[] bytes) {
    Matcher start = START.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
    return start.find() ? OptionalInt.of(start.start()) : OptionalInt.empty();
  }

  private String text(long position, int length) throws IOException {
    return new String(source.bytes(position, length), StandardCharsets.ISO_8859_1);
  }

  /** Returns where the message ends. */
  private long readMessage(long start) throws IOException {
    RecordFields indicator =
        new RecordFields("section 0", source.bytes(start, INDICATOR_BYTES), ByteOrder.BIG_ENDIAN);
    if (indicator.u8(7) == 1) {
      throw new BadInputException("The file is GRIB of edition 1; only edition 2 is read");
    }
    long length = indicator.i64(8);
    if (length < INDICATOR_BYTES + END.length() || length > Long.MAX_VALUE - start) {
      throw damaged("a message claims " + Long.toUnsignedString(length) + " bytes");
    }
    if (start + length > source.size()) {
      throw source.truncated(start + length);
    }
    long end = start + length - END.length();
    if (!END.equals(text(end, END.length()))) {
      throw damaged("a message does not end in " + END);
    }
    readSections(indicator.u8(6), start + INDICATOR_BYTES, end);
    return start + length;
  }

  /** After section 7, a message may go on with another field from section 2, 3 or 4. */
  private void readSections(int discipline, long start, long end) throws IOException {
    GribSection[] latest = new GribSection[8];
    GribSection lastBitmap = null;
    int previous = 0;
    for (long position = start; position < end; position += latest[previous].length()) {
      GribSection section = GribSection.read(source, position, end);
      int number = section.number();
      boolean inOrder =
          previous == 7
              ? number >= 2 && number <= 4
              : number == previous + 1 || (previous == 1 && number == 3);
      if (!inOrder) {
        throw damaged("section " + number + " follows section " + previous);
      }
      latest[number] = section;
      previous = number;
      if (number == 6 && section.u8(6) == BITMAP_FOLLOWS) {
        lastBitmap = section;
      } else if (number == 7) {
        GribSection bitmap = bitmap(latest[6].u8(6), lastBitmap);
        add(new GribField(discipline, latest[1], latest[3], latest[4], latest[5], bitmap, section));
      }
    }
    if (previous != 7) {
      throw damaged("a message ends after section " + previous);
    }
  }

  private static @Nullable GribSection bitmap(int indicator, @Nullable GribSection last) {
    if (indicator == NO_BITMAP) {
      return null;
    }
    if (last == null || (indicator != BITMAP_FOLLOWS && indicator != BITMAP_AS_BEFORE)) {
      throw new BadInputException(
          "A field needs the bitmap " + indicator + ", which the file lacks");
    }
    return last;
  }

  private void add(GribField field) {
    if (fields.size() == MAX_FIELDS) {
      throw new BadInputException(
          "The file holds more than " + MAX_FIELDS + " fields, the limit; split it with grib_copy");
    }
    fields.add(field);
  }

  private static BadInputException damaged(String detail) {
    return new BadInputException("The file is damaged: " + detail + "; fetch it again");
  }
}

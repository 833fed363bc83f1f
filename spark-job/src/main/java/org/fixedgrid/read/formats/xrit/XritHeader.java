package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.scene.Limits;

/** The header records of an LRIT or HRIT file, and those fields that all missions share. */
final class XritHeader {
  static final int STRUCTURE = 1;
  static final int NAVIGATION = 2;
  static final int DATA_FUNCTION = 3;
  static final int SEGMENT = 128;
  private static final int PRIMARY = 0;
  private static final int ANNOTATION = 4;
  private static final int TIME_STAMP = 5;
  private static final int KEY = 7;

  static final int IMAGE_FILE = 0;
  static final int PROLOGUE_FILE = 128;
  static final int EPILOGUE_FILE = 129;

  private static final int PRIMARY_BYTES = 16;
  private static final int RECORD_HEAD_BYTES = 3;
  // Sixteen records of the greatest length; real headers have under 20 kB.
  private static final int MAX_BYTES = 1 << 20;

  private final Map<Integer, RecordFields> records = new HashMap<>();
  private final int headerBytes;

  /** Whether the content starts with a primary header and, after it, a record that CGMS defines. */
  static boolean begins(UnwrappedBytes content) throws IOException {
    RecordFields start = fields(content.peek(PRIMARY_BYTES + 1));
    return start.length() > PRIMARY_BYTES
        && start.u8(0) == PRIMARY
        && start.u16(1) == PRIMARY_BYTES
        && start.u8(PRIMARY_BYTES) >= STRUCTURE
        && start.u8(PRIMARY_BYTES) <= KEY;
  }

  static XritHeader read(UnwrappedBytes content) throws IOException {
    XritHeader header = new XritHeader(content.head(declaredBytes(content.head(PRIMARY_BYTES))));
    content.checkLength(header.fileBytes());
    return header;
  }

  /** From bytes that start with the whole header. */
  XritHeader(byte[] bytes) {
    headerBytes = declaredBytes(bytes);
    RecordFields all = fields(bytes).slice("the header", 0, headerBytes);
    for (int offset = 0; offset < headerBytes; ) {
      int type = all.u8(offset);
      int length = all.u16(offset + 1);
      if (length < RECORD_HEAD_BYTES) {
        throw RecordFields.contradiction("record " + type + " has a length of " + length);
      }
      records.putIfAbsent(type, all.slice("header record " + type, offset, length));
      offset += length;
    }
    long dataBits = record(PRIMARY).i64(8);
    if (dataBits < 0 || dataBits / Short.SIZE > (long) Limits.MAX_SIDE * Limits.MAX_SIDE) {
      throw RecordFields.contradiction(
          "a data field of " + Long.toUnsignedString(dataBits) + " bits");
    }
  }

  private static RecordFields fields(byte[] bytes) {
    return new RecordFields("the header", bytes, ByteOrder.BIG_ENDIAN);
  }

  private static int declaredBytes(byte[] start) {
    long bytes = fields(start).u32(4);
    if (bytes < PRIMARY_BYTES || bytes > MAX_BYTES) {
      throw new BadInputException(
          "The file claims a header of " + bytes + " bytes; it must have 16 to " + MAX_BYTES);
    }
    return (int) bytes;
  }

  Optional<RecordFields> find(int type) {
    return Optional.ofNullable(records.get(type));
  }

  RecordFields record(int type) {
    return find(type)
        .orElseThrow(
            () -> new BadInputException("The header lacks record " + type + ", which is needed"));
  }

  /** The text of a record; empty if there is no such record. */
  String text(int type) {
    return find(type)
        .map(found -> found.rawText(RECORD_HEAD_BYTES, found.length() - RECORD_HEAD_BYTES))
        .orElse("");
  }

  /** The name that the sender gave the file. */
  String annotation() {
    RecordFields annotation = record(ANNOTATION);
    return annotation.text(RECORD_HEAD_BYTES, annotation.length() - RECORD_HEAD_BYTES);
  }

  Optional<Instant> timeStamp() {
    return find(TIME_STAMP).flatMap(stamp -> stamp.ccsdsTime(4));
  }

  int fileType() {
    return record(PRIMARY).u8(3);
  }

  int headerBytes() {
    return headerBytes;
  }

  long dataBytes() {
    return (record(PRIMARY).i64(8) + Byte.SIZE - 1) / Byte.SIZE;
  }

  long fileBytes() {
    return headerBytes + dataBytes();
  }

  /** KMA's key number has four bytes and EUMETSAT's one, before a seed; zero is no encryption. */
  boolean namesAKey() {
    return find(KEY).filter(key -> (key.length() == 7 ? key.i32(3) : key.u8(3)) != 0).isPresent();
  }

  int bitsPerPixel() {
    return record(STRUCTURE).u8(3);
  }

  int cols() {
    return record(STRUCTURE).u16(4);
  }

  int lines() {
    return record(STRUCTURE).u16(6);
  }

  boolean isCompressed() {
    return record(STRUCTURE).u8(8) != 0;
  }

  /** What the pixels take when they are not compressed. */
  long pixelBytes() {
    return ((long) lines() * cols() * bitsPerPixel() + Byte.SIZE - 1) / Byte.SIZE;
  }
}

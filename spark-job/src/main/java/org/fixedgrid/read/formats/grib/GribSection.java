package org.fixedgrid.read.formats.grib;

import java.io.IOException;
import java.nio.ByteOrder;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.Limits;

/** The first bytes of a section, addressed as the WMO's tables do: by octets that count from 1. */
record GribSection(RecordFields head, long position, long length) {
  // The longest that is read, section 3, has 80.
  private static final int HEAD_BYTES = 96;
  private static final int SHORTEST = 5;

  /** The section at a position, which must end by another. */
  static GribSection read(Source source, long position, long end) throws IOException {
    byte[] bytes = source.bytes(position, (int) Math.min(HEAD_BYTES, end - position));
    RecordFields start = new RecordFields("a section", bytes, ByteOrder.BIG_ENDIAN);
    long length = start.u32(0);
    if (length < SHORTEST || length > end - position) {
      throw RecordFields.contradiction(
          "a section of " + length + " bytes does not fit its message");
    }
    return new GribSection(
        start.slice("section " + start.u8(4), 0, Math.min(length, bytes.length)), position, length);
  }

  int number() {
    return u8(5);
  }

  int u8(int octet) {
    return head.u8(octet - 1);
  }

  int u16(int octet) {
    return head.u16(octet - 1);
  }

  long u32(int octet) {
    return head.u32(octet - 1);
  }

  /** GRIB gives a negative number a sign bit, not its two's complement. */
  int signed16(int octet) {
    return u8(octet) < 0x80 ? u16(octet) : -(u16(octet) & Short.MAX_VALUE);
  }

  int signed32(int octet) {
    int bits = head.i32(octet - 1);
    return bits >= 0 ? bits : -(bits & Integer.MAX_VALUE);
  }

  double f32(int octet) {
    return head.f32(octet - 1);
  }

  long bytesFrom(int octet) {
    return length - (octet - 1);
  }

  byte[] contentFrom(int octet, Source source) throws IOException {
    return source.bytes(position + octet - 1, Limits.checkBlock("a section", bytesFrom(octet)));
  }
}

package org.fixedgrid.read.formats.seviri;

import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.ReadOptions.Quality;

/** One band's record of one line of a native file, or as much of it as was read. */
record LineRecord(RecordFields fields) {
  /** Where the pixels start. */
  static final int PIXELS = 65;

  static final int BITS = 10;

  private static final int LENGTH = 18;
  private static final int UNCOUNTED_BYTES = 23;
  private static final int STATE = 56;
  private static final int MAX_PIXELS = 11_136;

  static LineRecord of(byte[] bytes) {
    return new LineRecord(new RecordFields("a line", bytes, ByteOrder.BIG_ENDIAN));
  }

  /** Without its pixels. */
  static LineRecord read(Source source, long position) throws IOException {
    return of(source.bytes(position, PIXELS));
  }

  int craftId() {
    return fields.u16(39);
  }

  /** From 1 in the south of the band's own grid. */
  int line() {
    return fields.i32(51);
  }

  /** From 0. */
  int channel() {
    return fields.u8(55) - 1;
  }

  /** In bytes, as it states. */
  long length() {
    return fields.u32(LENGTH) + UNCOUNTED_BYTES;
  }

  /** Always in fours, which fill five bytes. */
  int pixels() {
    long bytes = length() - PIXELS;
    if (bytes <= 0 || bytes % 5 != 0 || bytes / 5 * 4 > MAX_PIXELS) {
      throw RecordFields.contradiction("a line's pixels cannot take " + bytes + " bytes");
    }
    return (int) bytes / 5 * 4;
  }

  Optional<Instant> time(Instant slot) {
    return LineState.time(fields, STATE, slot);
  }

  boolean isKept(Quality quality) {
    return LineState.keeps(fields, STATE, quality);
  }
}

package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.zip.CRC32;

/**
 * The bytes of a compact raster, which docs/encoding.md specifies: a header, a signed byte for each
 * step of the palette and for each pixel, and 16 bits for each of those that a byte cannot hold.
 */
final class CompactLayout {
  static final VarHandle CHARS = MethodHandles.byteArrayViewVarHandle(char[].class, LITTLE_ENDIAN);
  static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);

  // Places in the header.
  static final int CHECKSUM = 0;
  static final int WIDTH = 4;
  static final int PALETTE_SIZE = 8;
  static final int AXES = 12;
  static final int HEADER_BYTES = 16;

  /** Stands for the next of the 16-bit numbers. */
  static final byte WIDE = Byte.MIN_VALUE;

  /** How many 16-bit numbers there are. */
  static final int NUMBERS = 1 << Short.SIZE;

  // Along how many axes the ranks are differenced.
  static final int RANKS = 0;
  static final int ALONG_ROWS = 1;
  static final int BOTH_WAYS = 2;

  private CompactLayout() {}

  /** Of all that follows the checksum. */
  static int checksum(byte[] bytes, int offset, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, offset + WIDTH, length - WIDTH);
    return (int) crc.getValue();
  }
}

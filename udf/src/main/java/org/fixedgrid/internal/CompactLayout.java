package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.zip.CRC32;

/**
 * The bytes of a compact raster, which docs/reference/encoding.md specifies: a header, a signed
 * byte for each step of the palette and for each pixel, and 16 bits for each of those that a byte
 * cannot hold.
 */
final class CompactLayout {
  static final VarHandle CHARS = MethodHandles.byteArrayViewVarHandle(char[].class, LITTLE_ENDIAN);
  static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);
  static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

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

  /** Pixels in a block: enough for Java's vector loops to pay, and few enough to stay in cache. */
  static final int BLOCK = 2048;

  private static final long LOW_BITS = 0x7F7F7F7F7F7F7F7FL;

  /** Multiplying by this gathers the top bits of all eight bytes in the highest. */
  private static final long GATHER = 0x0002040810204081L;

  private CompactLayout() {}

  /** The length of an array that {@link #findWide} can search for so many bytes. */
  static int padded(int length) {
    return (length + Long.SIZE - 1) / Long.SIZE * Long.SIZE;
  }

  /**
   * Lists the places of {@link #WIDE} in a range, after those listed so far. A branch for them in
   * the loops over pixels would make those twice as slow.
   *
   * @return how many places are now listed
   */
  static int findWide(byte[] bytes, int from, int to, int[] places, int listed) {
    int count = listed;
    for (int start = from; start < to; start += Long.SIZE) {
      long marks = 0;
      for (int i = 0; i < Long.SIZE; i += Long.BYTES) {
        long eight = (long) LONGS.get(bytes, start + i);
        // A mark has its top bit set, and no other bit that could carry into it.
        long tops = eight & ~(((eight & LOW_BITS) + LOW_BITS) | LOW_BITS);
        marks |= ((tops * GATHER) >>> (Long.SIZE - Byte.SIZE)) << i;
      }
      marks &= -1L >>> Math.max(0, start + Long.SIZE - to);
      for (; marks != 0; marks &= marks - 1) {
        places[count++] = start + Long.numberOfTrailingZeros(marks);
      }
    }
    return count;
  }

  /** Of all that follows the checksum. */
  static int checksum(byte[] bytes, int offset, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, offset + WIDTH, length - WIDTH);
    return (int) crc.getValue();
  }
}

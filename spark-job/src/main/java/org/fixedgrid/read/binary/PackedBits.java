package org.fixedgrid.read.binary;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Unsigned numbers of any width, packed without gaps and with the highest bit first. */
public final class PackedBits {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private PackedBits() {}

  /** At least 57 bits from a position on, at the top of a long; zeros beyond the array. */
  public static long peek(byte[] packed, long bit) {
    int at = (int) (bit >>> 3);
    long word = at <= packed.length - Long.BYTES ? (long) LONGS.get(packed, at) : tail(packed, at);
    return word << (bit & 7);
  }

  private static long tail(byte[] packed, int at) {
    long word = 0;
    for (int index = at; index < packed.length; index++) {
      word |= (packed[index] & 0xFFL) << (Long.SIZE - Byte.SIZE * (index - at + 1));
    }
    return word;
  }

  /** One number of 0 to 32 bits. */
  public static long get(byte[] packed, long bit, int bits) {
    // In two steps, because a shift by 64 is no shift.
    return peek(packed, bit) >>> 1 >>> (Long.SIZE - 1 - bits);
  }

  /** Consecutive numbers of 1 to 16 bits. */
  public static short[] unpack(byte[] packed, long firstBit, int bits, int count) {
    short[] counts = new short[count];
    int drop = Long.SIZE - bits;
    int index = 0;
    for (; index + 3 <= count; index += 3) {
      long word = peek(packed, firstBit + (long) index * bits);
      counts[index] = (short) (word >>> drop);
      counts[index + 1] = (short) (word << bits >>> drop);
      counts[index + 2] = (short) (word << (2 * bits) >>> drop);
    }
    for (; index < count; index++) {
      counts[index] = (short) get(packed, firstBit + (long) index * bits, bits);
    }
    return counts;
  }
}

package org.fixedgrid.io.bzip2;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** A stream's bits, the highest of each byte first. */
final class BitInput {
  /** How far {@link #lookAhead} reaches. */
  static final int AHEAD_BITS = 1024;

  /** How many of a {@link #window}'s bits are the stream's. */
  static final int WINDOW_BITS = 57;

  private static final int BUFFER_BYTES = 1 << 14;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER_BYTES + AHEAD_BITS / 8 + Long.BYTES];
  private int bit;
  private int endBit;

  BitInput(InputStream in) {
    this.in = in;
  }

  /** From 1 to 32 bits. */
  int read(int count) throws IOException {
    int from = lookAhead();
    moveTo(from + count);
    return (int) (window(from) >>> -count);
  }

  boolean readFlag() throws IOException {
    return read(1) == 1;
  }

  /** Drops the rest of a byte, and tells whether another follows. */
  boolean hasNextByte() throws IOException {
    bit = (bit + 7) & -8;
    return lookAhead() < endBit;
  }

  /**
   * Returns the position of the next bit, from which windows may be taken without a check. Beyond
   * the stream's end they hold anything, and {@link #moveTo} refuses to follow.
   */
  int lookAhead() throws IOException {
    if (endBit - bit < AHEAD_BITS) {
      int kept = endBit / 8 - bit / 8;
      System.arraycopy(buffer, bit / 8, buffer, 0, kept);
      bit %= 8;
      endBit = 8 * (kept + in.readNBytes(buffer, kept, BUFFER_BYTES - kept));
    }
    return bit;
  }

  /** The bits from a position on, from the top of a long down. */
  long window(int position) {
    return (long) LONGS.get(buffer, position >>> 3) << (position & 7);
  }

  void moveTo(int position) throws EOFException {
    if (position > endBit) {
      throw new EOFException("The bzip2 data break off");
    }
    bit = position;
  }
}

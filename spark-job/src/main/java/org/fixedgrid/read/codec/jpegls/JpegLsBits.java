package org.fixedgrid.read.codec.jpegls;

/** The coded bits of a scan, highest first, without the zero that follows each byte of ones. */
final class JpegLsBits {
  private static final int ONES = 0xFF;
  private static final int END_OF_IMAGE = 0xD9;

  private final byte[] stream;
  private final int end;
  private int next;
  private boolean afterOnes;
  // The unread bits stand at the top, with zeros below them.
  private long held;
  private int heldBits;

  JpegLsBits(byte[] stream, int start) {
    int marker = start;
    while (marker + 1 < stream.length
        && !(stream[marker] == (byte) ONES && stream[marker + 1] < 0)) {
      marker++;
    }
    int code = marker + 1;
    while (code < stream.length && stream[code] == (byte) ONES) {
      code++;
    }
    if (code >= stream.length || stream[code] != (byte) END_OF_IMAGE) {
      throw JpegLsFilter.damaged("lacks its last marker");
    }
    this.stream = stream;
    this.next = start;
    this.end = marker;
  }

  /** From 0 to 31 bits, as a number. */
  int take(int count) {
    if (heldBits < count) {
      refill();
    }
    // In two steps, because a shift by 64 is no shift.
    int value = (int) (held >>> 1 >>> (Long.SIZE - 1 - count));
    drop(count);
    return value;
  }

  /** Counts the zeros before the next one, and takes them with it; {@code most} is below 56. */
  int takeUnary(int most) {
    if (held == 0) {
      refill();
    }
    int zeros = Long.numberOfLeadingZeros(held);
    if (zeros > most) {
      throw JpegLsFilter.damaged("holds a code that is too long, or ends too soon");
    }
    drop(zeros + 1);
    return zeros;
  }

  /** The format has no checksum, but damage rarely lets the pixels and the bits end together. */
  void requireEnd() {
    refill();
    if (next < end || held != 0) {
      throw JpegLsFilter.damaged("goes on after its last pixel");
    }
  }

  private void drop(int count) {
    if (count > heldBits) {
      throw JpegLsFilter.damaged("ends too soon");
    }
    held <<= count;
    heldBits -= count;
  }

  private void refill() {
    while (heldBits <= Long.SIZE - Byte.SIZE && next < end) {
      int value = stream[next++] & ONES;
      heldBits += afterOnes ? Byte.SIZE - 1 : Byte.SIZE;
      held |= (long) value << (Long.SIZE - heldBits);
      afterOnes = value == ONES;
    }
  }
}

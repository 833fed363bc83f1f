package org.fixedgrid.read.codec.wavelet;

import org.fixedgrid.read.binary.PackedBits;

/** The arithmetic decoder of one interval between restarts. */
final class RangeDecoder {
  private static final int FIRST_BITS = 31;

  private final byte[] bytes;
  private final long endBit;
  private long nextBit = FIRST_BITS;
  // Unsigned at the start, which is why a uniform number must come first. Later at most 2^30.
  private int range = 1 << FIRST_BITS;
  private int offset;

  /** From the coded bytes, without their stuffing. */
  RangeDecoder(byte[] bytes) {
    this.bytes = bytes;
    endBit = (long) bytes.length * Byte.SIZE;
    offset = (int) PackedBits.get(bytes, 0, FIRST_BITS);
  }

  /** A number of some bits, all of whose values are equally likely. */
  int uniform(int bits) {
    int step = range >>> bits;
    int number = quotient(offset, step, bits);
    int shift = doublings(step);
    range = step << shift;
    offset = ((offset - number * step) << shift) | (int) PackedBits.get(bytes, nextBit, shift);
    nextBit += shift;
    return number;
  }

  /**
   * Decodes values into an array, each as its size from a table and then a uniform number of that
   * size. Nearly all the time is spent here, so the state is kept in local variables.
   *
   * @return the context of the next value
   */
  int values(RankedSymbols tables, int firstContext, int[] into, int first, int stride, int count) {
    int span = range;
    int within = offset;
    long bit = nextBit;
    int context = firstContext;
    for (int left = count, at = first; left > 0; left--, at += stride) {
      // Below a zero, so that a shift by ~n, which is 63 - n, leaves n bits even when n is 0.
      long ahead = PackedBits.peek(bytes, bit) >>> 1;
      int table = RankedSymbols.table(context);
      int total = tables.total(table);
      int unit = span / total;
      // The first rank lies at the top of the range, and has what the division leaves over.
      int place = table + 1;
      int bottom = unit * (total - tables.frequency(place));
      while (bottom > within) {
        span = bottom;
        bottom -= unit * tables.frequency(++place);
      }
      int size = tables.symbol(place);
      int shift = doublings(span - bottom);
      within = ((within - bottom) << shift) | (int) (ahead >>> ~shift);

      int step = ((span - bottom) << shift) >>> size;
      int number = quotient(within, step, size);
      int more = doublings(step);
      span = step << more;
      within =
          ((within - number * step) << more)
              | (int) (((ahead << shift) & Long.MAX_VALUE) >>> ~more);
      bit += shift + more;

      // Without its top bit the number stands for a negative value. No branch: it is a toss-up.
      into[at] = number + (((number >> (size - 1)) - 1) & (1 - (1 << size)));
      context = (context + size) >> 1;
      tables.count(table, place);
    }
    range = span;
    offset = within;
    nextBit = bit;
    checkWithinData();
    return context;
  }

  private static int quotient(int dividend, int step, int bits) {
    int number = step == 0 ? -1 : dividend / step;
    if (number >>> bits != 0) {
      throw WaveletImage.damaged("a number is out of range");
    }
    return number;
  }

  /** How often a range must be doubled to be over 2^29. */
  private static int doublings(int span) {
    return Integer.numberOfLeadingZeros(span - 1) - 2;
  }

  /** Beyond the end come zeros, so this need only be asked now and then. */
  void checkWithinData() {
    if (nextBit > endBit) {
      throw WaveletImage.damaged("they end too soon");
    }
  }

  /** There is no checksum, but damage almost never leaves the offset at zero. */
  void checkFinished() {
    checkWithinData();
    long fill = endBit - nextBit;
    if (offset != 0
        || fill >= Byte.SIZE
        || PackedBits.get(bytes, nextBit, (int) fill) != (1L << fill) - 1) {
      throw WaveletImage.damaged("they do not end where the pixels do");
    }
  }
}

package org.fixedgrid.read.codec.jpegls;

import java.util.Arrays;

/**
 * Undoes the lossless coding of T.87, annex A, whose sections the comments name. As there, a sample
 * has the neighbours a (left), b (above), c (above left) and d (above right).
 */
final class ScanDecoder {
  private static final int REGULAR_CONTEXTS = 365;
  private static final int CONTEXTS = REGULAR_CONTEXTS + 2;
  private static final int MIN_CORRECTION = -128;
  private static final int MAX_CORRECTION = 127;
  private static final int[] RUN_ORDERS = {
    0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13,
    14, 15
  };

  private final JpegLsFrame frame;
  private final JpegLsBits bits;
  private final int maxValue;
  private final int codeLimit;
  private final byte[] grades;

  // The standard's A, B, C and N for each context, and Nn for the two that end a run.
  private final long[] magnitudeSums = new long[CONTEXTS];
  private final int[] biasSums = new int[REGULAR_CONTEXTS];
  private final int[] corrections = new int[REGULAR_CONTEXTS];
  private final int[] counts = new int[CONTEXTS];
  private final int[] negativeCounts = new int[2];
  private int runIndex;

  ScanDecoder(JpegLsFrame frame, JpegLsBits bits) {
    this.frame = frame;
    this.bits = bits;
    maxValue = (1 << frame.bits()) - 1;
    codeLimit = 4 * frame.bits();
    Arrays.fill(magnitudeSums, (maxValue + 33) / 64);
    Arrays.fill(counts, 1);
    grades = new byte[2 * frame.t3() + 1];
    for (int size = 1; size <= frame.t3(); size++) {
      int grade = size < frame.t1() ? 1 : size < frame.t2() ? 2 : size < frame.t3() ? 3 : 4;
      grades[frame.t3() + size] = (byte) grade;
      grades[frame.t3() - size] = (byte) -grade;
    }
  }

  void decodeInto(byte[] samples) {
    int cols = frame.cols();
    // Each row has a spare place at both ends, for the neighbours beyond the image (A.2.1).
    int[] above = new int[cols + 2];
    int[] row = new int[cols + 2];
    for (int line = 0; line < frame.rows(); line++) {
      above[cols + 1] = above[cols];
      row[0] = above[1];
      decodeRow(above, row);
      store(row, samples, line * cols * frame.sampleBytes());
      int[] spare = above;
      above = row;
      row = spare;
    }
    bits.requireEnd();
  }

  private void store(int[] row, byte[] samples, int start) {
    boolean wide = frame.sampleBytes() == 2;
    int at = start;
    for (int col = 1; col <= frame.cols(); col++) {
      samples[at++] = (byte) row[col];
      if (wide) {
        samples[at++] = (byte) (row[col] >> Byte.SIZE);
      }
    }
  }

  private void decodeRow(int[] above, int[] row) {
    for (int col = 1; col <= frame.cols(); ) {
      int a = row[col - 1];
      int b = above[col];
      int c = above[col - 1];
      int context = 81 * grade(above[col + 1] - b) + 9 * grade(b - c) + grade(c - a);
      if (context == 0) {
        col = run(above, row, col);
      } else {
        // A.4.1: the median of a, b and a + b - c.
        int predicted = Math.max(Math.min(a, b), Math.min(Math.max(a, b), a + b - c));
        row[col++] = regular(Math.abs(context), Integer.signum(context), predicted);
      }
    }
  }

  private int grade(int gradient) {
    int t3 = frame.t3();
    return grades[t3 + Math.max(-t3, Math.min(t3, gradient))];
  }

  // A.4.2 to A.5.3.
  private int regular(int context, int sign, int predicted) {
    int corrected = Math.max(0, Math.min(maxValue, predicted + sign * corrections[context]));
    int order = golombOrder(counts[context], magnitudeSums[context]);
    int mapped = golomb(order, codeLimit);
    int error = (mapped >> 1) ^ -(mapped & 1);
    if (order == 0 && 2 * biasSums[context] <= -counts[context]) {
      error = -error - 1;
    }
    learn(context, error);
    return (corrected + sign * error) & maxValue;
  }

  // A.6.
  private void learn(int context, int error) {
    int bias = biasSums[context] + error;
    if (counts[context] == frame.reset()) {
      bias >>= 1;
    }
    int count = count(context, Math.abs(error));
    if (bias <= -count) {
      bias = Math.max(bias + count, 1 - count);
      corrections[context] = Math.max(MIN_CORRECTION, corrections[context] - 1);
    } else if (bias > 0) {
      bias = Math.min(bias - count, 0);
      corrections[context] = Math.min(MAX_CORRECTION, corrections[context] + 1);
    }
    biasSums[context] = bias;
  }

  private int count(int context, int magnitude) {
    int halve = counts[context] == frame.reset() ? 1 : 0;
    magnitudeSums[context] = (magnitudeSums[context] + magnitude) >> halve;
    counts[context] = (counts[context] >> halve) + 1;
    return counts[context];
  }

  // A.7.1. Returns the column after the run, and after the sample that ends it.
  private int run(int[] above, int[] row, int start) {
    int end = frame.cols() + 1;
    int value = row[start - 1];
    int col = start;
    while (col < end && bits.take(1) == 1) {
      col += 1 << RUN_ORDERS[runIndex];
      if (col <= end && runIndex < RUN_ORDERS.length - 1) {
        runIndex++;
      }
    }
    if (col >= end) {
      Arrays.fill(row, start, end, value);
      return end;
    }
    col += bits.take(RUN_ORDERS[runIndex]);
    if (col >= end) {
      throw JpegLsFilter.damaged("holds a run beyond the end of its row");
    }
    Arrays.fill(row, start, col, value);
    row[col] = interruption(value, above[col]);
    runIndex = Math.max(0, runIndex - 1);
    return col + 1;
  }

  // A.7.2.
  private int interruption(int a, int b) {
    int type = a == b ? 1 : 0;
    int context = REGULAR_CONTEXTS + type;
    int count = counts[context];
    int order = golombOrder(count, magnitudeSums[context] + (long) type * (count >> 1));
    int mapped = golomb(order, codeLimit - RUN_ORDERS[runIndex] - 1);
    int odd = (mapped + type) & 1;
    int magnitude = (mapped + type + odd) >> 1;
    boolean oddIsNegative = order > 0 || 2 * negativeCounts[type] >= count;
    int error = (odd == 1) == oddIsNegative ? -magnitude : magnitude;

    negativeCounts[type] += error < 0 ? 1 : 0;
    if (count == frame.reset()) {
      negativeCounts[type] >>= 1;
    }
    count(context, (mapped + 1 - type) >> 1);
    return (a > b ? b - error : b + error) & maxValue;
  }

  // A.5.1: the least k for which count × 2^k reaches the sum.
  private static int golombOrder(int count, long magnitudeSum) {
    int order =
        Math.max(0, Long.numberOfLeadingZeros(count) - Long.numberOfLeadingZeros(magnitudeSum));
    return (long) count << order < magnitudeSum ? order + 1 : order;
  }

  // A.5.3: a quotient in unary and a remainder, or an escape and the whole value.
  private int golomb(int order, int limit) {
    int escape = limit - frame.bits() - 1;
    int quotient = bits.takeUnary(escape);
    int mapped =
        quotient < escape ? (quotient << order) | bits.take(order) : bits.take(frame.bits()) + 1;
    if (mapped > maxValue + 1) {
      throw JpegLsFilter.damaged("holds a difference greater than any sample");
    }
    return mapped;
  }
}

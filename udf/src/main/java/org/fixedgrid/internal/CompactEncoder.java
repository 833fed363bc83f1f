package org.fixedgrid.internal;

import static org.fixedgrid.internal.CompactLayout.ALONG_ROWS;
import static org.fixedgrid.internal.CompactLayout.BOTH_WAYS;
import static org.fixedgrid.internal.CompactLayout.CHARS;
import static org.fixedgrid.internal.CompactLayout.HEADER_BYTES;
import static org.fixedgrid.internal.CompactLayout.INTS;
import static org.fixedgrid.internal.CompactLayout.NUMBERS;
import static org.fixedgrid.internal.CompactLayout.RANKS;
import static org.fixedgrid.internal.CompactLayout.WIDE;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Turns 16-bit pixels into the bytes of {@link CompactLayout}, which zstd packs far better and
 * sooner. Packing spreads a band's few thousand counts over 16 bits; their ranks are smooth again.
 * For one thread.
 */
public final class CompactEncoder {
  /** So few values are classes or nearly flat, and their runs are worth more than differences. */
  private static final int FEW_VALUES = 16;

  /** A prime, so that no pattern of repeated rows keeps in step with the sample. */
  private static final int SAMPLE_EVERY_ROWS = 37;

  /** About what zstd leaves of a 16-bit difference. */
  private static final double WIDE_BITS = 12;

  private final byte[] seen = new byte[NUMBERS];
  private final char[] rankOf = new char[NUMBERS];
  private final char[] palette = new char[NUMBERS];
  private byte[] out = new byte[0];
  private int wideEnd;

  /** The compact bytes of a packed raster. They last until the next call. */
  public ByteBuffer encode(Raster raster) {
    if (raster.packing() == null) {
      throw new IllegalArgumentException("Only a packed raster can be compact");
    }
    byte[] pixels = raster.data();
    int width = raster.window().width();
    int height = raster.window().height();
    mark(pixels, seen);
    int size = rank();
    int axes = size <= FEW_VALUES ? RANKS : betterAxes(pixels, width, height);
    int first = HEADER_BYTES + size;
    int room = HEADER_BYTES + Math.multiplyExact(1 + Short.BYTES, size + width * height);
    out = out.length < room ? new byte[room] : out;
    wideEnd = first + width * height;
    for (int i = 0; i < size; i++) {
      put(out, HEADER_BYTES + i, palette[i] - (i == 0 ? 0 : palette[i - 1]));
    }
    int[] stepsAbove = new int[width];
    for (int start = 0; start < width * height; start += width) {
      switch (axes) {
        case RANKS -> putRanks(pixels, start, width, first + start);
        case ALONG_ROWS -> putSteps(pixels, start, width, first + start);
        default -> putStepChanges(pixels, start, stepsAbove, first + start);
      }
    }
    INTS.set(out, CompactLayout.WIDTH, width);
    INTS.set(out, CompactLayout.PALETTE_SIZE, size);
    INTS.set(out, CompactLayout.AXES, axes);
    INTS.set(out, CompactLayout.CHECKSUM, CompactLayout.checksum(out, 0, wideEnd));
    return ByteBuffer.wrap(out, 0, wideEnd);
  }

  private static void mark(byte[] pixels, byte[] seen) {
    for (int at = 0; at < pixels.length; at += Short.BYTES) {
      seen[(char) CHARS.get(pixels, at)] = 1;
    }
  }

  /** Lists the marked numbers in order, clears their marks, and returns how many they are. */
  private int rank() {
    int size = 0;
    for (int number = 0; number < NUMBERS; number += Integer.BYTES) {
      for (int marks = (int) INTS.get(seen, number); marks != 0; marks &= marks - 1) {
        int found = number + Integer.numberOfTrailingZeros(marks) / Byte.SIZE;
        rankOf[found] = (char) size;
        palette[size++] = (char) found;
      }
    }
    Arrays.fill(seen, (byte) 0);
    return size;
  }

  /** The row above predicts a smooth image well, and only adds its own noise to a rough one. */
  private int betterAxes(byte[] pixels, int width, int height) {
    int[] steps = new int[1 << Byte.SIZE];
    int[] changes = new int[1 << Byte.SIZE];
    for (int row = 1; row < height; row += SAMPLE_EVERY_ROWS) {
      tallyRow(pixels, row * width, width, steps, changes);
    }
    return bits(steps) < bits(changes) ? ALONG_ROWS : BOTH_WAYS;
  }

  private void tallyRow(byte[] pixels, int start, int width, int[] steps, int[] changes) {
    int left = 0;
    int aboveLeft = 0;
    for (int i = start; i < start + width; i++) {
      int rank = rankAt(pixels, i, rankOf);
      int above = rankAt(pixels, i - width, rankOf);
      // Space is flat either way, and nearly free.
      if (rank != left || (char) CHARS.get(pixels, i * Short.BYTES) != Packing.MISSING) {
        steps[narrow(rank - left) & 0xFF]++;
        changes[narrow(rank - left - above + aboveLeft) & 0xFF]++;
      }
      left = rank;
      aboveLeft = above;
    }
  }

  /** Shannon's bound for the tallied bytes, less a term that depends only on how many they are. */
  private static double bits(int[] tally) {
    double nats = 0;
    for (int count : tally) {
      nats -= count > 1 ? count * Math.log(count) : 0;
    }
    return nats / Math.log(2) + WIDE_BITS * tally[WIDE & 0xFF];
  }

  private void putRanks(byte[] pixels, int start, int width, int at) {
    char[] ranks = rankOf;
    byte[] bytes = out;
    for (int i = 0; i < width; i++) {
      bytes[at + i] = (byte) rankAt(pixels, start + i, ranks);
    }
  }

  private void putSteps(byte[] pixels, int start, int width, int at) {
    char[] ranks = rankOf;
    byte[] bytes = out;
    int left = 0;
    for (int i = 0; i < width; i++) {
      int rank = rankAt(pixels, start + i, ranks);
      put(bytes, at + i, rank - left);
      left = rank;
    }
  }

  private void putStepChanges(byte[] pixels, int start, int[] stepsAbove, int at) {
    char[] ranks = rankOf;
    byte[] bytes = out;
    int left = 0;
    for (int i = 0; i < stepsAbove.length; i++) {
      int rank = rankAt(pixels, start + i, ranks);
      int step = rank - left;
      put(bytes, at + i, step - stepsAbove[i]);
      stepsAbove[i] = step;
      left = rank;
    }
  }

  private static int rankAt(byte[] pixels, int index, char[] ranks) {
    return ranks[(char) CHARS.get(pixels, index * Short.BYTES)];
  }

  private void put(byte[] bytes, int at, int difference) {
    if (fitsByte(difference)) {
      bytes[at] = (byte) difference;
    } else {
      bytes[at] = WIDE;
      CHARS.set(bytes, wideEnd, (char) difference);
      wideEnd += Short.BYTES;
    }
  }

  private static int narrow(int difference) {
    return fitsByte(difference) ? difference : WIDE;
  }

  private static boolean fitsByte(int difference) {
    return difference > WIDE && difference <= Byte.MAX_VALUE;
  }
}

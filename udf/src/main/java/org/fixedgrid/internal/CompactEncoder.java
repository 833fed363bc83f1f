package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.fixedgrid.internal.CompactLayout.ALONG_ROWS;
import static org.fixedgrid.internal.CompactLayout.BLOCK;
import static org.fixedgrid.internal.CompactLayout.BOTH_WAYS;
import static org.fixedgrid.internal.CompactLayout.CHARS;
import static org.fixedgrid.internal.CompactLayout.HEADER_BYTES;
import static org.fixedgrid.internal.CompactLayout.INTS;
import static org.fixedgrid.internal.CompactLayout.NUMBERS;
import static org.fixedgrid.internal.CompactLayout.RANKS;
import static org.fixedgrid.internal.CompactLayout.WIDE;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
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

  private static final byte[] NONE_SEEN = new byte[512];

  private final byte[] seen = new byte[NUMBERS];
  private final char[] rankOf = new char[NUMBERS];
  private final int[] palette = new int[NUMBERS];
  private final char[] numbers = new char[BLOCK];
  private final int[] steps = new int[BLOCK];
  private final int[] narrowed = new int[BLOCK];
  private final int[] widePlaces = new int[BLOCK];
  private final byte[] block = new byte[BLOCK];
  private int[] above = new int[0];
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
    putPalette(size);
    if (axes == RANKS) {
      putRanks(pixels, rankOf, out, first);
    } else {
      putDifferences(pixels, width, axes, first);
    }
    INTS.set(out, CompactLayout.WIDTH, width);
    INTS.set(out, CompactLayout.PALETTE_SIZE, size);
    INTS.set(out, CompactLayout.AXES, axes);
    INTS.set(out, CompactLayout.CHECKSUM, CompactLayout.checksum(out, 0, wideEnd));
    return ByteBuffer.wrap(out, 0, wideEnd);
  }

  private static void mark(byte[] pixels, byte[] seen) {
    for (int at = 0; at < pixels.length; at += Short.BYTES) {
      seen[(char) CHARS.get(pixels, at)] = WIDE;
    }
  }

  /** Lists the marked numbers in order, clears their marks, and returns how many they are. */
  private int rank() {
    int size = 0;
    int span = NONE_SEEN.length;
    for (int from = 0; from < NUMBERS; from += span) {
      if (!Arrays.equals(seen, from, from + span, NONE_SEEN, 0, span)) {
        size = CompactLayout.findWide(seen, from, from + span, palette, size);
        System.arraycopy(NONE_SEEN, 0, seen, from, span);
      }
    }
    for (int i = 0; i < size; i++) {
      rankOf[palette[i]] = (char) i;
    }
    return size;
  }

  /** The row above predicts a smooth image well, and only adds its own noise to a rough one. */
  private int betterAxes(byte[] pixels, int width, int height) {
    long bitsSaved = 0;
    for (int row = 1; row < height; row += SAMPLE_EVERY_ROWS) {
      bitsSaved += bitsSavedByAbove(pixels, row * width, width, rankOf);
    }
    return bitsSaved > 0 ? BOTH_WAYS : ALONG_ROWS;
  }

  private static int bitsSavedByAbove(byte[] pixels, int start, int width, char[] ranks) {
    int saved = 0;
    int left = rankAt(pixels, start, ranks);
    int aboveLeft = rankAt(pixels, start - width, ranks);
    for (int i = start + 1; i < start + width; i++) {
      int rank = rankAt(pixels, i, ranks);
      int above = rankAt(pixels, i - width, ranks);
      saved +=
          Integer.numberOfLeadingZeros(Math.abs(rank - left - above + aboveLeft))
              - Integer.numberOfLeadingZeros(Math.abs(rank - left));
      left = rank;
      aboveLeft = above;
    }
    return saved;
  }

  private void putPalette(int size) {
    for (int i = 0; i < size; i++) {
      int step = palette[i] - (i == 0 ? 0 : palette[i - 1]);
      out[HEADER_BYTES + i] = (byte) narrow(step);
      if (out[HEADER_BYTES + i] == WIDE) {
        putWide(step);
      }
    }
  }

  private static void putRanks(byte[] pixels, char[] ranks, byte[] into, int first) {
    for (int i = 0; i < pixels.length / Short.BYTES; i++) {
      into[first + i] = (byte) rankAt(pixels, i, ranks);
    }
  }

  // Each step has a loop of its own, so that Java 17 unrolls or vectorises it.
  private void putDifferences(byte[] pixels, int width, int axes, int first) {
    // Holds the steps one row late, so that above[i] lies over steps[i]; zeros if they are unused.
    above = above.length < width + BLOCK ? new int[width + BLOCK] : above;
    Arrays.fill(above, 0);
    CharBuffer all = ByteBuffer.wrap(pixels).order(LITTLE_ENDIAN).asCharBuffer();
    int rank = 0;
    for (int at = first; all.hasRemaining(); at += BLOCK) {
      int count = Math.min(BLOCK, all.remaining());
      all.get(numbers, 0, count);
      rank = step(numbers, count, rankOf, rank, steps);
      if (axes == BOTH_WAYS) {
        System.arraycopy(steps, 0, above, width, count);
      }
      subtract(steps, above, count, narrowed);
      toBytes(narrowed, count, block);
      System.arraycopy(block, 0, out, at, count);
      int wide = CompactLayout.findWide(block, 0, count, widePlaces, 0);
      for (int i = 0; i < wide; i++) {
        putWide(steps[widePlaces[i]] - above[widePlaces[i]]);
      }
      System.arraycopy(above, count, above, 0, width);
    }
  }

  /** Returns the last rank. */
  private static int step(char[] numbers, int count, char[] ranks, int before, int[] steps) {
    int left = before;
    for (int i = 0; i < count; i++) {
      int rank = ranks[numbers[i]];
      steps[i] = rank - left;
      left = rank;
    }
    return left;
  }

  private static void subtract(int[] steps, int[] above, int count, int[] narrowed) {
    for (int i = 0; i < count; i++) {
      narrowed[i] = narrow(steps[i] - above[i]);
    }
  }

  private static void toBytes(int[] narrowed, int count, byte[] bytes) {
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) narrowed[i];
    }
  }

  /** In 16 bits, a difference from -127 to 127 as it is; else 128, whose byte is the mark. */
  private static int narrow(int difference) {
    int beyond = ((difference + Byte.MAX_VALUE) & 0xFFFF) - 0xFF;
    return -WIDE + (beyond & (beyond >> 31));
  }

  private void putWide(int difference) {
    CHARS.set(out, wideEnd, (char) difference);
    wideEnd += Short.BYTES;
  }

  private static int rankAt(byte[] pixels, int index, char[] ranks) {
    return ranks[(char) CHARS.get(pixels, index * Short.BYTES)];
  }
}

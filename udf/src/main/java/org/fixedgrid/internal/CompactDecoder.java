package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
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
import org.fixedgrid.geometry.Window;

/** Turns the bytes of {@link CompactLayout} back into 16-bit pixels. For one thread. */
public final class CompactDecoder {
  private byte[] pixels = new byte[0];
  private Block block = new Block(0);
  private int nextWide;

  /**
   * The pixels, in the form of {@link Raster#data}. The next call may use the array again.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or are of another window's shape
   */
  public byte[] decode(byte[] in, int offset, int length, Window window) {
    if (length < HEADER_BYTES
        || (int) INTS.get(in, offset + CompactLayout.CHECKSUM)
            != CompactLayout.checksum(in, offset, length)) {
      throw damaged("its bytes do not match their checksum");
    }
    int size = (int) INTS.get(in, offset + CompactLayout.PALETTE_SIZE);
    int axes = (int) INTS.get(in, offset + CompactLayout.AXES);
    if (size < 0 || size > NUMBERS || axes < RANKS || axes > BOTH_WAYS) {
      throw damaged("its header is impossible");
    }
    if ((int) INTS.get(in, offset + CompactLayout.WIDTH) != window.width()
        || window.pixels() > length - HEADER_BYTES - size) {
      throw misshapen(window);
    }
    int count = (int) window.pixels();
    int bytes = Math.multiplyExact(count, Short.BYTES);
    int first = offset + HEADER_BYTES + size;
    pixels = pixels.length == bytes ? pixels : new byte[bytes];
    nextWide = first + count;
    try {
      char[] palette = palette(in, first - size, size);
      if (axes == RANKS) {
        takeRanks(in, first, palette, pixels);
      } else {
        takeDifferences(in, first, palette, axes == BOTH_WAYS ? window.width() : BLOCK, axes);
      }
    } catch (IndexOutOfBoundsException e) {
      // The JVM checks every index anyway, so the loops do not check them again.
      throw misshapen(window);
    }
    if (nextWide != offset + length) {
      throw misshapen(window);
    }
    return pixels;
  }

  private char[] palette(byte[] in, int at, int size) {
    char[] palette = new char[size];
    int number = 0;
    for (int i = 0; i < size; i++) {
      number += in[at + i] == WIDE ? takeWide(in) : in[at + i];
      palette[i] = (char) number;
    }
    return palette;
  }

  private static void takeRanks(byte[] in, int first, char[] palette, byte[] pixels) {
    for (int i = 0; i < pixels.length / Short.BYTES; i++) {
      CHARS.set(pixels, i * Short.BYTES, palette[in[first + i]]);
    }
  }

  // Each loop is small: inlined, one over more arrays ran out of registers and took twice as long.
  private void takeDifferences(byte[] in, int first, char[] palette, int length, int axes) {
    block = block.numbers.length < length ? new Block(Math.max(BLOCK, length)) : block;
    char[] steps = block.steps;
    CharBuffer all = ByteBuffer.wrap(pixels).order(LITTLE_ENDIAN).asCharBuffer();
    int rank = 0;
    for (int at = first; all.hasRemaining(); at += length) {
      int count = Math.min(length, all.remaining());
      System.arraycopy(in, at, block.bytes, 0, count);
      widen(block.bytes, (count + 3) / 4, block.widened);
      block.asChars.get(0, block.numbers, 0, count);
      int keptOfAbove = axes == BOTH_WAYS && at > first ? -1 : 0;
      add(block.numbers, count, keptOfAbove, steps);
      int wide = CompactLayout.findWide(block.bytes, 0, count, block.widePlaces, 0);
      for (int i = 0; i < wide; i++) {
        int place = block.widePlaces[i];
        steps[place] = (char) (steps[place] - WIDE + takeWide(in));
      }
      rank = lookUp(steps, count, rank, palette, block.numbers);
      all.put(block.numbers, 0, count);
    }
  }

  /** Java 17 vectorises no widening, so it is done four bytes at a time in a long. */
  private static void widen(byte[] bytes, int fours, byte[] widened) {
    for (int j = 0; j < fours; j++) {
      long four = Integer.toUnsignedLong((int) INTS.get(bytes, j * Integer.BYTES));
      four = (four | (four << Short.SIZE)) & 0x0000FFFF0000FFFFL;
      CompactLayout.LONGS.set(
          widened, j * Long.BYTES, (four | (four << Byte.SIZE)) & 0x00FF00FF00FF00FFL);
    }
  }

  private static void add(char[] unsigned, int count, int kept, char[] steps) {
    for (int i = 0; i < count; i++) {
      steps[i] = (char) ((steps[i] & kept) + (unsigned[i] ^ 0x80) - 0x80);
    }
  }

  /** Returns the last rank. */
  private static int lookUp(char[] steps, int count, int before, char[] palette, char[] numbers) {
    int rank = before;
    for (int i = 0; i < count; i++) {
      rank += steps[i];
      numbers[i] = palette[(char) rank];
    }
    return rank;
  }

  private int takeWide(byte[] in) {
    int difference = (char) CHARS.get(in, nextWide);
    nextWide += Short.BYTES;
    return difference;
  }

  private static IllegalArgumentException misshapen(Window window) {
    return damaged(
        "its bytes are not those of " + window.height() + " x " + window.width() + " pixels");
  }

  private static IllegalArgumentException damaged(String cause) {
    return new IllegalArgumentException("A compact raster is damaged: " + cause);
  }

  /** Room for a row or a block. */
  private static final class Block {
    final byte[] bytes;
    final byte[] widened;
    final CharBuffer asChars;
    final char[] steps;
    final char[] numbers;
    final int[] widePlaces;

    Block(int length) {
      bytes = new byte[CompactLayout.padded(length)];
      widened = new byte[bytes.length * Short.BYTES];
      asChars = ByteBuffer.wrap(widened).order(LITTLE_ENDIAN).asCharBuffer();
      steps = new char[length];
      numbers = new char[length];
      widePlaces = new int[length];
    }
  }
}

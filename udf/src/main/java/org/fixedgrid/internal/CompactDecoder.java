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
import java.nio.IntBuffer;
import java.util.Arrays;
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

  private void takeDifferences(byte[] in, int first, char[] palette, int length, int axes) {
    block = block.numbers.length < length ? new Block(Math.max(BLOCK, length)) : block;
    int[][] steps = block.steps;
    CharBuffer all = ByteBuffer.wrap(pixels).order(LITTLE_ENDIAN).asCharBuffer();
    int rank = 0;
    for (int at = first; all.hasRemaining(); at += length) {
      int count = Math.min(length, all.remaining());
      int fours = (count + 3) / 4;
      System.arraycopy(in, at, block.bytes, 0, count);
      Arrays.fill(block.bytes, count, 4 * fours, (byte) 0);
      block.asInts.get(0, block.ints, 0, fours);
      int keptOfAbove = axes == BOTH_WAYS && at > first ? -1 : 0;
      addBytes(block.ints, fours, keptOfAbove, steps[0], steps[1], steps[2], steps[3]);
      int wide = CompactLayout.findWide(block.bytes, 0, count, block.widePlaces, 0);
      for (int i = 0; i < wide; i++) {
        int place = block.widePlaces[i];
        steps[place & 3][place >> 2] += takeWide(in) - WIDE;
      }
      rank = lookUp(steps, fours, rank, palette, block.numbers);
      all.put(block.numbers, 0, count);
    }
  }

  private static void addBytes(
      int[] ints, int fours, int kept, int[] a, int[] b, int[] c, int[] d) {
    for (int j = 0; j < fours; j++) {
      int four = ints[j];
      a[j] = (a[j] & kept) + (four << 24 >> 24);
      b[j] = (b[j] & kept) + (four << 16 >> 24);
      c[j] = (c[j] & kept) + (four << 8 >> 24);
      d[j] = (d[j] & kept) + (four >> 24);
    }
  }

  /** Returns the last rank. */
  private static int lookUp(int[][] steps, int fours, int before, char[] palette, char[] numbers) {
    int[] a = steps[0];
    int[] b = steps[1];
    int[] c = steps[2];
    int[] d = steps[3];
    int rank = before;
    for (int j = 0; j < fours; j++) {
      rank += a[j];
      numbers[4 * j] = palette[(char) rank];
      rank += b[j];
      numbers[4 * j + 1] = palette[(char) rank];
      rank += c[j];
      numbers[4 * j + 2] = palette[(char) rank];
      rank += d[j];
      numbers[4 * j + 3] = palette[(char) rank];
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

  /**
   * Room for a row or a block. Java 17 vectorises no widening of bytes, so they are read four to an
   * int, and each of the four has its own array of steps from the pixel before.
   */
  private static final class Block {
    final byte[] bytes;
    final IntBuffer asInts;
    final int[] ints;
    final int[][] steps;
    final int[] widePlaces;
    final char[] numbers;

    Block(int length) {
      bytes = new byte[CompactLayout.padded(length)];
      asInts = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asIntBuffer();
      ints = new int[bytes.length / 4];
      steps = new int[4][ints.length];
      widePlaces = new int[bytes.length];
      numbers = new char[bytes.length];
    }
  }
}

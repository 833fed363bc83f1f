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
import org.fixedgrid.geometry.Window;

/** Turns the bytes of {@link CompactLayout} back into 16-bit pixels. */
public final class CompactDecoder {
  private final byte[] in;
  private final byte[] pixels;
  private int nextWide;

  private CompactDecoder(byte[] in, byte[] pixels, int firstWide) {
    this.in = in;
    this.pixels = pixels;
    this.nextWide = firstWide;
  }

  /**
   * The pixels, in the form of {@link Raster#data}.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or are of another window's shape
   */
  public static byte[] decode(byte[] compact, Window window) {
    return decode(ByteBuffer.wrap(compact), window, new byte[0]);
  }

  /** The same, but fills and returns an earlier result if that has the right size. */
  public static byte[] decode(ByteBuffer compact, Window window, byte[] reusable) {
    byte[] in = compact.array();
    int offset = compact.arrayOffset() + compact.position();
    int length = compact.remaining();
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
    CompactDecoder decoder =
        new CompactDecoder(
            in, reusable.length == bytes ? reusable : new byte[bytes], first + count);
    try {
      decoder.rows(decoder.palette(first - size, size), axes, first, window.width());
    } catch (IndexOutOfBoundsException e) {
      // The JVM checks every index anyway, so the loops do not check them again.
      throw misshapen(window);
    }
    if (decoder.nextWide != offset + length) {
      throw misshapen(window);
    }
    return decoder.pixels;
  }

  private char[] palette(int at, int size) {
    char[] palette = new char[size];
    int number = 0;
    for (int i = 0; i < size; i++) {
      number += take(in, at + i);
      palette[i] = (char) number;
    }
    return palette;
  }

  private void rows(char[] palette, int axes, int first, int width) {
    int[] stepsAbove = new int[width];
    for (int start = 0; start < pixels.length / Short.BYTES; start += width) {
      switch (axes) {
        case RANKS -> takeRanks(palette, first + start, start, width);
        case ALONG_ROWS -> takeSteps(palette, first + start, start, width);
        default -> takeStepChanges(palette, first + start, start, stepsAbove);
      }
    }
  }

  private void takeRanks(char[] palette, int at, int start, int width) {
    byte[] bytes = in;
    byte[] out = pixels;
    for (int i = 0; i < width; i++) {
      CHARS.set(out, (start + i) * Short.BYTES, palette[(char) take(bytes, at + i)]);
    }
  }

  private void takeSteps(char[] palette, int at, int start, int width) {
    byte[] bytes = in;
    byte[] out = pixels;
    int rank = 0;
    for (int i = 0; i < width; i++) {
      rank += take(bytes, at + i);
      CHARS.set(out, (start + i) * Short.BYTES, palette[(char) rank]);
    }
  }

  private void takeStepChanges(char[] palette, int at, int start, int[] stepsAbove) {
    byte[] bytes = in;
    byte[] out = pixels;
    int rank = 0;
    for (int i = 0; i < stepsAbove.length; i++) {
      int step = stepsAbove[i] + take(bytes, at + i);
      stepsAbove[i] = step;
      rank += step;
      CHARS.set(out, (start + i) * Short.BYTES, palette[(char) rank]);
    }
  }

  /** Only its low 16 bits count. */
  private int take(byte[] bytes, int at) {
    int difference = bytes[at];
    if (difference == WIDE) {
      difference = (char) CHARS.get(bytes, nextWide);
      nextWide += Short.BYTES;
    }
    return difference;
  }

  private static IllegalArgumentException misshapen(Window window) {
    return damaged(
        "its bytes are not those of " + window.height() + " x " + window.width() + " pixels");
  }

  private static IllegalArgumentException damaged(String cause) {
    return new IllegalArgumentException("A compact raster is damaged: " + cause);
  }
}

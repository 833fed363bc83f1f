package org.fixedgrid.read.codec.wavelet;

import java.util.Arrays;
import java.util.Locale;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.PackedBits;

/** One coded image: markers, and between them the intervals of blocks that tile it. */
public final class WaveletImage {
  /** The two bytes that a coded image starts with. */
  public static final int START = 0xFF01;

  private static final int DATA = 0xFF02;
  private static final int END = 0xFF03;
  private static final int FIRST_RESTART = 0xFFE0;
  private static final int RESTART_MARKERS = 16;
  private static final int MARKER_BYTES = 2;
  // Three times an HRV segment, the largest that is sent.
  private static final int MAX_PIXELS = 8 << 20;

  private final byte[] coded;
  private final int largestCount;
  private final WaveletParameters parameters;
  private final short[][] rows;
  private int position;

  private WaveletImage(byte[] coded, int bitsPerPixel, int lines, int cols) {
    this.coded = coded;
    largestCount = (1 << bitsPerPixel) - 1;
    expect(START);
    long bits = (take(Integer.BYTES) << Integer.SIZE) | take(Integer.BYTES);
    parameters = WaveletParameters.of(bits, lines, cols);
    expect(DATA);
    rows = new short[lines][cols];
  }

  /**
   * The counts, in the file's order of rows and columns.
   *
   * @throws BadInputException if any part is damaged: errors show too late to save the rest
   */
  public static short[][] decode(byte[] coded, int bitsPerPixel, int lines, int cols) {
    checkSize(lines, cols);
    WaveletImage image = new WaveletImage(coded, bitsPerPixel, lines, cols);
    image.decodeIntervals();
    return image.rows;
  }

  public static void checkSize(int lines, int cols) {
    if ((long) lines * cols > MAX_PIXELS) {
      throw new BadInputException(
          "The header claims a wavelet image of over " + MAX_PIXELS + " pixels, the limit");
    }
  }

  static BadInputException damaged(String detail) {
    return new BadInputException(
        "The segment's wavelet data are damaged: " + detail + "; fetch it again");
  }

  private void decodeIntervals() {
    int blockCols = parameters.blockCols();
    int blockLines = parameters.blockLines();
    int across = (rows[0].length + blockCols - 1) / blockCols;
    int blocks = across * ((rows.length + blockLines - 1) / blockLines);
    int interval = parameters.intervalBlocks() > 0 ? parameters.intervalBlocks() : blocks + 1;
    InverseSpTransform transform = new InverseSpTransform(parameters);
    int[] block = new int[blockCols * blockLines];
    for (int first = 0; first < blocks; first += interval) {
      RangeDecoder coder = new RangeDecoder(unstuffed());
      SubbandDecoder subbands = new SubbandDecoder(parameters, coder);
      for (int index = first; index < Math.min(blocks, first + interval); index++) {
        if (subbands.next(block)) {
          transform.apply(block);
          place(block, index / across * blockLines, index % across * blockCols);
        }
      }
      coder.checkFinished();
      if (first + interval <= blocks) {
        expect(FIRST_RESTART + first / interval % RESTART_MARKERS);
      }
    }
    expect(END);
  }

  private void place(int[] block, int top, int left) {
    int stride = parameters.blockCols();
    int height = Math.min(parameters.blockLines(), rows.length - top);
    int width = Math.min(stride, rows[0].length - left);
    int allBits = 0;
    for (int row = 0; row < height; row++) {
      short[] into = rows[top + row];
      for (int col = 0; col < width; col++) {
        int sample = block[row * stride + col];
        allBits |= sample;
        into[left + col] = (short) Math.max(0, Math.min(largestCount, sample));
      }
    }
    // A wrong predictor among the parameters leaves the coded data sound, and shows only here.
    if (parameters.loss() == 0 && ((allBits & ~largestCount) != 0 || !repeats(block, height))) {
      throw damaged("they give counts that no encoder was given");
    }
  }

  /** Whether the rows below the image repeat its last, as the encoder makes them. */
  private boolean repeats(int[] block, int height) {
    int stride = parameters.blockCols();
    int last = (height - 1) * stride;
    return Arrays.equals(block, last, block.length - stride, block, last + stride, block.length);
  }

  /** The data up to the next marker, in which FF 00 stands for FF. */
  private byte[] unstuffed() {
    int end = position;
    int stuffed = 0;
    for (; end + 1 < coded.length; end++) {
      if (coded[end] == -1) {
        if (coded[end + 1] != 0) {
          break;
        }
        stuffed++;
      }
    }
    byte[] data = new byte[end - position - stuffed];
    for (int index = 0; index < data.length; index++) {
      data[index] = coded[position];
      position += data[index] == -1 ? 2 : 1;
    }
    return data;
  }

  private void expect(int marker) {
    if (take(MARKER_BYTES) != marker) {
      throw damaged(String.format(Locale.ROOT, "the marker %04X is not in its place", marker));
    }
  }

  private long take(int bytes) {
    long number = PackedBits.get(coded, (long) position * Byte.SIZE, bytes * Byte.SIZE);
    position += bytes;
    if (position > coded.length) {
      throw damaged("they end too soon");
    }
    return number;
  }
}

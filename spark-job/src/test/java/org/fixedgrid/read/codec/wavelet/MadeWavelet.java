package org.fixedgrid.read.codec.wavelet;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A plain encoder for synthetic streams. The real twins prove what it shares with the decoder. */
public record MadeWavelet(int stages, int predictor, int mode, int interval, int loss) {
  /** As most real segments are coded. */
  public static final MadeWavelet USUAL = new MadeWavelet(4, 2, 2, 0, 0);

  private static final int[] PLANES = {0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4};
  private static final int[] LAST = {0, 0, 0, 2, 3, 0, 2, 3, 5, 6, 0, 2, 3, 5, 6, 9};

  public byte[] encode(int lines, int cols, IntBinaryOperator counts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int settings = (stages - 3) << 26 | predictor << 24 | mode << 22 | interval << 6 | loss << 2;
    long parameters = 10L << 60 | (long) cols << 44 | (long) lines << 28 | settings;
    ByteBuffer start = ByteBuffer.allocate(12).putShort((short) 0xFF01).putLong(parameters);
    out.writeBytes(start.putShort((short) 0xFF02).array());
    int unit = 1 << stages;
    int width = mode == 3 ? (cols + unit - 1) / unit * unit : 16 << mode;
    int height = mode == 3 ? (lines + unit - 1) / unit * unit : 16 << mode;
    Interval coder = new Interval();
    int blocks = 0;
    for (int top = 0; top < lines; top += height) {
      for (int left = 0; left < cols; left += width) {
        int[][] block = new int[height][width];
        for (int row = 0; row < height; row++) {
          for (int col = 0; col < width; col++) {
            block[row][col] =
                counts.applyAsInt(Math.min(top + row, lines - 1), Math.min(left + col, cols - 1));
          }
        }
        transform(block);
        code(block, coder);
        blocks++;
        if (mode != 3 && interval > 0 && blocks % interval == 0) {
          coder.flush(out);
          out.writeBytes(new byte[] {-1, (byte) (0xE0 + (blocks / interval - 1) % 16)});
          coder = new Interval();
        }
      }
    }
    coder.flush(out);
    out.writeBytes(new byte[] {-1, 3});
    return out.toByteArray();
  }

  private void transform(int[][] block) {
    for (int stage = 0; stage < stages; stage++) {
      int height = block.length >> stage;
      int width = block[0].length >> stage;
      for (int row = 0; row < height; row++) {
        System.arraycopy(forward(Arrays.copyOf(block[row], width)), 0, block[row], 0, width);
      }
      for (int col = 0; col < width; col++) {
        int at = col;
        int[] column = forward(IntStream.range(0, height).map(row -> block[row][at]).toArray());
        for (int row = 0; row < height; row++) {
          block[row][col] = column[row];
        }
      }
    }
  }

  private int[] forward(int[] samples) {
    int pairs = samples.length / 2;
    int[] out = new int[samples.length];
    IntUnaryOperator step = i -> out[i - 1] - out[i];
    IntUnaryOperator difference = i -> samples[2 * i] - samples[2 * i + 1];
    for (int i = 0; i < pairs; i++) {
      out[i] = (samples[2 * i] + samples[2 * i + 1]) >> 1;
    }
    for (int i = 0; i < pairs; i++) {
      out[pairs + i] = difference.applyAsInt(i) - prediction(i, pairs, step, difference);
    }
    return out;
  }

  private int prediction(int i, int pairs, IntUnaryOperator step, IntUnaryOperator difference) {
    if (predictor == 0 || pairs == 1) {
      return 0;
    }
    if (i == 0 || i == pairs - 1) {
      return Math.floorDiv(step.applyAsInt(Math.max(1, i)) + 2, 4);
    }
    int here = step.applyAsInt(i);
    int next = step.applyAsInt(i + 1);
    int after = difference.applyAsInt(i + 1);
    if (predictor == 1) {
      return Math.floorDiv(here + next + 2, 4);
    }
    return predictor == 2 || i == 1
        ? Math.floorDiv(2 * here + 3 * next - 2 * after + 4, 8)
        : Math.floorDiv(-step.applyAsInt(i - 1) + 4 * here + 8 * next - 6 * after + 8, 16);
  }

  private void code(int[][] block, Interval coder) {
    int blockBits = bits(Arrays.stream(block).flatMapToInt(Arrays::stream).toArray());
    coder.uniform(5, blockBits);
    if (blockBits == 0) {
      return;
    }
    int[] low = subband(block, stages, 0);
    int lowBits = bits(low);
    coder.uniform(bits(blockBits), lowBits);
    if (lowBits > 0) {
      int[] steps = new int[low.length];
      Arrays.setAll(steps, i -> low[i] - (i == 0 ? 1 << (lowBits - 1) : low[i - 1]));
      coder.values(lowBits + 1, steps);
    }
    for (int stage = stages; stage >= 1; stage--) {
      for (int detail = 1; detail <= 3; detail++) {
        int[] values = subband(block, stage, detail);
        int planes = PLANES[loss] - stage + detail / 3;
        int lost = Math.max(0, 3 * stage - detail <= LAST[loss] ? planes : planes - 1);
        coder.uniform(bits(blockBits), bits(values));
        if (bits(values) > lost) {
          coder.values(
              bits(values) - lost, Arrays.stream(values).map(v -> v / (1 << lost)).toArray());
        }
      }
    }
  }

  private static int[] subband(int[][] block, int stage, int detail) {
    int height = block.length >> stage;
    int width = block[0].length >> stage;
    int[] values = new int[height * width];
    for (int i = 0; i < values.length; i++) {
      int col = i / width % 2 == 0 ? i % width : width - 1 - i % width;
      values[i] = block[detail / 2 * height + i / width][detail % 2 * width + col];
    }
    return values;
  }

  private static int bits(int... values) {
    int any = 0;
    for (int value : values) {
      any |= Math.abs(value);
    }
    return Integer.SIZE - Integer.numberOfLeadingZeros(any);
  }

  /** The code is the low end of the range, as a number of ever more bits. */
  private static final class Interval {
    private final BitSet code = new BitSet();
    private final Map<Integer, RankedSymbols> tables = new HashMap<>();
    private long range = 1L << 31;
    private int length = 31;

    void uniform(int bits, int number) {
      narrow(number * (range >> bits), range >> bits);
    }

    void values(int mostBits, int[] values) {
      int context = mostBits;
      for (int value : values) {
        int size = bits(value);
        symbol(
            tables.computeIfAbsent(mostBits, RankedSymbols::new),
            RankedSymbols.table(context),
            size);
        if (size > 0) {
          uniform(size, value > 0 ? value : value + (1 << size) - 1);
        }
        context = (context + size) / 2;
      }
    }

    private void symbol(RankedSymbols sizes, int table, int symbol) {
      int place = table + 1;
      int below = sizes.total(table) - sizes.frequency(place);
      while (sizes.symbol(place) != symbol) {
        below -= sizes.frequency(++place);
      }
      long step = range / sizes.total(table);
      narrow(
          step * below, place == table + 1 ? range - step * below : step * sizes.frequency(place));
      sizes.count(table, place);
    }

    private void narrow(long rise, long newRange) {
      long carry = rise;
      for (int bit = length - 1; carry != 0; bit--, carry >>= 1) {
        carry += code.get(bit) ? 1 : 0;
        code.set(bit, (carry & 1) == 1);
      }
      for (range = newRange; range <= 1 << 29; range *= 2) {
        length++;
      }
    }

    void flush(ByteArrayOutputStream out) {
      code.set(length, length + 7);
      for (int at = 0; range < 1L << 31 && at < length; at += 8) {
        int octet = 0;
        for (int bit = at; bit < at + 8; bit++) {
          octet = 2 * octet + (code.get(bit) ? 1 : 0);
        }
        out.writeBytes(octet == 0xFF ? new byte[] {-1, 0} : new byte[] {(byte) octet});
      }
    }
  }
}

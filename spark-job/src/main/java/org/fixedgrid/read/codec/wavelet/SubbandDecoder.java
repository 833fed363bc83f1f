package org.fixedgrid.read.codec.wavelet;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The coefficients of an interval's blocks, whose tables adapt from one block to the next. */
final class SubbandDecoder {
  private static final int MAX_MAGNITUDE_BITS = 29;

  private final WaveletParameters parameters;
  private final RangeDecoder coder;
  // By the greatest size in a subband.
  private final Map<Integer, RankedSymbols> tables = new HashMap<>();

  SubbandDecoder(WaveletParameters parameters, RangeDecoder coder) {
    this.parameters = parameters;
    this.coder = coder;
  }

  /** Overwrites a block, row by row, with the next one's coefficients; false if all are zero. */
  boolean next(int[] block) {
    Arrays.fill(block, 0);
    int blockBits = magnitudeBits(5, MAX_MAGNITUDE_BITS);
    if (blockBits == 0) {
      return false;
    }
    int fieldBits = Integer.SIZE - Integer.numberOfLeadingZeros(blockBits);
    lowBand(block, magnitudeBits(fieldBits, blockBits));
    for (int stage = parameters.stages(); stage >= 1; stage--) {
      for (int detail = 1; detail <= 3; detail++) {
        detailBand(block, stage, detail, magnitudeBits(fieldBits, blockBits));
      }
    }
    return true;
  }

  private int magnitudeBits(int fieldBits, int most) {
    int bits = coder.uniform(fieldBits);
    coder.checkWithinData();
    if (bits > most) {
      throw WaveletImage.damaged("a magnitude is out of range");
    }
    return bits;
  }

  /** Each coefficient is coded as its difference from the one before. */
  private void lowBand(int[] block, int bits) {
    if (bits > 0) {
      int[] previous = {1 << (bits - 1)};
      values(block, 0, parameters.stages(), bits + 1);
      map(block, 0, parameters.stages(), difference -> previous[0] += difference);
    }
  }

  /** Details 1, 2 and 3 lie right of, below and diagonally from their stage's low band. */
  private void detailBand(int[] block, int stage, int detail, int bits) {
    int lost = parameters.lostBits(stage, detail);
    if (bits <= lost) {
      return;
    }
    int left = (detail & 1) * (parameters.blockCols() >> stage);
    int top = (detail >> 1) * (parameters.blockLines() >> stage);
    int origin = top * parameters.blockCols() + left;
    values(block, origin, stage, bits - lost);
    if (lost > 0) {
      int middle = (1 << (lost - 1)) - 1;
      map(block, origin, stage, value -> (value << lost) + Integer.signum(value) * middle);
    }
  }

  /** Even rows run left to right, and odd ones back. */
  private void values(int[] block, int origin, int stage, int mostBits) {
    RankedSymbols sizes = tables.computeIfAbsent(mostBits, RankedSymbols::new);
    int width = parameters.blockCols() >> stage;
    int context = mostBits;
    for (int row = 0; row < parameters.blockLines() >> stage; row++) {
      int first = origin + row * parameters.blockCols() + (row & 1) * (width - 1);
      context = coder.values(sizes, context, block, first, 1 - 2 * (row & 1), width);
    }
  }

  /** Changes a subband's values in the order in which they were coded. */
  private void map(int[] block, int origin, int stage, IntUnaryOperator change) {
    int width = parameters.blockCols() >> stage;
    for (int row = 0; row < parameters.blockLines() >> stage; row++) {
      for (int index = 0; index < width; index++) {
        int at = origin + row * parameters.blockCols() + (row % 2 == 0 ? index : width - 1 - index);
        block[at] = change.applyAsInt(block[at]);
      }
    }
  }
}

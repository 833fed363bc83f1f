package org.fixedgrid.read.codec.wavelet;

/**
 * The eight bytes that say how an image is coded.
 *
 * @param predictor 0 for none, then Said and Pearlman's A, B and C
 * @param intervalBlocks blocks from one restart to the next; 0 if there is none
 * @param loss 0 if lossless
 */
record WaveletParameters(
    int stages, int predictor, int blockCols, int blockLines, int intervalBlocks, int loss) {
  private static final int WHOLE_IMAGE = 3;

  // By the loss parameter: the bit planes that are dropped, and the last subband that loses all.
  private static final int[] LOST_PLANES = {0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4};
  private static final int[] LAST_LOSING = {0, 0, 0, 2, 3, 0, 2, 3, 5, 6, 0, 2, 3, 5, 6, 9};

  /** The depth in the first four bits is not read: real segments misstate it. */
  static WaveletParameters of(long bits, int lines, int cols) {
    if (field(bits, 4, 16) != cols || field(bits, 20, 16) != lines) {
      throw WaveletImage.damaged("they are not of " + lines + " x " + cols + " pixels");
    }
    int stages = field(bits, 36, 2) + 3;
    int predictor = field(bits, 38, 2);
    int mode = field(bits, 40, 2);
    int loss = field(bits, 58, 4);
    int unit = 1 << stages;
    if (mode == WHOLE_IMAGE) {
      return new WaveletParameters(
          stages, predictor, (cols + unit - 1) & -unit, (lines + unit - 1) & -unit, 0, loss);
    }
    int side = 16 << mode;
    if (side < unit) {
      throw WaveletImage.damaged("blocks of " + side + " cannot have " + stages + " stages");
    }
    return new WaveletParameters(stages, predictor, side, side, field(bits, 42, 16), loss);
  }

  private static int field(long bits, int first, int length) {
    return (int) (bits << first >>> (Long.SIZE - length));
  }

  /** The low bits that the magnitudes have lost in one of a stage's detail bands, 1 to 3. */
  int lostBits(int stage, int detail) {
    int weight = detail == 3 ? stage - 1 : stage;
    int spared = 3 * stage - detail <= LAST_LOSING[loss] ? 0 : 1;
    return Math.max(0, LOST_PLANES[loss] - weight - spared);
  }
}

package org.fixedgrid.read.codec.wavelet;

/**
 * Undoes the S+P transform of Said and Pearlman, "An image multiresolution representation for
 * lossless and lossy compression", doi:10.1109/83.535842.
 */
final class InverseSpTransform {
  // For each predictor, in sixteenths: the weights of the three steps between the means around a
  // pair, and that of the next pair's difference.
  private static final int[][] WEIGHTS = {
    {0, 0, 0, 0}, {0, 4, 4, 0}, {0, 4, 6, -4}, {-1, 4, 8, -6}
  };
  private static final int PREDICTOR_B = 2;

  private final WaveletParameters parameters;
  private final int[] spare;

  InverseSpTransform(WaveletParameters parameters) {
    this.parameters = parameters;
    spare = new int[parameters.blockCols() * parameters.blockLines()];
  }

  /** Turns a block's coefficients into its samples. */
  void apply(int[] block) {
    int stride = parameters.blockCols();
    for (int stage = parameters.stages(); stage >= 1; stage--) {
      int colPairs = stride >> stage;
      int rowPairs = parameters.blockLines() >> stage;
      for (int col = 0; col < 2 * colPairs; col++) {
        line(block, spare, col, stride, rowPairs);
      }
      for (int row = 0; row < 2 * rowPairs; row++) {
        line(spare, block, row * stride, 1, colPairs);
      }
    }
  }

  /** From a row or column of means and then residuals, to pairs of samples, last pair first. */
  private void line(int[] from, int[] to, int first, int step, int pairs) {
    int residuals = pairs * step;
    int at = first + residuals - step;
    int mean = from[at];
    int before = pairs > 1 ? from[at - step] - mean : 0;
    int difference = from[at + residuals] + atAnEnd(before);
    put(to, 2 * at - first, step, mean, difference);
    if (pairs == 1) {
      return;
    }
    int[] weights = WEIGHTS[parameters.predictor()];
    int ofEarlier = weights[0];
    int ofBefore = weights[1];
    int ofAfter = weights[2];
    int ofNext = weights[3];
    for (int pair = pairs - 2; pair > 1; pair--) {
      at -= step;
      mean += before;
      int after = before;
      before = from[at - step] - mean;
      int earlier = from[at - 2 * step] - mean - before;
      int sum = ofEarlier * earlier + ofBefore * before + ofAfter * after + ofNext * difference;
      difference = from[at + residuals] + ((sum + 8) >> 4);
      put(to, 2 * at - first, step, mean, difference);
    }
    int firstStep = from[first] - from[first + step];
    if (pairs > 2) {
      // C would need a mean before the first.
      weights = WEIGHTS[Math.min(parameters.predictor(), PREDICTOR_B)];
      int sum = weights[1] * firstStep + weights[2] * before + weights[3] * difference;
      difference = from[first + step + residuals] + ((sum + 8) >> 4);
      put(to, first + 2 * step, step, from[first + step], difference);
    }
    put(to, first, step, from[first], from[first + residuals] + atAnEnd(firstStep));
  }

  private int atAnEnd(int meanStep) {
    return parameters.predictor() == 0 ? 0 : (meanStep + 2) >> 2;
  }

  private static void put(int[] to, int at, int step, int mean, int difference) {
    int even = mean + ((difference + 1) >> 1);
    to[at] = even;
    to[at + step] = even - difference;
  }
}

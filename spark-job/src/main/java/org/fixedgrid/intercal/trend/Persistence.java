package org.fixedgrid.intercal.trend;

import java.util.function.IntPredicate;

/**
 * The error of an estimate from a series whose noise lasts from one sample to the next. A drift's
 * error is the usual one, from the effective number of samples. A step's error follows its own
 * weights and errs on the high side, because it decides whether the step is reported at all.
 */
final class Persistence {
  private Persistence() {}

  /** The variance of residuals, times their number over their effective number under AR(1). */
  static double widenedVariance(double[] residuals, int parameters) {
    int count = residuals.length;
    double squares = Vectors.dot(residuals, residuals);
    double lagged = 0;
    for (int i = 1; i < count; i++) {
      lagged += residuals[i] * residuals[i - 1];
    }
    // Each fitted parameter lowers the correlation of the residuals by about 1 / n.
    double persistence =
        squares > 0 ? Math.max(0, lagged / squares + (double) parameters / count) : 0;
    double effective = count * (1 - persistence) / (1 + persistence);
    return squares / (count - parameters) * count / Math.max(1, effective);
  }

  /**
   * Of a weighted sum of the samples, if the means of their errors over blocks are AR(1).
   *
   * @param weights sum to zero, which keeps the result finite even for a random walk
   * @param misfits the samples whose residuals are not to be taken for noise
   * @param parameters of the fit that left the residuals
   */
  static double variance(
      double[] residuals, double[] weights, int block, IntPredicate misfits, int parameters) {
    int count = (residuals.length + block - 1) / block;
    double[] errors = new double[count];
    double[] blockWeights = new double[count];
    boolean[] spoilt = new boolean[count];
    for (int i = 0; i < residuals.length; i++) {
      errors[i / block] += residuals[i] / block;
      blockWeights[i / block] += weights[i];
      spoilt[i / block] |= misfits.test(i);
    }
    int pairs = 0;
    double earlier = 0;
    double later = 0;
    double lagged = 0;
    for (int i = 1; i < count; i++) {
      if (!spoilt[i]) {
        pairs++;
        earlier += errors[i - 1] * errors[i - 1];
        later += errors[i] * errors[i];
        lagged += errors[i - 1] * errors[i];
      }
    }
    if (pairs < 2) {
      return Double.POSITIVE_INFINITY;
    }
    double seen = earlier > 0 ? Math.max(0, Math.min(1, lagged / earlier)) : 0;
    double innovations =
        Math.max(0, later - 2 * seen * lagged + seen * seen * earlier)
            / Math.max(1, pairs - parameters);
    // Each fitted parameter lowers the correlation that is seen by about (1 + r) / n. One standard
    // error more is allowed, as false alarms come from the series in which it is seen too low.
    double margin = (parameters + 2) * (1 + seen) / count + Math.sqrt((1 - seen * seen) / count);
    double persistence = Math.min(0.999, seen + margin);
    // Each innovation reaches all later samples; the first stands for the whole past.
    double reach = 0;
    double sum = 0;
    for (int i = count - 1; i >= 0; i--) {
      reach = blockWeights[i] + persistence * reach;
      sum += reach * reach / (i > 0 ? 1 : 1 - persistence * persistence);
    }
    return innovations * sum;
  }
}

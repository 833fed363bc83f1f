package org.fixedgrid.intercal.limb;

/**
 * One band less another, for some pixels, held within a range. Each loop is short and free of
 * branches, so that the compiler turns it into vector instructions.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BandDifferences(float[] kelvins, float[] takenK, float lowK, float highK) {
  static BandDifferences unbounded(float[] kelvins, float[] takenK) {
    return new BandDifferences(kelvins, takenK, Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);
  }

  /** Adds a quadratic in each, times a weight of its own. */
  void addQuadratic(float[] sums, float linear, float square, float[] weights) {
    for (int i = 0; i < sums.length; i++) {
      float held = Math.max(lowK, Math.min(highK, kelvins[i] - takenK[i]));
      sums[i] += held * (linear + square * held) * weights[i];
    }
  }

  /** Adds each times a coefficient, and times a factor and a weight of its own. */
  void addLinear(float[] sums, float coefficient, float[] factors, float[] weights) {
    for (int i = 0; i < sums.length; i++) {
      float held = Math.max(lowK, Math.min(highK, kelvins[i] - takenK[i]));
      sums[i] += coefficient * held * (factors[i] * weights[i]);
    }
  }
}

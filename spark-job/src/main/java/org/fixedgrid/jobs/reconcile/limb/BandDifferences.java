package org.fixedgrid.jobs.reconcile.limb;

/**
 * One band less another, for some pixels, held within a range. Each loop is short and free of
 * branches, so that the compiler turns it into vector instructions.
 */
final class BandDifferences {
  private final float[] heldK;

  BandDifferences(float[] differencesK) {
    heldK = differencesK;
  }

  BandDifferences(float[] kelvins, float[] taken, double lowK, double highK) {
    float[] held = new float[kelvins.length];
    float low = (float) lowK;
    float high = (float) highK;
    for (int i = 0; i < held.length; i++) {
      held[i] = Math.max(low, Math.min(high, kelvins[i] - taken[i]));
    }
    heldK = held;
  }

  /** A new array. */
  float[] quadratic(float linear, float square) {
    float[] held = heldK;
    float[] terms = new float[held.length];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = held[i] * (linear + square * held[i]);
    }
    return terms;
  }

  /** Adds each times a coefficient, and times a factor of its own. */
  void addTo(float[] sums, float coefficient, float[] factors) {
    float[] held = heldK;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += coefficient * held[i] * factors[i];
    }
  }
}

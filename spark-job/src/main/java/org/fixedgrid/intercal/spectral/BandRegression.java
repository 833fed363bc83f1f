package org.fixedgrid.intercal.spectral;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.pixels.Scratch;

/**
 * T' - T = intercept + c1 (T - 270 K) + Σ ck (Tk - T), over a satellite's other bands k. Each term,
 * and their sum, is held within the range that was sampled.
 *
 * @param terms the band's own first
 */
public record BandRegression(
    double interceptK, List<Term> terms, double lowK, double highK, FitSkill skill)
    implements Serializable {
  static final float PIVOT_K = 270;

  /** {@code lowK} and {@code highK} bound what the coefficient multiplies. */
  public record Term(String channel, double coefficient, double lowK, double highK)
      implements Serializable {}

  /**
   * T' - T for each pixel; NaN where a band has no value.
   *
   * @param kelvins by channel, which must include all of the terms'
   */
  float[] changesK(Function<String, float[]> kelvins, Scratch scratch) {
    float[] own = kelvins.apply(terms.get(0).channel);
    float[] changes = ownTerms(own, scratch.floats());
    for (Term term : terms.subList(1, terms.size())) {
      add(term, kelvins.apply(term.channel), own, changes);
    }
    hold(changes, (float) lowK, (float) highK);
    return changes;
  }

  private float[] ownTerms(float[] own, float[] sums) {
    float intercept = (float) interceptK;
    float coefficient = (float) terms.get(0).coefficient;
    float low = (float) terms.get(0).lowK;
    float high = (float) terms.get(0).highK;
    for (int i = 0; i < sums.length; i++) {
      sums[i] = intercept + coefficient * Math.max(low, Math.min(high, own[i] - PIVOT_K));
    }
    return sums;
  }

  private static void hold(float[] values, float low, float high) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(low, Math.min(high, values[i]));
    }
  }

  // One plain loop for each term, which the compiler turns into vector instructions.
  private static void add(Term term, float[] from, float[] taken, float[] sums) {
    float coefficient = (float) term.coefficient;
    float low = (float) term.lowK;
    float high = (float) term.highK;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += coefficient * Math.max(low, Math.min(high, from[i] - taken[i]));
    }
  }
}

package org.fixedgrid.read.screen;

import org.jspecify.annotations.Nullable;

/**
 * How a line differs from the one above it, on a sample of their columns. Sizes are geometric
 * means, as natural logarithms, so that the smooth parts of a scene weigh as much as its clouds.
 *
 * @param vote the share of the samples that rise by more than an offset that matters, less the
 *     share that fall
 * @param jumpVote the same, for a large offset
 * @param gap the size of the differences between the lines, apart from any offset, over that of
 *     those along them
 * @param roughening how much rougher this line is than the one above
 * @param spikes the share of the samples in which the line above juts out from both neighbours
 */
record Seam(
    float vote, float jumpVote, float gap, float roughening, float spikes, boolean isRepeated) {
  /** Where too few pixels have a value in both lines. */
  static final Seam UNKNOWN =
      new Seam(Float.NaN, Float.NaN, Float.NaN, Float.NaN, Float.NaN, false);

  private static final int SAMPLES = 256;
  private static final int LEAST_SAMPLES = 48;

  /** Samples so far apart share an offset, and little else. */
  private static final int LAG = 16;

  /** A float's bits are its logarithm to within 0.06, at this scale, for a fraction of the cost. */
  private static final double LOG_PER_BIT = Math.log(2) / (1 << 23);

  boolean isKnown() {
    return !Float.isNaN(vote);
  }

  /** {@code before} is the line above {@code upper}. */
  static Seam between(@Nullable Line before, Line upper, Line lower, Contrast contrast) {
    Line.Span cols = upper.inner.within(lower.inner);
    int step = Math.max(1, cols.width() / SAMPLES);
    float noise = contrast.noise();
    float offset = contrast.offset();
    int samples = 0;
    int votes = 0;
    int jumpVotes = 0;
    float[] rises = new float[LAG];
    int equal = 0;
    int textured = 0;
    int spikes = 0;
    long gap = 0;
    long roughening = 0;
    for (int col = cols.first() + 1; col < cols.end() - 1; col += step) {
      float above = upper.value(col);
      float here = lower.value(col);
      float stepAbove = upper.value(col + 1) - above;
      float stepHere = lower.value(col + 1) - here;
      float bendAbove = stepAbove - above + upper.value(col - 1);
      float bendHere = stepHere - here + lower.value(col - 1);
      if (Float.isNaN(bendAbove + bendHere)) {
        continue;
      }
      float rise = here - above;
      float change = rise - rises[samples % LAG];
      rises[samples++ % LAG] = rise;
      // The sign bits count without a branch, which would be mispredicted half the time.
      votes += isNegative(offset - rise) - isNegative(offset + rise);
      jumpVotes += isNegative(contrast.jump() - rise) - isNegative(contrast.jump() + rise);
      equal += 1 - isNegative(0 - Math.abs(rise));
      textured += isNegative(noise / 4 - Math.abs(bendHere));
      gap +=
          bits(Math.abs(change) + noise)
              - bits((Math.abs(stepAbove) + Math.abs(stepHere)) / 2 + noise);
      roughening += bits(Math.abs(bendHere) + 2 * noise) - bits(Math.abs(bendAbove) + 2 * noise);
      if (before != null && Math.abs(rise) > contrast.jump()) {
        spikes += Math.abs(rise) > 4 * Math.abs(here - before.value(col)) ? 1 : 0;
      }
    }
    return samples < LEAST_SAMPLES
        ? UNKNOWN
        : new Seam(
            (float) votes / samples,
            (float) jumpVotes / samples,
            (float) (gap * LOG_PER_BIT / samples),
            (float) (roughening * LOG_PER_BIT / samples),
            (float) spikes / samples,
            equal == samples && 8 * textured > samples);
  }

  private static int bits(float value) {
    return Float.floatToRawIntBits(value);
  }

  private static int isNegative(float value) {
    return Float.floatToRawIntBits(value) >>> 31;
  }
}

package org.fixedgrid.intercal.solar;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The reflectances of deep convective clouds, counted in bins of their logarithm. */
public final class CloudHistogram implements Serializable {
  private static final long serialVersionUID = 1;

  // From a reflectance of 0.02 to one of 2, in steps of 0.2%.
  private static final double FIRST = Math.log(0.02);
  private static final double STEP = 0.002;
  private static final int BINS = 2300;

  /** Of the smoothing, in bins. The clouds' own spread is twice that or more. */
  private static final int WIDTH = 10;

  private final long[] counts = new long[BINS];

  public void add(double reflectance) {
    double bin = (Math.log(reflectance) - FIRST) / STEP;
    if (bin >= 0 && bin < BINS) {
      counts[(int) bin]++;
    }
  }

  public CloudHistogram join(CloudHistogram other) {
    Arrays.setAll(counts, bin -> counts[bin] + other.counts[bin]);
    return this;
  }

  public long pixels() {
    return LongStream.of(counts).sum();
  }

  public double logOfMean() {
    return Math.log(
        IntStream.range(0, BINS).mapToDouble(bin -> counts[bin] * Math.exp(logAt(bin))).sum()
            / (double) pixels());
  }

  /** The peak of the smoothed histogram, placed between the bins by a parabola. */
  public double logOfMode() {
    double[] smooth = new double[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      for (int near = Math.max(0, bin - 4 * WIDTH);
          counts[bin] > 0 && near <= Math.min(BINS - 1, bin + 4 * WIDTH);
          near++) {
        smooth[near] += counts[bin] * Math.exp(-0.5 * Math.pow((double) (near - bin) / WIDTH, 2));
      }
    }
    int peak = 1;
    for (int bin = 2; bin < BINS - 1; bin++) {
      peak = smooth[bin] > smooth[peak] ? bin : peak;
    }
    double bend = smooth[peak - 1] - 2 * smooth[peak] + smooth[peak + 1];
    return logAt(peak + (bend < 0 ? (smooth[peak - 1] - smooth[peak + 1]) / (2 * bend) : 0));
  }

  private static double logAt(double bin) {
    return FIRST + (bin + 0.5) * STEP;
  }
}

package org.fixedgrid.draw.picture;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.KthSelector;

/** The two ends of an axis or a colour bar. Ends that are equal or missing are moved apart. */
public record AxisRange(double low, double high) {
  public AxisRange {
    if (!Double.isFinite(low) || !Double.isFinite(high)) {
      low = 0;
      high = 1;
    } else if (high < low) {
      throw new IllegalArgumentException("A range cannot run from " + low + " down to " + high);
    } else if (high - low <= Math.abs(low) * 1e-13) {
      double half = low == 0 ? 1 : Math.abs(low) * 0.01;
      low -= half;
      high += half;
    }
  }

  /** From the least to the greatest finite value. */
  public static AxisRange of(DoubleStream values) {
    var statistics = values.filter(Double::isFinite).summaryStatistics();
    return new AxisRange(statistics.getMin(), statistics.getMax());
  }

  /** Leaves out the outer 0.5% at each end, unless nearly all values are the same. */
  public static AxisRange typicalOf(float[] values) {
    double[] finite = new double[values.length];
    int count = 0;
    for (float value : values) {
      if (Float.isFinite(value)) {
        finite[count++] = value;
      }
    }
    finite = Arrays.copyOf(finite, count);
    int outer = count / 200;
    if (outer > 0) {
      double low = new KthSelector().select(finite, null, outer);
      double high = new KthSelector().select(finite, null, count - 1 - outer);
      if (low < high) {
        return new AxisRange(low, high);
      }
    }
    return of(Arrays.stream(finite));
  }

  /** The larger magnitude of the two ends. */
  public double reach() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  /** 0 at the low end and 1 at the high one. */
  double share(double value) {
    return (value - low) / (high - low);
  }

  AxisRange padded() {
    double pad = (high - low) * 0.04;
    return new AxisRange(low - pad, high + pad);
  }
}

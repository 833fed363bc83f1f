package org.fixedgrid.intercal.bias;

import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;

/**
 * a = intercept + slope × b, by orthogonal regression: Deming's, with equal errors in a and b. All
 * is NaN when a does not rise with b.
 *
 * @param slopeMin the slope if all the error were in a
 * @param slopeMax the slope if all the error were in b
 */
public record OrthogonalLine(double slope, double intercept, double slopeMin, double slopeMax) {
  /** With a correlation of 0.99, the two bounds on the slope lie 2% apart. */
  private static final double MIN_CORRELATION = 0.99;

  /** A gain that was fitted to warm sea alone must not be carried 80 K down to the cloud tops. */
  private static final double MIN_STDDEV_K = 5;

  public static OrthogonalLine fit(Moments moments) {
    if (moments.n() < 3 || !(moments.correlation() > 0)) {
      return new OrthogonalLine(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double covariance = moments.covariance();
    // The angle of the scatter's long axis. Unlike the usual root, it loses no digits at any slope.
    double slope = Math.tan(Math.atan2(2 * covariance, moments.varB() - moments.varA()) / 2);
    return new OrthogonalLine(
        slope,
        moments.meanA() - slope * moments.meanB(),
        covariance / moments.varB(),
        moments.varA() / covariance);
  }

  /** Whether the values range widely enough, against their noise, for a slope to be applied. */
  static boolean isFirm(Moments moments, Measure measure) {
    return moments.n() >= 3
        && moments.correlation() >= MIN_CORRELATION
        && (!measure.inKelvin()
            || Math.min(moments.varA(), moments.varB()) >= MIN_STDDEV_K * MIN_STDDEV_K);
  }
}

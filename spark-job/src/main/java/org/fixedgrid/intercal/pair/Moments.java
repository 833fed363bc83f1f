package org.fixedgrid.intercal.pair;

import java.io.Serializable;

/**
 * The first and second moments of some pairs of values (a, b).
 *
 * <p>Squares are summed about their means, and those of the difference are kept in their own right,
 * so that a spread of millikelvins survives at 290 K.
 */
public record Moments(
    long n, double meanA, double meanB, double squaresA, double squaresB, double squaresDiff)
    implements Serializable {
  public static final Moments NONE = new Moments(0, 0, 0, 0, 0, 0);

  /** Of both sets together, by the pairwise update of Chan, Golub and LeVeque. */
  public Moments plus(Moments other) {
    if (n == 0 || other.n == 0) {
      return n == 0 ? other : this;
    }
    double share = (double) other.n / (n + other.n);
    double weight = n * share;
    double stepA = other.meanA - meanA;
    double stepB = other.meanB - meanB;
    return new Moments(
        n + other.n,
        meanA + stepA * share,
        meanB + stepB * share,
        squaresA + other.squaresA + stepA * stepA * weight,
        squaresB + other.squaresB + stepB * stepB * weight,
        squaresDiff + other.squaresDiff + (stepA - stepB) * (stepA - stepB) * weight);
  }

  /** The same scatter about zero. Sums of these hold only the variation within each set. */
  public Moments centred() {
    return new Moments(n, 0, 0, squaresA, squaresB, squaresDiff);
  }

  /** Of the pairs (offsetA + gainA × a, offsetB + gainB × b). */
  public Moments mapped(double gainA, double offsetA, double gainB, double offsetB) {
    double ofA = gainA * gainA * squaresA;
    double ofB = gainB * gainB * squaresB;
    double ofDiff =
        gainA * gainB * squaresDiff + (gainA - gainB) * (gainA * squaresA - gainB * squaresB);
    return new Moments(
        n, offsetA + gainA * meanA, offsetB + gainB * meanB, ofA, ofB, Math.max(0, ofDiff));
  }

  public Moments swapped() {
    return new Moments(n, meanB, meanA, squaresB, squaresA, squaresDiff);
  }

  /** a minus b. Like all that follows, NaN when there are no pairs. */
  public double meanDiff() {
    return n == 0 ? Double.NaN : meanA - meanB;
  }

  public double stddevDiff() {
    return Math.sqrt(squaresDiff / n);
  }

  public double rmsDiff() {
    return Math.hypot(meanDiff(), stddevDiff());
  }

  /** Divided by n, as are {@link #varB} and {@link #covariance}. */
  public double varA() {
    return squaresA / n;
  }

  public double varB() {
    return squaresB / n;
  }

  public double covariance() {
    return (squaresA + squaresB - squaresDiff) / 2 / n;
  }

  /** NaN if either value is constant. */
  public double correlation() {
    return squaresA > 0 && squaresB > 0
        ? Math.max(-1, Math.min(1, covariance() / Math.sqrt(varA() * varB())))
        : Double.NaN;
  }

  /** Gathers pairs one at a time, about the first of them. */
  public static final class Sum {
    private long n;
    private double pivotA;
    private double pivotB;
    private double sumA;
    private double sumB;
    private double sumAa;
    private double sumBb;
    private double sumDd;

    public void add(double a, double b) {
      if (n++ == 0) {
        pivotA = a;
        pivotB = b;
      }
      double x = a - pivotA;
      double y = b - pivotB;
      sumA += x;
      sumB += y;
      sumAa += x * x;
      sumBb += y * y;
      sumDd += (x - y) * (x - y);
    }

    public Moments moments() {
      return n == 0
          ? NONE
          : new Moments(
              n,
              pivotA + sumA / n,
              pivotB + sumB / n,
              Math.max(0, sumAa - sumA * sumA / n),
              Math.max(0, sumBb - sumB * sumB / n),
              Math.max(0, sumDd - (sumA - sumB) * (sumA - sumB) / n));
    }
  }
}

package org.fixedgrid.intercal.trend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** A daily series as a line, seasons and some steps, fitted together by least squares. */
final class SteppedLine {
  private static final double YEAR_DAYS = 365.25;

  /** Samples in a mean that shows slow weather under the noise of single days. */
  private static final int BLOCK = 10;

  private static final int MIN_BLOCKS = 15;

  /** A running mean of a month spreads a step over this many days on each side. */
  static final int SPREAD_DAYS = 15;

  /** Beyond the spread, for a step's size from its own surroundings. */
  private static final int NEAR_DAYS = 30;

  private final long[] epochDays;
  private final double[] values;

  /** The index of each step's first sample. */
  private final List<Integer> starts;

  /** Orthonormal, and spanning the model. The first two span the line, and each step adds one. */
  private final List<double[]> basis;

  private final double[] residuals;

  /** With no step. */
  SteppedLine(long[] epochDays, double[] values) {
    this(epochDays, values, List.of(), background(epochDays));
  }

  private SteppedLine(
      long[] epochDays, double[] values, List<Integer> starts, List<double[]> basis) {
    this.epochDays = epochDays;
    this.values = values;
    this.starts = starts;
    this.basis = basis;
    this.residuals = outside(basis, values);
  }

  // Over part of a year the annual wave stands for a bend, which would otherwise pass for a step.
  private static List<double[]> background(long[] epochDays) {
    double[] years =
        Arrays.stream(epochDays).mapToDouble(day -> (day - epochDays[0]) / YEAR_DAYS).toArray();
    List<double[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(years).map(year -> 1).toArray());
    columns.add(years);
    int waves = years[years.length - 1] >= 2 && years.length >= 48 ? 2 : 1;
    for (int wave = 1; wave <= waves; wave++) {
      double rate = 2 * Math.PI * wave;
      columns.add(Arrays.stream(years).map(year -> Math.cos(rate * year)).toArray());
      columns.add(Arrays.stream(years).map(year -> Math.sin(rate * year)).toArray());
    }
    return orthonormal(columns);
  }

  private static List<double[]> orthonormal(List<double[]> columns) {
    List<double[]> basis = new ArrayList<>();
    for (double[] column : columns) {
      double[] fresh = outside(basis, outside(basis, column));
      // One that adds nothing, as the seasons do to days of one time of year, is left out.
      if (dot(fresh, fresh) > 1e-16 * dot(column, column)) {
        basis.add(unit(fresh));
      }
    }
    return basis;
  }

  /** With one more step. */
  SteppedLine with(int start) {
    double[] column = new double[values.length];
    Arrays.fill(column, start, column.length, 1);
    return new SteppedLine(
        epochDays,
        values,
        Stream.concat(starts.stream(), Stream.of(start)).toList(),
        Stream.concat(basis.stream(), Stream.of(unit(outside(basis, column)))).toList());
  }

  /** Where one more step would explain most; -1 if it is allowed nowhere. */
  int bestStart(IntPredicate allowed) {
    double[] tails = new double[basis.size()];
    double residualTail = 0;
    double most = -1;
    int best = -1;
    for (int start = values.length - 1; start > 0; start--) {
      residualTail += residuals[start];
      double squares = values.length - start;
      for (int j = 0; j < tails.length; j++) {
        tails[j] += basis.get(j)[start];
        squares -= tails[j] * tails[j];
      }
      double explained = residualTail * residualTail / squares;
      if (squares > 1e-6 && explained > most && allowed.test(start)) {
        most = explained;
        best = start;
      }
    }
    return best;
  }

  int freedom() {
    return values.length - parameters();
  }

  /**
   * The step that was added last. Its size comes from the whole series or from the weeks around it,
   * whichever has the smaller error: the weeks, if the series wanders or its drift changes.
   */
  Step lastStep() {
    int start = starts.get(starts.size() - 1);
    double[] own = basis.get(basis.size() - 1);
    double length = Arrays.stream(own, start, own.length).sum();
    double fitted = dot(own, values) / length;
    double[] sudden = MathArrays.scale(1 / length, own);
    List<double[]> ways = new ArrayList<>(List.of(sudden));
    if (isLong() && hasRoom(start)) {
      double[] gradual = weights(basis.subList(0, basis.size() - 1), start, i -> !isAmidAStep(i));
      // A step that is spread out looks smaller if the days amid it are counted.
      if (Math.abs(dot(gradual, residuals)) > 3 * stderr(MathArrays.ebeSubtract(gradual, sudden))) {
        ways.set(0, gradual);
      }
      ways.add(weights(basis.subList(0, 2), start, i -> isNear(start, i)));
    }
    return ways.stream()
        .map(way -> new Step(epochDays[start], fitted + dot(way, residuals), stderr(way)))
        .min(Comparator.comparingDouble(Step::stderr))
        .orElseThrow();
  }

  /**
   * The weights that give a step's size by least squares, beside some columns and on some samples.
   */
  private double[] weights(List<double[]> columns, int start, IntPredicate used) {
    double[] mask =
        IntStream.range(0, values.length).mapToDouble(i -> used.test(i) ? 1 : 0).toArray();
    List<double[]> others =
        orthonormal(columns.stream().map(column -> MathArrays.ebeMultiply(column, mask)).toList());
    Arrays.fill(mask, 0, start, 0);
    double[] own = outside(others, mask);
    return MathArrays.scale(1 / dot(own, own), own);
  }

  private boolean isLong() {
    return values.length >= BLOCK * MIN_BLOCKS;
  }

  /** Whether a third of the near days have a value, on each side. */
  private boolean hasRoom(int start) {
    long before = IntStream.range(0, start).filter(i -> isNear(start, i)).count();
    long after = IntStream.range(start, values.length).filter(i -> isNear(start, i)).count();
    return Math.min(before, after) >= NEAR_DAYS / 3;
  }

  private boolean isNear(int start, int sample) {
    return Math.abs(daysAfter(start, sample)) < SPREAD_DAYS + NEAR_DAYS && !isAmidAStep(sample);
  }

  private double daysAfter(int start, int sample) {
    return epochDays[sample] - epochDays[start] + 0.5;
  }

  private boolean isAmidAStep(int sample) {
    for (int start : starts) {
      if (Math.abs(daysAfter(start, sample)) < SPREAD_DAYS) {
        return true;
      }
    }
    return false;
  }

  /** Of a weighted sum of the values. */
  private double stderr(double[] weights) {

    // The misfit of a step that is spread out is not noise. A short series can spare only its
    // middle.
    IntPredicate misfits = isLong() ? this::isAmidAStep : starts::contains;
    double byDays = Persistence.variance(residuals, weights, 1, misfits, parameters());
    return Math.sqrt(
        isLong()
            ? Math.max(
                byDays, Persistence.variance(residuals, weights, BLOCK, misfits, parameters()))
            : byDays);
  }

  /** A step has two: its day and its size. */
  private int parameters() {
    return basis.size() + starts.size();
  }

  /** How far the median residual changes across a step, over so many samples on each side. */
  double misfitAt(int start, int samples) {
    return StatUtils.percentile(residuals, start, Math.min(samples, values.length - start), 50)
        - StatUtils.percentile(
            residuals, Math.max(0, start - samples), Math.min(samples, start), 50);
  }

  /** What is left of a vector without its parts along the basis (Gram-Schmidt). */
  private static double[] outside(List<double[]> basis, double[] vector) {
    double[] left = vector.clone();
    for (double[] direction : basis) {
      double along = dot(direction, left);
      for (int i = 0; i < left.length; i++) {
        left[i] -= along * direction[i];
      }
    }
    return left;
  }

  private static double[] unit(double[] vector) {
    return MathArrays.scale(1 / Math.sqrt(dot(vector, vector)), vector);
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}

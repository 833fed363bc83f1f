package org.fixedgrid.intercal.trend;

import static org.fixedgrid.intercal.trend.Vectors.dot;
import static org.fixedgrid.intercal.trend.Vectors.orthonormal;
import static org.fixedgrid.intercal.trend.Vectors.outside;
import static org.fixedgrid.intercal.trend.Vectors.unit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A daily series as a line, seasons and some steps, fitted together by least squares. The search
 * for steps and the {@link Trend} both use this model.
 */
final class SteppedLine {
  static final double YEAR_DAYS = 365.25;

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

  /** The level, the time in years, the seasons, and then each step. */
  private final List<double[]> columns;

  /** Orthonormal, and spanning the model. The first two span the line, and each step adds one. */
  private final List<double[]> basis;

  private final double[] residuals;

  /** With no step, and with seasons of so many waves: the annual one, then the half-yearly one. */
  static SteppedLine of(long[] epochDays, double[] values, int waves) {
    double[] years =
        Arrays.stream(epochDays).mapToDouble(day -> (day - epochDays[0]) / YEAR_DAYS).toArray();
    List<double[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(years).map(year -> 1).toArray());
    columns.add(years);
    for (int wave = 1; wave <= waves; wave++) {
      double rate = 2 * Math.PI * wave;
      columns.add(Arrays.stream(years).map(year -> Math.cos(rate * year)).toArray());
      columns.add(Arrays.stream(years).map(year -> Math.sin(rate * year)).toArray());
    }
    return new SteppedLine(epochDays, values, List.of(), columns, orthonormal(columns));
  }

  private SteppedLine(
      long[] epochDays,
      double[] values,
      List<Integer> starts,
      List<double[]> columns,
      List<double[]> basis) {
    this.epochDays = epochDays;
    this.values = values;
    this.starts = starts;
    this.columns = columns;
    this.basis = basis;
    this.residuals = outside(basis, values);
  }

  static boolean spansTwoYears(long[] epochDays) {
    return epochDays[epochDays.length - 1] - epochDays[0] >= 2 * YEAR_DAYS;
  }

  /** The index of the first sample on or after a day. */
  static int indexOf(long[] epochDays, long epochDay) {
    int index = Arrays.binarySearch(epochDays, epochDay);
    return index < 0 ? -index - 1 : index;
  }

  /** With one more step. */
  SteppedLine with(int start) {
    double[] column = new double[values.length];
    Arrays.fill(column, start, column.length, 1);
    return new SteppedLine(
        epochDays,
        values,
        Stream.concat(starts.stream(), Stream.of(start)).toList(),
        Stream.concat(columns.stream(), Stream.of(column)).toList(),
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

  /** The weights whose sum over the values is the drift in a year (the Frisch-Waugh theorem). */
  double[] driftWeights() {
    return weightsOf(columns, 1);
  }

  private static double[] weightsOf(List<double[]> columns, int column) {
    List<double[]> others = new ArrayList<>(columns);
    double[] own = others.remove(column);
    own = outside(orthonormal(others), own);
    return MathArrays.scale(1 / dot(own, own), own);
  }

  /** The level, the drift, the seasons' waves and each step. A model without drift has 0 for it. */
  double[] sizes(boolean drifts) {
    List<double[]> used = new ArrayList<>(columns);
    if (!drifts) {
      used.remove(1);
    }
    double[] sizes =
        IntStream.range(0, used.size()).mapToDouble(k -> dot(weightsOf(used, k), values)).toArray();
    return drifts ? sizes : ArrayUtils.insert(1, sizes, 0);
  }

  double sum(double[] weights) {
    return dot(weights, values);
  }

  int steps() {
    return starts.size();
  }

  double[] residuals() {
    return residuals.clone();
  }

  /** The number of fitted sizes, which leaves out the days of the steps. */
  int coefficients() {
    return basis.size();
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
  private double[] weights(List<double[]> beside, int start, IntPredicate used) {
    double[] mask =
        IntStream.range(0, values.length).mapToDouble(i -> used.test(i) ? 1 : 0).toArray();
    List<double[]> others =
        orthonormal(beside.stream().map(column -> MathArrays.ebeMultiply(column, mask)).toList());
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
    return coefficients() + starts.size();
  }

  /** How far the median residual changes across a step, over so many samples on each side. */
  double misfitAt(int start, int samples) {
    return StatUtils.percentile(residuals, start, Math.min(samples, values.length - start), 50)
        - StatUtils.percentile(
            residuals, Math.max(0, start - samples), Math.min(samples, start), 50);
  }
}

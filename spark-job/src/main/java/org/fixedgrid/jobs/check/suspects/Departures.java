package org.fixedgrid.jobs.check.suspects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Finds the scans at which a statistic leaves its course and comes back. Each step between two
 * scans is held against the steps between the same two times of day on the days around, which
 * allows for the daily cycle, the season and gaps alike.
 */
final class Departures {
  static final int DAYS_AROUND = 15;

  private static final double LEAST_SCORE = 6;

  /** For a scan that has a close neighbour on one side only. */
  private static final double LEAST_LONE_SCORE = 9;

  private static final int LONGEST_RUN = 6;
  private static final int LEAST_DAYS = 8;
  private static final int SCANS_AROUND = 8;
  private static final int LEAST_SCANS = 4;
  private static final double DEVIATIONS_PER_MAD = 1.4826;
  private static final long DAY_MICROS = 86_400_000_000L;

  private final long[] micros;
  private final double[] steps;
  private final double[] levels;
  private final long slackMicros;

  /** Of each step: what is left after the usual one, and the usual size of that. */
  private final double[] residuals;

  private final double[] deviations;

  /** The scans from {@code first} up to {@code end}. */
  record Run(int first, int end, double score) {}

  /** {@code steps} lead to each scan from the one before; NaN where that is not known. */
  Departures(long[] micros, double[] steps, double leastDeviation) {
    this.micros = micros;
    this.steps = steps;
    levels = Arrays.stream(steps).map(step -> Double.isNaN(step) ? 0 : step).toArray();
    Arrays.parallelPrefix(levels, Double::sum);
    slackMicros =
        (long)
                median(
                    IntStream.range(1, micros.length)
                        .mapToDouble(i -> micros[i] - micros[i - 1])
                        .toArray())
            / 2;
    residuals = new double[steps.length + 1];
    deviations = new double[steps.length + 1];
    Arrays.fill(deviations, Double.POSITIVE_INFINITY);
    for (int i = 1; i < steps.length; i++) {
      judge(i);
    }
    // Thirty days give a rough deviation, so none is believed to be far below the series' own.
    double usual = median(Arrays.stream(deviations).filter(Double::isFinite).toArray());
    Arrays.setAll(deviations, i -> Math.max(deviations[i], Math.max(leastDeviation, 0.8 * usual)));
  }

  private void judge(int scan) {
    double[] peers = onOtherDays(scan);
    if (peers.length < LEAST_DAYS) {
      peers = nearby(scan);
    }
    if (peers.length >= LEAST_SCANS && !Double.isNaN(steps[scan])) {
      double usual = median(peers);
      residuals[scan] = steps[scan] - usual;
      deviations[scan] =
          DEVIATIONS_PER_MAD
              * median(Arrays.stream(peers).map(peer -> Math.abs(peer - usual)).toArray());
    }
  }

  private double[] onOtherDays(int scan) {
    DoubleStream.Builder peers = DoubleStream.builder();
    for (int day = -DAYS_AROUND; day <= DAYS_AROUND; day++) {
      int from = nearest(micros[scan - 1] + day * DAY_MICROS);
      int to = nearest(micros[scan] + day * DAY_MICROS);
      if (day != 0 && from >= 0 && to > from) {
        peers.add(levels[to] - levels[from]);
      }
    }
    return peers.build().toArray();
  }

  /** For a record of a few days: the steps around that are as long. */
  private double[] nearby(int scan) {
    long length = micros[scan] - micros[scan - 1];
    return IntStream.range(
            Math.max(1, scan - SCANS_AROUND), Math.min(steps.length, scan + SCANS_AROUND + 1))
        .filter(i -> i != scan && Math.abs(micros[i] - micros[i - 1] - length) <= slackMicros)
        .mapToDouble(i -> steps[i])
        .filter(Double::isFinite)
        .toArray();
  }

  /** The scan at about a time, or -1. */
  private int nearest(long time) {
    int found = Arrays.binarySearch(micros, time - slackMicros);
    int at = found < 0 ? -found - 1 : found + 1;
    return at < micros.length && micros[at] < time + slackMicros ? at : -1;
  }

  List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    for (int i = 1; i < steps.length; i++) {
      if (score(i) >= LEAST_SCORE) {
        Optional<Run> run = returning(i);
        int edge = i;
        run.or(() -> lone(edge)).ifPresent(runs::add);
        i = run.map(Run::end).orElse(i);
      }
    }
    return runs;
  }

  private double score(int step) {
    return Math.abs(residuals[step]) / deviations[step];
  }

  private Optional<Run> returning(int first) {
    double away = residuals[first];
    double farthest = Math.abs(away);
    for (int end = first + 1; end < Math.min(steps.length, first + LONGEST_RUN + 1); end++) {
      away += residuals[end];
      if (score(end) >= LEAST_SCORE && Math.abs(away) < farthest / 2) {
        return Optional.of(new Run(first, end, Math.min(score(first), score(end))));
      }
      farthest = Math.max(farthest, Math.abs(away));
    }
    return Optional.empty();
  }

  /** A step that stays is a new calibration, unless a gap beside it could hide the way back. */
  private Optional<Run> lone(int step) {
    boolean isBefore = deviations[step - 1] > deviations[step + 1];
    int other = isBefore ? step - 1 : step + 1;
    boolean mayReturn = Math.abs(residuals[other] + residuals[step]) < 3 * deviations[other];
    int scan = isBefore ? step - 1 : step;
    return score(step) >= LEAST_LONE_SCORE && mayReturn
        ? Optional.of(new Run(scan, scan + 1, score(step)))
        : Optional.empty();
  }

  private static double median(double[] values) {
    return values.length == 0 ? 0 : new Median().evaluate(values);
  }
}

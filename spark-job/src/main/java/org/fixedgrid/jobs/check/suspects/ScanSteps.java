package org.fixedgrid.jobs.check.suspects;

import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/**
 * How the statistics of one series change from scan to scan. Only tiles that two scans fill alike
 * are compared, so that a missing segment does not look like a change of temperature.
 */
final class ScanSteps {
  private static final double LEAST_SAME_FILL = 0.9;

  // The places in the sums of one scan.
  private static final int PIXELS = 0;
  private static final int SIZE = 1;
  private static final int COMPARED = 2;
  private static final int MEAN_STEP = 3;
  private static final int SPREAD_STEP = 4;

  /** What is least worth a look, as a share of a scan's spread, of its mean and of its pixels. */
  private static final double LEAST_OF_SPREAD = 0.002;

  private static final double LEAST_OF_MEAN = 1e-4;
  private static final double LEAST_OF_PIXELS = 0.02;

  private final long[] micros;
  private final double[][] sums;

  /** Which scan some tiles are of, and which scan they had before, in microseconds since 1970. */
  record Pair(long micros, long beforeMicros) implements Serializable {}

  /** One tile's share of the sums. Those of one pair are added up. */
  static double[] ofTile(TileStats stats, @Nullable TileStats before) {
    double[] sums = new double[SPREAD_STEP + 1];
    int count = stats.validCount();
    sums[PIXELS] = count;
    sums[SIZE] =
        count * Math.max(LEAST_OF_SPREAD * stats.stddev(), LEAST_OF_MEAN * Math.abs(stats.mean()));
    if (before != null
        && Math.min(count, before.validCount())
            >= LEAST_SAME_FILL * Math.max(count, before.validCount())) {
      sums[COMPARED] = count;
      sums[MEAN_STEP] = count * (stats.mean() - before.mean());
      sums[SPREAD_STEP] = count * (stats.stddev() - before.stddev());
    }
    return sums;
  }

  static double[] plus(double[] sums, double[] more) {
    Arrays.setAll(sums, i -> sums[i] + more[i]);
    return sums;
  }

  ScanSteps(Map<Pair, double[]> pairs) {
    micros = pairs.keySet().stream().mapToLong(Pair::micros).distinct().sorted().toArray();
    sums = new double[micros.length][SPREAD_STEP + 1];
    pairs.forEach(
        (pair, own) -> {
          int at = Arrays.binarySearch(micros, pair.micros);
          int taken = at > 0 && pair.beforeMicros == micros[at - 1] ? own.length : COMPARED;
          for (int i = 0; i < taken; i++) {
            sums[at][i] += own[i];
          }
        });
  }

  /** Each scan once, under the test that gives it the highest score. */
  List<Suspect> suspects(SeriesKey series) {
    double least = median(i -> sums[i][SIZE] / sums[i][PIXELS]);
    Map<String, Departures> tests =
        new TreeMap<>(
            Map.of(
                "mean", departures(i -> sums[i][MEAN_STEP] / sums[i][COMPARED], least),
                "spread", departures(i -> sums[i][SPREAD_STEP] / sums[i][COMPARED], least),
                "coverage",
                    departures(
                        i -> i == 0 ? Double.NaN : sums[i][PIXELS] - sums[i - 1][PIXELS],
                        LEAST_OF_PIXELS * median(i -> sums[i][PIXELS]))));
    Map<Integer, Suspect> found = new TreeMap<>();
    tests.forEach(
        (test, departures) -> {
          for (Departures.Run run : departures.runs()) {
            for (int i = run.first(); i < run.end(); i++) {
              Suspect suspect =
                  new Suspect(
                      series,
                      time(i),
                      test,
                      run.score(),
                      run.first() == 0 ? null : time(run.first() - 1),
                      run.end() == micros.length ? null : time(run.end()));
              found.merge(i, suspect, (one, other) -> other.score() > one.score() ? other : one);
            }
          }
        });
    return List.copyOf(found.values());
  }

  private Departures departures(IntToDoubleFunction step, double leastDeviation) {
    return new Departures(
        micros,
        IntStream.range(0, micros.length).mapToDouble(step).toArray(),
        Math.max(leastDeviation, Float.MIN_NORMAL));
  }

  private double median(IntToDoubleFunction ofScan) {
    return new Median().evaluate(IntStream.range(0, micros.length).mapToDouble(ofScan).toArray());
  }

  private Instant time(int scan) {
    return Instant.EPOCH.plus(micros[scan], ChronoUnit.MICROS);
  }
}

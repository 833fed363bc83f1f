package org.fixedgrid.jobs.reconcile;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.intercal.trend.Trend;
import org.jspecify.annotations.Nullable;

/**
 * What one run did; kept in the output's {@code _runs/}. A scan is one band of one sweep.
 *
 * @param monthsKept those whose input is not all there, left as they were
 * @param keptBecause a sentence for each reason
 * @param scansPassedOver for one nearer the slot, or for another band of the same channel
 * @param scansRepeated used scans that an earlier dataset holds too
 * @param pairs over the whole output, not only this run's months; as are the notes
 */
public record ReconcileSummary(
    Instant started,
    double seconds,
    List<String> datasets,
    Map<String, String> settings,
    List<String> monthsWritten,
    List<String> monthsUnchanged,
    List<String> monthsKept,
    List<String> keptBecause,
    long scansUsed,
    long scansPassedOver,
    long scansRepeated,
    long inputBytes,
    long mosaicTiles,
    long pairRows,
    long outputFiles,
    long outputBytes,
    Map<String, Integer> platformIds,
    List<Pair> pairs,
    List<String> notes) {

  /** Differences are a minus b. A figure that cannot be had is null. */
  public record Pair(
      String platformA,
      String platformB,
      Measure measure,
      long n,
      @Nullable Double meanDiff,
      @Nullable Double rmsDiff,
      @Nullable Double correlation,
      @Nullable Double trendPerYear,
      @Nullable Double trendStderr,
      ScreenedCounts removed) {

    static Pair of(BiasHistory history) {
      Moments total = history.total();
      Trend trend = history.trend();
      return new Pair(
          history.series().platformA(),
          history.series().platformB(),
          history.series().measure(),
          total.n(),
          known(total.meanDiff()),
          known(total.rmsDiff()),
          known(total.correlation()),
          known(trend.perYear()),
          known(trend.stderrPerYear()),
          history.removed());
    }

    private static @Nullable Double known(double value) {
      return Double.isFinite(value) ? value : null;
    }
  }
}

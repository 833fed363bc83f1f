package org.fixedgrid.jobs.reconcile;

import java.time.Instant;
import java.time.YearMonth;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** What a run has done so far. */
final class ReconcileTally {
  final Instant started = Instant.now();
  final SortedSet<YearMonth> written = new TreeSet<>();
  final SortedSet<YearMonth> unchanged = new TreeSet<>();
  final SortedSet<YearMonth> kept = new TreeSet<>();
  long scansUsed;
  long scansPassedOver;
  long scansRepeated;
  long inputBytes;
  long mosaicTiles;
  long pairRows;
  long outputFiles;
  long outputBytes;

  // For the progress report, which reads from another thread.
  private long plannedBytes;
  private long bytesBefore;
  private long batchBytes;
  private long tilesBefore;
  private long batchTiles;
  private long batchVisits;
  private @Nullable LongAccumulator visits;

  synchronized void plan(long bytes) {
    plannedBytes = bytes;
  }

  synchronized void startBatch(long bytes) {
    bytesBefore += batchBytes;
    tilesBefore += batchTiles;
    batchBytes = bytes;
    batchTiles = 0;
    visits = null;
  }

  /** The counter rises once for each tile in each pass. */
  synchronized void watch(LongAccumulator counter, long tiles, int passes) {
    batchVisits = tiles * passes;
    visits = counter;
    batchTiles = tiles;
  }

  synchronized double tilesDone() {
    return tilesBefore + batchTiles * batchShare();
  }

  synchronized double fraction() {
    return (bytesBefore + batchBytes * batchShare()) / Math.max(1, plannedBytes);
  }

  private double batchShare() {
    return visits == null ? 0 : Math.min(1, visits.sum() / (double) batchVisits);
  }
}

package org.fixedgrid.jobs.reconcile;

import java.time.Instant;
import java.time.YearMonth;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fixedgrid.store.incremental.KeptMonths;

/** What a run has done so far. */
final class ReconcileTally {
  final Instant started = Instant.now();
  final SortedSet<YearMonth> written = new TreeSet<>();
  final Set<YearMonth> unchanged = new TreeSet<>();
  final KeptMonths kept = new KeptMonths();
  long scansUsed;
  long scansPassedOver;
  long scansRepeated;
  long inputBytes;
  long mosaicTiles;
  long pairRows;
  long outputFiles;
  long outputBytes;
}

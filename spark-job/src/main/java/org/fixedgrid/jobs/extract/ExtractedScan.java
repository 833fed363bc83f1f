package org.fixedgrid.jobs.extract;

import java.io.Serializable;
import java.util.List;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.store.schema.ScanId;
import org.jspecify.annotations.Nullable;

/**
 * One band of one scan, with what its tiles gave.
 *
 * @param satellite null for a mosaic
 */
record ExtractedScan(ScanId id, @Nullable Viewpoint satellite, List<PlaceSums> parts)
    implements Serializable {
  /** The driver holds the sums of so many places and scans at once, in about 40 bytes each. */
  private static final int BATCH_SUMS = 3_000_000;

  private static final int BATCH_SCANS = 100_000;

  static int batchSize(Places places) {
    return Math.max(1, Math.min(BATCH_SCANS, BATCH_SUMS / places.ids.size()));
  }
}

package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.List;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;

/**
 * One band of one scan, as one input dataset holds it.
 *
 * @param digest of its rows, whichever files they are in
 */
public record SourceScan(Id id, Measure measure, Instant slot, long tiles, long digest)
    implements Serializable {

  /** Scans that meet are neighbours, and a satellite's come in their order of preference. */
  static final Comparator<SourceScan> ORDER =
      Comparator.comparing(SourceScan::measure)
          .thenComparing(SourceScan::slot)
          .thenComparing(SourceScan::platform)
          .thenComparing(SourceScan::distanceFromSlot)
          .thenComparing(scan -> scan.id.time)
          .thenComparing(scan -> !scan.id.sector.equals(Scan.FULL_DISK))
          .thenComparing(scan -> scan.id.sector)
          .thenComparingInt(scan -> scan.id.dataset)
          .thenComparing(SourceScan::fingerprint);

  /**
   * What all rows of the scan have in common.
   *
   * @param dataset its place among the inputs
   */
  public record Id(
      int dataset,
      String platform,
      String instrument,
      String sector,
      String band,
      String units,
      Instant time,
      String sourceGrid)
      implements Serializable {

    static Id of(int dataset, ListedRow row) {
      return of(dataset, row.series(), row.time(), row.sourceGrid());
    }

    static Id of(int dataset, StoredScan scan) {
      return of(dataset, scan.series(), scan.time(), scan.label().sourceGrid());
    }

    private static Id of(int dataset, SeriesKey series, Instant time, String sourceGrid) {
      return new Id(
          dataset,
          series.platform(),
          series.instrument(),
          series.sector(),
          series.band(),
          series.units(),
          time,
          sourceGrid);
    }
  }

  /** With further rows of the same scan. */
  SourceScan plus(SourceScan other) {
    return new SourceScan(id, measure, slot, tiles + other.tiles, digest ^ other.digest);
  }

  public String platform() {
    return id.platform;
  }

  /** Of the slot, which for the last scans of a month is in the next one. */
  public YearMonth month() {
    return TileLabel.monthOf(slot);
  }

  Duration distanceFromSlot() {
    return Duration.between(slot, id.time).abs();
  }

  /** The same for the same rows, also after their dataset was compacted or moved. */
  public String fingerprint() {
    return List.of(
            id.platform,
            id.sector,
            id.band,
            id.time,
            id.sourceGrid,
            measure,
            measure.kind(),
            digest)
        .toString();
  }
}

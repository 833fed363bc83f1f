package org.fixedgrid.store.manifest;

import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset holds of one band of one scan, in some or all of its files.
 *
 * @param tiles how many rows it has
 * @param digest of the rows' content, whichever files and encoding they are in
 * @param tileBox around its tiles, with tile_y for the line and tile_x for the column
 */
public record StoredScan(
    Label label, Instant time, Instant lastTileTime, int tiles, long digest, Window tileBox)
    implements Serializable {
  public static final Comparator<StoredScan> ORDER =
      Comparator.comparing(StoredScan::series, SeriesKey.ORDER)
          .thenComparing(StoredScan::time)
          .thenComparing(scan -> scan.label.sourceGrid);

  private static final long SEED = 42;

  /**
   * What many scans have in common.
   *
   * @param packings of the raster and then its layers; null where the tiles are floats or differ
   */
  public record Label(
      SeriesKey series,
      @Nullable Double wavelengthUm,
      String sourceGrid,
      List<@Nullable Packing> packings)
      implements Serializable {
    /** With the packings that hold the pixels of both exactly. */
    public Label with(Label other) {
      return packings.equals(other.packings)
          ? this
          : new Label(series, wavelengthUm, sourceGrid, shared(packings, other.packings));
    }
  }

  /** The packings that hold both of each pair exactly. */
  public static List<@Nullable Packing> shared(
      List<@Nullable Packing> some, List<@Nullable Packing> others) {
    List<@Nullable Packing> shared = new ArrayList<>();
    for (int i = 0; i < some.size(); i++) {
      shared.add(Objects.equals(some.get(i), others.get(i)) ? some.get(i) : null);
    }
    return shared;
  }

  /** Tells a scan from all others. One that was joined from two grids has an entry for each. */
  record Id(SeriesKey series, String sourceGrid, Instant time) implements Serializable {}

  /**
   * The part that one row is. Its digest is Spark SQL's xxhash64 of tile_y, tile_x, tile_time,
   * source and the five statistics, by which mosaics since release 1.0.0 know their scans.
   */
  public static StoredScan ofRow(
      Label label,
      Instant time,
      Instant tileTime,
      String source,
      int tileY,
      int tileX,
      TileStats stats) {
    return new StoredScan(
        label,
        time.truncatedTo(ChronoUnit.MICROS),
        tileTime.truncatedTo(ChronoUnit.MICROS),
        1,
        digest(tileTime, source, tileY, tileX, stats),
        new Window(tileY, tileX, 1, 1));
  }

  private static long digest(
      Instant tileTime, String source, int tileY, int tileX, TileStats stats) {
    long hash = XXH64.hashInt(tileY, SEED);
    hash = XXH64.hashInt(tileX, hash);
    hash = XXH64.hashLong(Column.micros(tileTime), hash);
    hash = XXH64.hashUTF8String(UTF8String.fromString(source), hash);
    hash = XXH64.hashInt(stats.validCount(), hash);
    // Adding zero turns -0 into 0, as Spark does.
    hash = XXH64.hashInt(Float.floatToIntBits(stats.min() + 0f), hash);
    hash = XXH64.hashInt(Float.floatToIntBits(stats.max() + 0f), hash);
    hash = XXH64.hashLong(Double.doubleToLongBits(stats.mean() + 0.0), hash);
    return XXH64.hashLong(Double.doubleToLongBits(stats.stddev() + 0.0), hash);
  }

  public SeriesKey series() {
    return label.series;
  }

  public ScanId scanId() {
    return ScanId.of(label.series, time);
  }

  /** The digest that a row adds to its scan's. The pixel layout gives floats back. */
  public static long digest(TileRow row, Layout layout) {
    TileLabel label = row.label();
    Raster raster = row.raster();
    TileStats stats =
        layout == Layout.TILES
            ? row.stats()
            : TileStats.of(Raster.ofValues(raster.grid(), raster.window(), null, raster.values()));
    return digest(label.tileTime(), label.source(), label.tileY(), label.tileX(), stats);
  }

  StoredScan with(int otherTiles, long otherDigest) {
    return new StoredScan(label, time, lastTileTime, otherTiles, otherDigest, tileBox);
  }

  Id id() {
    return new Id(label.series, label.sourceGrid, time);
  }

  /** With further rows of the same scan. */
  public StoredScan plus(StoredScan other) {
    return new StoredScan(
        label.with(other.label),
        time,
        lastTileTime.isAfter(other.lastTileTime) ? lastTileTime : other.lastTileTime,
        tiles + other.tiles,
        digest ^ other.digest,
        tileBox.union(other.tileBox));
  }

  /** Without some of its rows. The box, the last time and the packings still hold what is left. */
  StoredScan minus(StoredScan other) {
    return with(tiles - other.tiles, digest ^ other.digest);
  }
}

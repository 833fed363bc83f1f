package org.fixedgrid.store.read;

import java.time.Instant;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** A row of a dataset, with the place of its pixels instead of them. */
public record ListedRow(
    SeriesKey series,
    @Nullable Double wavelengthUm,
    Instant time,
    Instant tileTime,
    String source,
    String sourceGrid,
    int tileX,
    TileStats stats,
    GeoBox bbox,
    @Nullable Packing packing,
    Place place) {

  /** Of the data file that holds it. */
  public String fileName() {
    return place.path().getName();
  }

  sealed interface Place {
    Path path();
  }

  record InFile(PagedFile.Group group, int row, boolean isCompact) implements Place {
    @Override
    public Path path() {
      return group.path();
    }
  }

  /** The pixel layout has no page to go back to, so its tiles wait in memory, compressed. */
  record Gathered(Path path, ParquetPage page) implements Place {}
}

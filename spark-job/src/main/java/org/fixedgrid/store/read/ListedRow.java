package org.fixedgrid.store.read;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Evaluator;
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

  /** Null for a mosaic, and for its means. */
  public static @Nullable Viewpoint satelliteOf(String sourceGrid) {
    try {
      return FixedGrid.parse(sourceGrid).viewpoint();
    } catch (IllegalArgumentException severalGrids) {
      return null;
    }
  }

  /** Of the data file that holds it. */
  public String fileName() {
    return place.path().getName();
  }

  /** Whether it is computed from bands of which this tile lacks one that it needs. */
  public boolean isBlank() {
    return place instanceof Computed computed
        && !computed.inputs.keySet().containsAll(computed.output.required());
  }

  /** The stored row that has its further rasters. */
  ListedRow stored() {
    return place instanceof Computed computed ? computed.anchor : this;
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

  /** Its pixels are computed when they are read, so its statistics are not known. */
  record Computed(
      Derivation.Output output,
      ListedRow anchor,
      Map<String, ListedRow> inputs,
      Evaluator evaluator)
      implements Place {
    @Override
    public Path path() {
      return anchor.place.path();
    }

    /** The anchor, and then the inputs. */
    List<ListedRow> sources() {
      return Stream.concat(Stream.of(anchor), inputs.values().stream()).toList();
    }
  }

  /** The pixel layout has no page to go back to, so its tiles wait in memory, compressed. */
  record Gathered(Path path, ParquetPage page) implements Place {}
}

package org.fixedgrid.store.dataset;

import static org.apache.spark.sql.functions.col;

import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdIOException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.Schemas;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** From Spark's rows of a dataset back to {@link TileRow}s. */
final class RowReading {
  private RowReading() {}

  static JavaRDD<TileRow> tiles(Dataset<Row> rows, List<RasterLayer> layers) {
    List<RasterLayer> names = new ArrayList<>(layers);
    return rows.toJavaRDD().mapPartitions(some -> new Tiles(some, names));
  }

  /** Names the file that holds damaged pixels, which neither zstd nor Spark 3.5 does. */
  private record Tiles(Iterator<Row> rows, List<RasterLayer> layers) implements Iterator<TileRow> {
    @Override
    public boolean hasNext() {
      try {
        return rows.hasNext();
      } catch (Exception e) { // Scala throws checked ones undeclared.
        Throwable cause = ExceptionUtils.getRootCause(e);
        if (cause instanceof ZstdIOException || cause instanceof ZstdException) {
          throw unreadable("a page is damaged (" + cause.getMessage() + ")", e);
        }
        throw e;
      }
    }

    @Override
    public TileRow next() {
      Row row = rows.next();
      try {
        return tile(row, layers);
      } catch (IllegalArgumentException e) {
        throw unreadable(String.valueOf(e.getMessage()), e);
      }
    }

    private static JobException unreadable(String reason, Exception cause) {
      return new JobException(
          "Cannot read " + InputFileBlockHolder.getInputFilePath() + ": " + reason, cause);
    }
  }

  private static TileRow tile(Row row, List<RasterLayer> layers) {
    Row box = row.getAs("bbox");
    return new TileRow(
        label(
            row,
            new GeoBox(box.getDouble(0), box.getDouble(1), box.getDouble(2), box.getDouble(3))),
        raster(row.getAs("raster")),
        new TileStats(
            row.<Integer>getAs("valid_count"),
            row.<Float>getAs("min_value"),
            row.<Float>getAs("max_value"),
            row.<Double>getAs("mean_value"),
            row.<Double>getAs("stddev_value")),
        layers.stream().map(layer -> raster(row.getAs(layer.toString()))).toList());
  }

  private static Raster raster(Row struct) {
    return Raster.read(
        struct.getString(0),
        new Window(struct.getInt(1), struct.getInt(2), struct.getInt(3), struct.getInt(4)),
        struct.getString(5),
        struct.getDouble(6),
        struct.getDouble(7),
        struct.getAs(8));
  }

  private static TileLabel label(Row row, GeoBox bbox) {
    return new TileLabel(
        row.getAs("platform"),
        row.getAs("instrument"),
        row.getAs("sector"),
        row.getAs("band"),
        row.getAs("channel"),
        Kind.parse(row.getAs("kind")),
        row.getAs("units"),
        row.getAs("wavelength_um"),
        instant(row.getAs("time")),
        instant(row.getAs("tile_time")),
        row.getAs("source"),
        row.getAs("source_grid"),
        row.<Integer>getAs("tile_y"),
        row.<Integer>getAs("tile_x"),
        bbox);
  }

  // Which of the two Spark gives is a setting of the session.
  private static Instant instant(Object time) {
    return time instanceof Timestamp timestamp ? timestamp.toInstant() : (Instant) time;
  }

  static JavaRDD<TileRow> gatherPixels(Dataset<Row> rows) {
    org.apache.spark.sql.Column[] tile =
        Stream.concat(Schemas.LABEL.stream().map(Column::name), Stream.of("grid"))
            .map(name -> col(name))
            .toArray(org.apache.spark.sql.Column[]::new);
    org.apache.spark.sql.Column[] ordered = Arrays.copyOf(tile, tile.length + 3);
    ordered[tile.length] = col("line");
    ordered[tile.length + 1] = col("col");
    ordered[tile.length + 2] = col("value");
    int keys = tile.length;
    return rows.select(ordered)
        .repartition(tile)
        .sortWithinPartitions(tile)
        .toJavaRDD()
        .mapPartitions(pixels -> new Gatherer(pixels, keys));
  }

  /** Each row is a tile's columns, then line, col and value; a tile's rows are together. */
  private static final class Gatherer implements Iterator<TileRow> {
    private final Iterator<Row> pixels;
    private final int keys;
    private @Nullable Row upcoming;

    Gatherer(Iterator<Row> pixels, int keys) {
      this.pixels = pixels;
      this.keys = keys;
      this.upcoming = pixels.hasNext() ? pixels.next() : null;
    }

    @Override
    public boolean hasNext() {
      return upcoming != null;
    }

    @Override
    public TileRow next() {
      Row first = upcoming;
      if (first == null) {
        throw new NoSuchElementException();
      }
      String gridName = first.getAs("grid");
      Grid grid = Grid.parse(gridName);
      Window window = grid.tile(first.<Integer>getAs("tile_y"), first.<Integer>getAs("tile_x"));
      float[] values = new float[(int) window.pixels()];
      Arrays.fill(values, Float.NaN);
      Row pixel = first;
      while (pixel != null && sameTile(first, pixel)) {
        int row = pixel.getInt(keys) - window.firstLine();
        values[row * window.width() + pixel.getInt(keys + 1) - window.firstCol()] =
            pixel.getFloat(keys + 2);
        pixel = pixels.hasNext() ? pixels.next() : null;
      }
      upcoming = pixel;
      return new TileRow(
          label(first, grid.bounds(window).orElseThrow()),
          Raster.ofValues(gridName, window, null, values),
          List.of());
    }

    private boolean sameTile(Row one, Row other) {
      for (int i = 0; i < keys; i++) {
        if (!Objects.equals(one.get(i), other.get(i))) {
          return false;
        }
      }
      return true;
    }
  }
}

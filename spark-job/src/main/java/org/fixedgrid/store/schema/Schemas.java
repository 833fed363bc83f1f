package org.fixedgrid.store.schema;

import static org.fixedgrid.store.schema.Column.Type.BINARY;
import static org.fixedgrid.store.schema.Column.Type.DOUBLE;
import static org.fixedgrid.store.schema.Column.Type.FLOAT;
import static org.fixedgrid.store.schema.Column.Type.INT;
import static org.fixedgrid.store.schema.Column.Type.OPTIONAL_DOUBLE;
import static org.fixedgrid.store.schema.Column.Type.STRING;
import static org.fixedgrid.store.schema.Column.Type.TIME;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fixedgrid.store.schema.StoredTile.Pixels;

/** The columns of a dataset, in both layouts. */
public final class Schemas {
  public static final List<Column<TileLabel>> LABEL =
      List.of(
          Column.of("platform", STRING, TileLabel::platform),
          Column.of("instrument", STRING, TileLabel::instrument),
          Column.of("sector", STRING, TileLabel::sector),
          Column.of("band", STRING, TileLabel::band),
          Column.of("channel", STRING, TileLabel::channel),
          Column.of("kind", STRING, label -> label.kind().toString()),
          Column.of("units", STRING, TileLabel::units),
          Column.of("wavelength_um", OPTIONAL_DOUBLE, TileLabel::wavelengthUm),
          Column.of("time", TIME, TileLabel::time),
          Column.of("tile_time", TIME, TileLabel::tileTime),
          Column.of("source", STRING, TileLabel::source),
          Column.of("source_grid", STRING, TileLabel::sourceGrid),
          Column.of("tile_y", INT, TileLabel::tileY),
          Column.of("tile_x", INT, TileLabel::tileX));

  private static final List<Column<StoredTile<byte[]>>> AS_READ = asRead();

  private Schemas() {}

  /** The columns of a dataset as Spark reads it, those in its folders' names included. */
  public static StructType of(DatasetInfo info) {
    StructType schema =
        info.layout() == Layout.TILES
            ? Column.sparkSchema(tiles(info.layers()))
            : Column.sparkSchema(pixels());
    return schema.add("month", DataTypes.StringType);
  }

  /** The columns of {@link #sparkRow}. */
  public static StructType tileSchema() {
    return Column.sparkSchema(AS_READ);
  }

  /** A row without layers, for the data source. */
  public static InternalRow sparkRow(StoredTile<byte[]> tile) {
    return Column.sparkRow(AS_READ, tile);
  }

  private static List<Column<StoredTile<byte[]>>> asRead() {
    List<Column<StoredTile<byte[]>>> columns = tiles(List.of());
    columns.add(Column.of("month", STRING, tile -> tile.label().month().toString()));
    return columns;
  }

  public static <D> List<Column<StoredTile<D>>> tiles(List<RasterLayer> layers) {
    List<Column<StoredTile<D>>> columns = new ArrayList<>();
    LABEL.forEach(column -> columns.add(column.within(StoredTile::label)));
    columns.add(Schemas.<D>raster("raster").within(tile -> tile.rasters().get(0)));
    columns.add(Column.of("valid_count", INT, tile -> tile.stats().validCount()));
    columns.add(Column.of("min_value", FLOAT, tile -> tile.stats().min()));
    columns.add(Column.of("max_value", FLOAT, tile -> tile.stats().max()));
    columns.add(Column.of("mean_value", DOUBLE, tile -> tile.stats().mean()));
    columns.add(Column.of("stddev_value", DOUBLE, tile -> tile.stats().stddev()));
    columns.add(
        Column.struct(
            "bbox",
            List.of(
                Column.of("xmin", DOUBLE, tile -> tile.label().bbox().westDeg()),
                Column.of("ymin", DOUBLE, tile -> tile.label().bbox().southDeg()),
                Column.of("xmax", DOUBLE, tile -> tile.label().bbox().eastDeg()),
                Column.of("ymax", DOUBLE, tile -> tile.label().bbox().northDeg()))));
    for (int i = 0; i < layers.size(); i++) {
      int index = i + 1;
      columns.add(
          Schemas.<D>raster(layers.get(i).toString()).within(tile -> tile.rasters().get(index)));
    }
    return columns;
  }

  private static <D> Column<Pixels<D>> raster(String name) {
    return Column.struct(
        name,
        List.of(
            Column.of("grid", STRING, Pixels::grid),
            Column.of("first_line", INT, pixels -> pixels.window().firstLine()),
            Column.of("first_col", INT, pixels -> pixels.window().firstCol()),
            Column.of("height", INT, pixels -> pixels.window().height()),
            Column.of("width", INT, pixels -> pixels.window().width()),
            Column.of("dtype", STRING, Pixels::dtype),
            Column.of("scale_factor", DOUBLE, Pixels::scaleFactor),
            Column.of("add_offset", DOUBLE, Pixels::addOffset),
            Column.of("data", BINARY, Pixels::data)));
  }

  /** One row of the pixel layout. */
  public record PixelRow(
      TileLabel label, String grid, int line, int col, double lonDeg, double latDeg, float value) {}

  public static List<Column<PixelRow>> pixels() {
    List<Column<PixelRow>> columns = new ArrayList<>();
    LABEL.forEach(column -> columns.add(column.within(PixelRow::label)));
    columns.add(Column.of("grid", STRING, PixelRow::grid));
    columns.add(Column.of("line", INT, PixelRow::line));
    columns.add(Column.of("col", INT, PixelRow::col));
    columns.add(Column.of("lon", DOUBLE, PixelRow::lonDeg));
    columns.add(Column.of("lat", DOUBLE, PixelRow::latDeg));
    columns.add(Column.of("value", FLOAT, PixelRow::value));
    return columns;
  }

  public static <T> List<Column<T>> inFile(List<Column<T>> columns, Partitioning partitioning) {
    return columns.stream().filter(column -> !partitioning.namesInPath(column.name())).toList();
  }
}

package org.fixedgrid.jobs.quicklook;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.RowFilters;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileRow;

/** Finds the wished-for scene in a dataset, and reads it. */
final class DatasetView {
  /** With the grid, these tell one scene's rows from all others. */
  private static final List<String> IDENTITY =
      List.of("time", "platform", "sector", "band", "units", "kind");

  private DatasetView() {}

  static SceneView read(SparkSession spark, DatasetFolder dataset, ViewChoice asked)
      throws IOException {
    ViewChoice wish = AggregatePeriods.of(dataset.info()).map(asked::ofPeriod).orElse(asked);
    Selection selection = wish.selection();
    List<YearMonth> months =
        dataset.months().stream()
            .filter(month -> RowFilters.overlaps(month, selection.from(), selection.until()))
            .toList();
    // Without a time, the first month that has a scene has the earliest.
    for (List<YearMonth> some :
        wish.time() == null ? months.stream().map(List::of).toList() : List.of(months)) {
      List<DataFile> files = new ArrayList<>();
      for (YearMonth month : some) {
        files.addAll(dataset.files(month));
      }
      Dataset<Row> rows = dataset.read(spark, files);
      List<Row> chosen = choose(rows, dataset.info().layout(), wish);
      if (!chosen.isEmpty()) {
        return read(dataset, rows, chosen.get(0), wish);
      }
    }
    throw wish.unmet();
  }

  private static Column[] identity(Layout layout) {
    List<Column> columns = new ArrayList<>(IDENTITY.stream().map(name -> col(name)).toList());
    columns.add(col(layout == Layout.TILES ? "raster.grid" : "grid"));
    return columns.toArray(Column[]::new);
  }

  private static List<Row> choose(Dataset<Row> rows, Layout layout, ViewChoice wish) {
    Selection selection = wish.selection();
    String platform = wish.platform();
    GeoBox box = wish.box();
    return rows.where(RowFilters.bands(selection.bands()))
        .where(RowFilters.times(selection.from(), selection.until()))
        .where(platform == null ? lit(true) : RowFilters.platform(platform))
        .where(box == null ? lit(true) : RowFilters.touching(box, layout))
        .select(identity(layout))
        .orderBy(
            abs(col("time").cast("double").minus(wish.aim().toEpochMilli() / 1e3)),
            col("platform"),
            col("sector"),
            col("time"),
            col("band"),
            col("units"))
        .takeAsList(1);
  }

  private static SceneView read(
      DatasetFolder dataset, Dataset<Row> rows, Row scene, ViewChoice wish) {
    Column[] identity = identity(dataset.info().layout());
    Dataset<Row> own = rows;
    for (int i = 0; i < identity.length; i++) {
      own = own.where(identity[i].equalTo(scene.get(i)));
    }
    Kind kind = Kind.parse(scene.getAs("kind"));
    JavaRDD<Raster> rasters =
        dataset.tiles(own).map(TileRow::raster).persist(StorageLevel.DISK_ONLY());
    try {
      MapField field =
          RasterMap.of(rasters, kind, wish.box(), SceneView.MAX_CELLS).orElseThrow(wish::unmet);
      Instant time = scene.getAs("time");
      String when =
          AggregatePeriods.of(dataset.info())
              .map(periods -> periods.describe(time))
              .orElse(SceneView.when(time));
      String title =
          SceneView.title(
              scene.getAs("platform"), scene.getAs("sector"), scene.getAs("band"), when);
      return new SceneView(title, kind, scene.getAs("units"), field);
    } finally {
      rasters.unpersist(false);
    }
  }
}

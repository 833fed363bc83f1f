package org.fixedgrid.jobs.export.zarr;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.hash;
import static org.apache.spark.sql.functions.input_file_name;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.substring_index;
import static org.apache.spark.sql.functions.sum;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.CfDescription;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.Rasters;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an image of the dataset without reading its pixels.
 *
 * @param window of its tiles
 * @param packings of the band and its layers; null where the tiles are floats or differ
 * @param digest of the names of the files that hold its tiles. A file never changes.
 */
record SurveyedImage(
    ImageId id,
    BandLabel label,
    Instant end,
    Window window,
    List<@Nullable Packing> packings,
    long digest) {
  private static final List<String> LABELS =
      List.of(
          "platform",
          "instrument",
          "sector",
          "band",
          "units",
          "channel",
          "kind",
          "wavelength_um",
          "time");
  private static final List<String> PACKING = List.of("dtype", "scale_factor", "add_offset");

  /** The selected images in some files, in order of time. */
  static List<SurveyedImage> in(ExportSource source, List<DataFile> files) {
    DatasetInfo info = source.dataset().info();
    List<Column> keys = new ArrayList<>(LABELS.stream().map(name -> col(name)).toList());
    keys.add(col(source.gridColumn()).as("grid"));
    for (String raster : packedRasters(info)) {
      PACKING.forEach(field -> keys.add(col(raster + "." + field).as(raster + "_" + field)));
    }
    Iterator<Row> rows =
        source
            .rows(files)
            .withColumn("file", substring_index(input_file_name(), "/", -1))
            .groupBy(keys.toArray(Column[]::new))
            .agg(
                min("tile_y").as("north"),
                max("tile_y").as("south"),
                min("tile_x").as("west"),
                max("tile_x").as("east"),
                max("tile_time").as("last"),
                sum(hash(col("file"), col("tile_y"), col("tile_x"))).as("digest"))
            .collectAsList()
            .iterator();
    Map<ImageId, SurveyedImage> images = new HashMap<>();
    rows.forEachRemaining(
        row -> {
          SurveyedImage image = of(row, info);
          images.merge(image.id, image, SurveyedImage::and);
        });
    return images.values().stream()
        .sorted(
            Comparator.comparing((SurveyedImage image) -> image.id.time())
                .thenComparing(image -> image.id.toString()))
        .toList();
  }

  private static List<String> packedRasters(DatasetInfo info) {
    return info.layout() == Layout.TILES
        ? Stream.concat(Stream.of("raster"), info.layers().stream().map(RasterLayer::toString))
            .toList()
        : List.of();
  }

  private static SurveyedImage of(Row row, DatasetInfo info) {
    ImageSeries series =
        new ImageSeries(
            row.getAs("platform"), row.getAs("instrument"), row.getAs("sector"), row.getAs("grid"));
    BandLabel label =
        new BandLabel(
            row.getAs("band"),
            row.getAs("units"),
            row.getAs("channel"),
            Kind.parse(row.getAs("kind")),
            row.getAs("wavelength_um"));
    List<@Nullable Packing> packings = new ArrayList<>();
    for (String raster : packedRasters(info)) {
      int at = row.fieldIndex(raster + "_dtype");
      packings.add(
          Raster.packingOf(row.getString(at), row.getDouble(at + 1), row.getDouble(at + 2)));
    }
    if (packings.isEmpty()) {
      packings.add(null);
    }
    Grid grid = Grid.parse(series.grid());
    Window window =
        grid.tile(row.<Integer>getAs("north"), row.<Integer>getAs("west"))
            .union(grid.tile(row.<Integer>getAs("south"), row.<Integer>getAs("east")));
    Instant time = instant(row.getAs("time"));
    Instant last = Collections.max(List.of(time, instant(row.getAs("last"))));
    return new SurveyedImage(
        new ImageId(series, label.band(), label.units(), time),
        label,
        new CfDescription(info, series).end(time, last),
        Rasters.atLeastTwoByTwo(window, grid),
        packings,
        row.<Long>getAs("digest"));
  }

  // Which of the two Spark gives is a setting of the session.
  private static Instant instant(Object time) {
    return time instanceof Timestamp timestamp ? timestamp.toInstant() : (Instant) time;
  }

  private SurveyedImage and(SurveyedImage other) {
    return new SurveyedImage(
        id,
        label,
        end.isAfter(other.end) ? end : other.end,
        window.union(other.window),
        shared(packings, other.packings),
        digest + other.digest);
  }

  /** What holds both of each pair exactly. */
  static List<@Nullable Packing> shared(
      List<@Nullable Packing> some, List<@Nullable Packing> others) {
    List<@Nullable Packing> shared = new ArrayList<>();
    for (int i = 0; i < some.size(); i++) {
      shared.add(Objects.equals(some.get(i), others.get(i)) ? some.get(i) : null);
    }
    return shared;
  }
}

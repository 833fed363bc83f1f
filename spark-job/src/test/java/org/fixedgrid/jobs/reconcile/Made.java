package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;

/**
 * A made-up scan of one tile, 108°W to 102°W and 6°N to the equator. GOES-16 and GOES-18 see it
 * equally well along 106°W, between its fourth and fifth columns.
 */
final class Made {
  static final Grid GRID = Grid.parse("latlon-0.5");
  static final DatasetInfo INFO =
      new DatasetInfo(
          DatasetKind.SCANS,
          Layout.TILES,
          Partitioning.ROW,
          List.of(),
          Map.of("to", GRID.toString()));
  static final String EAST = "GOES-16";
  static final String WEST = "GOES-18";
  static final int SIDE = 12;

  private final String platform;
  private final Instant time;
  private final DoubleBinaryOperator field;
  private String instrument = "ABI";
  private String sector = Scan.FULL_DISK;
  private String band = "C14";
  private String channel = "temp_11_00um";
  private String units = "K";
  private Kind kind = Kind.TEMPERATURE;
  private int tileX = 12;

  /** The field takes longitude and latitude. */
  Made(String platform, String time, DoubleBinaryOperator field) {
    this.platform = platform;
    this.time = Instant.parse(time + ":00Z");
    this.field = field;
  }

  Made(String platform, String time, double value) {
    this(platform, time, (lon, lat) -> value);
  }

  Made instrument(String name) {
    instrument = name;
    return this;
  }

  Made sector(String name) {
    sector = name;
    return this;
  }

  Made band(String name, String itsChannel) {
    band = name;
    channel = itsChannel;
    return this;
  }

  Made as(Kind itsKind, String itsUnits) {
    kind = itsKind;
    units = itsUnits;
    return this;
  }

  Made tileX(int column) {
    tileX = column;
    return this;
  }

  TileRow row() {
    Window window = GRID.tile(14, tileX);
    float[] values = new float[SIDE * SIDE];
    for (int i = 0; i < values.length; i++) {
      int line = window.firstLine() + i / SIDE;
      LonLat at = GRID.lonLat(line, window.firstCol() + i % SIDE);
      values[i] = (float) field.applyAsDouble(at.lonDeg(), at.latDeg());
    }
    Packing packing =
        kind == Kind.TEMPERATURE ? Packing.KELVIN : kind == Kind.CLASS ? Packing.WHOLE : null;
    return new TileRow(
        new TileLabel(
            platform,
            instrument,
            sector,
            band,
            channel,
            kind,
            units,
            null,
            time,
            time,
            "scan-" + time.getEpochSecond(),
            platform.equals(WEST) ? "goes-west-2km" : "goes-east-2km",
            14,
            tileX,
            GRID.bounds(window).orElseThrow()),
        Raster.ofValues(GRID.toString(), window, packing, values),
        List.of());
  }

  /** Makes a dataset, or adds new files to one. */
  static Path write(Path root, Made... scans) throws IOException {
    return write(root, Layout.TILES, GRID.toString(), scans);
  }

  static Path write(Path root, Layout layout, String gridName, Made... scans) throws IOException {
    return write(root, layout, Map.of("to", gridName), scans);
  }

  /** A dataset with one more setting. */
  static Path write(Path root, String setting, String value, Made... scans) throws IOException {
    return write(root, Layout.TILES, Map.of("to", GRID.toString(), setting, value), scans);
  }

  static Path write(Path root, Layout layout, Map<String, String> settings, Made... scans)
      throws IOException {
    List<TileRow> rows = new ArrayList<>(Stream.of(scans).map(Made::row).toList());
    return write(
        root,
        layout,
        settings,
        TestSpark.context().parallelize(rows, 1),
        Stream.of(scans).map(scan -> scan.time).toList());
  }

  static Path write(
      Path root,
      Layout layout,
      Map<String, String> settings,
      JavaRDD<TileRow> rows,
      List<Instant> times)
      throws IOException {
    Grid grid = Grid.parse(settings.get("to"));
    DatasetInfo info =
        new DatasetInfo(DatasetKind.SCANS, layout, Partitioning.ROW, List.of(), settings)
            .with(settings.containsKey(Encoding.SETTING) ? Encoding.COMPACT : Encoding.PLAIN);
    TileExtent extent =
        new TileExtent(
            times.stream().map(TileLabel::monthOf).toList(), grid.tileRows(), grid.tileCols());
    MadeDataset.commit(
        root, info, writer -> SortedTiles.of(rows, extent, info).stage(writer, Set.of()));
    return root;
  }
}

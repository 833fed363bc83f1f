package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.text.Words;

/** Writes a synthetic dataset. At first it has one tile of 3 x 3 pixels, 0-6°E and 54-60°N. */
final class MadeRecord {
  private final List<TileRow> rows = new ArrayList<>();
  String platform = "GOES-16";
  String band = "C13";
  Kind kind = Kind.TEMPERATURE;
  Packing packing = null;
  Grid grid = Grid.parse("latlon-2");
  List<int[]> tiles = List.of(new int[] {5, 30});
  DatasetInfo info = info(Layout.TILES, Partitioning.ROW);

  interface Field {
    double at(Instant time, double lon, double lat);
  }

  static DatasetInfo info(Layout layout, Partitioning partitioning) {
    return new DatasetInfo(
        DatasetKind.SCANS, layout, partitioning, List.of(), Map.of("to", "latlon-2"));
  }

  static Stream<Instant> every(int minutes, String from, String until) {
    return Stream.iterate(
        Words.time(from),
        Words.time(until)::isAfter,
        time -> time.plus(Duration.ofMinutes(minutes)));
  }

  static double hour(Instant time) {
    return time.getEpochSecond() % 86_400 / 3600.0;
  }

  MadeRecord add(Stream<Instant> times, Field field) {
    times.forEach(time -> tiles.forEach(tile -> rows.add(row(time, tile[0], tile[1], field))));
    return this;
  }

  private TileRow row(Instant time, int tileY, int tileX, Field field) {
    Window window = grid.tile(tileY, tileX);
    float[] values = new float[(int) window.pixels()];
    for (int i = 0; i < values.length; i++) {
      int line = window.firstLine() + i / window.width();
      LonLat at = grid.lonLat(line, window.firstCol() + i % window.width());
      values[i] =
          Double.isNaN(at.lonDeg()) ? Float.NaN : (float) field.at(time, at.lonDeg(), at.latDeg());
    }
    Raster raster = Raster.ofValues(grid.toString(), window, packing, values);
    return new TileRow(
        new TileLabel(
            platform,
            "ABI",
            "full disk",
            band,
            band,
            kind,
            kind == Kind.CLASS ? "1" : "K",
            kind == Kind.CLASS ? null : 10.3,
            time,
            time,
            "synthetic",
            "goes-east-2km",
            tileY,
            tileX,
            grid.bounds(window).orElseThrow()),
        raster,
        info.layers().stream()
            .map(name -> Raster.ofValues(grid.toString(), window, null, new float[values.length]))
            .toList());
  }

  /** Adds the rows so far to a dataset, as new files, and forgets them. */
  Path write(Path root) throws IOException {
    MadeDataset.add(root, info, rows);
    rows.clear();
    return root;
  }
}

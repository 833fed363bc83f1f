package org.fixedgrid.jobs.export.image;

import java.time.Instant;
import java.time.YearMonth;
import java.util.Collections;
import java.util.List;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset's manifest tells of an image.
 *
 * @param tileBox around its tiles, with tile_y for the line and tile_x for the column
 * @param packings of the band and its layers; null where the tiles are floats or differ
 * @param digest as in {@link StoredScan}
 */
public record ListedImage(
    ImageId id,
    BandLabel label,
    Instant end,
    Window tileBox,
    List<@Nullable Packing> packings,
    int tiles,
    long digest) {

  static ListedImage of(StoredScan scan, CfDescription description) {
    SeriesKey series = scan.series();
    return new ListedImage(
        ImageId.of(series, scan.time()),
        new BandLabel(
            series.band(),
            series.units(),
            series.channel(),
            Kind.parse(series.kind()),
            scan.label().wavelengthUm()),
        description.end(scan.time(), Collections.max(List.of(scan.time(), scan.lastTileTime()))),
        scan.tileBox(),
        scan.label().packings(),
        scan.tiles(),
        scan.digest());
  }

  public YearMonth month() {
    return TileLabel.monthOf(id.time());
  }

  /** The pixels of its tiles. */
  public Window window() {
    Grid grid = Grid.parse(id.series().grid());
    Window first = grid.tile(tileBox.firstLine(), tileBox.firstCol());
    Window last = grid.tile(tileBox.endLine() - 1, tileBox.endCol() - 1);
    return Rasters.atLeastTwoByTwo(first.union(last), grid);
  }

  /** Of its tiles when they are not compressed, at most. */
  double rawBytes() {
    double side = Grid.parse(id.series().grid()).tileSize();
    return tiles * side * side * packings.stream().mapToInt(Raster::pixelBytes).sum();
  }
}

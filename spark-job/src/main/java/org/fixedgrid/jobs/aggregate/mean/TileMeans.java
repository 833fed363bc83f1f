package org.fixedgrid.jobs.aggregate.mean;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.PixelSums;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/**
 * One row of an aggregate, with its rasters as values that may still be changed.
 *
 * @param packing that holds the extremes exactly, if there is one
 * @param further the percentiles, or the error of a trend
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record TileMeans(
    Heading heading,
    int tileY,
    int tileX,
    float[] means,
    float[] counts,
    PixelSums.Spread spread,
    @Nullable Packing packing,
    List<float[]> further) {
  /** What the means are of. */
  public record Heading(
      SeriesKey series,
      Instant time,
      @Nullable Double wavelengthUm,
      String source,
      String sourceGrid)
      implements Serializable {

    static Heading of(SeriesKey series, Instant time, ListedRow first, String source) {
      return new Heading(series, time, first.wavelengthUm(), source, first.sourceGrid());
    }

    public Heading on(Grid grid) {
      return new Heading(series.on(grid.toString()), time, wavelengthUm, source, sourceGrid);
    }
  }

  /** A row that aggregate wrote, with so many further layers. */
  public static TileMeans read(TileHistory tile, ListedRow row, List<RasterLayer> further) {
    float[] means = tile.raster(row).values();
    List<Raster> layers =
        RasterLayer.OF_MEANS.stream().map(layer -> tile.layer(row, layer)).toList();
    return new TileMeans(
        Heading.of(row.series(), row.time(), row, row.source()),
        tile.tileY(),
        tile.tileX(),
        means,
        layers.get(0).values(),
        new PixelSums.Spread(
            layers.get(1).values(), layers.get(2).values(), layers.get(3).values()),
        layers.get(2).packing(),
        further.stream().map(layer -> tile.layer(row, layer).values()).toList());
  }

  public Grid grid() {
    return Grid.parse(heading.series.grid());
  }

  /** Leaves out the pixels whose centres lie outside a box. */
  public void crop(GeoBox box) {
    Grid grid = grid();
    double[] lonsDeg = new double[means.length];
    double[] latsDeg = new double[means.length];
    grid.lonLat(grid.tile(tileY, tileX), lonsDeg, latsDeg);
    for (int i = 0; i < means.length; i++) {
      if (!box.contains(lonsDeg[i], latsDeg[i])) {
        means[i] = Float.NaN;
        counts[i] = 0;
      }
    }
  }

  /** Where the mean is missing, only the count is kept, which tells why. */
  public TileRow row() {
    for (int i = 0; i < means.length; i++) {
      if (Float.isNaN(means[i])) {
        spread.stddevs()[i] = spread.minima()[i] = spread.maxima()[i] = Float.NaN;
        for (float[] layer : further) {
          layer[i] = Float.NaN;
        }
      }
    }
    SeriesKey series = heading.series;
    Grid grid = grid();
    Window window = grid.tile(tileY, tileX);
    return new TileRow(
        new TileLabel(
            series.platform(),
            series.instrument(),
            series.sector(),
            series.band(),
            series.channel(),
            Kind.parse(series.kind()),
            series.units(),
            heading.wavelengthUm,
            heading.time,
            heading.time,
            heading.source,
            heading.sourceGrid,
            tileY,
            tileX,
            grid.bounds(window).orElseThrow()),
        Raster.ofValues(series.grid(), window, null, means),
        Stream.concat(
                Stream.of(
                    Raster.ofValues(
                        series.grid(), window, areWhole(counts) ? Packing.WHOLE : null, counts),
                    Raster.ofValues(series.grid(), window, null, spread.stddevs()),
                    Raster.ofValues(series.grid(), window, packing, spread.minima()),
                    Raster.ofValues(series.grid(), window, packing, spread.maxima())),
                further.stream().map(layer -> Raster.ofValues(series.grid(), window, null, layer)))
            .toList());
  }

  private static boolean areWhole(float[] numbers) {
    for (float number : numbers) {
      if (number != (int) number) {
        return false;
      }
    }
    return true;
  }
}

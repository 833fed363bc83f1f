package org.fixedgrid.store.schema;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;

/**
 * A row on its way out, with its pixels in the form D that the destination wants.
 *
 * @param rasters the main raster, then the layers
 */
public record StoredTile<D>(TileLabel label, TileStats stats, List<Pixels<D>> rasters)
    implements Serializable {

  public record Pixels<D>(
      String grid, Window window, String dtype, double scaleFactor, double addOffset, D data)
      implements Serializable {

    public static <D> Pixels<D> of(Raster raster, String dtype, D data) {
      return new Pixels<>(
          raster.grid(), raster.window(), dtype, raster.scaleFactor(), raster.addOffset(), data);
    }

    public Raster raster(Function<D, byte[]> bytes) {
      return Raster.read(grid, window, dtype, scaleFactor, addOffset, bytes.apply(data));
    }
  }

  public static <D> StoredTile<D> of(TileRow row, Function<Raster, Pixels<D>> form) {
    return new StoredTile<>(
        row.label(),
        row.stats(),
        Stream.concat(Stream.of(row.raster()), row.layers().stream()).map(form).toList());
  }
}

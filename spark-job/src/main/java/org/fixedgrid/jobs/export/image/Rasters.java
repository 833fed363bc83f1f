package org.fixedgrid.jobs.export.image;

import java.util.Objects;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.TileRow;

/** Cuts and joins rasters without looking at their pixels, where their packings allow. */
public final class Rasters {

  private Rasters() {}

  /** Copies the pixels that two rasters share. The target is packed like the source, or float32. */
  public static void paste(Raster source, Raster target) {
    Raster alike = source;
    if (!Objects.equals(source.packing(), target.packing())) {
      if (target.packing() != null) {
        throw new IllegalArgumentException(
            "Cannot put pixels packed as " + source.packing() + " among " + target.packing());
      }
      alike = Raster.ofValues(source.grid(), source.window(), null, source.values());
    }
    Window shared = source.window().intersection(target.window());
    int bytes = Raster.pixelBytes(target.packing());
    for (int line = shared.firstLine(); line < shared.endLine(); line++) {
      System.arraycopy(
          alike.data(),
          index(source.window(), line, shared.firstCol()) * bytes,
          target.data(),
          index(target.window(), line, shared.firstCol()) * bytes,
          shared.width() * bytes);
    }
  }

  private static int index(Window window, int line, int col) {
    return (line - window.firstLine()) * window.width() + col - window.firstCol();
  }

  /** The smallest window around the valid pixels of a row's main raster. */
  public static Window valid(TileRow tile) {
    Window window = tile.raster().window();
    return tile.stats().validCount() == window.pixels() ? window : tile.raster().validWindow();
  }

  /** From one coordinate, no program can tell the size of a pixel. */
  public static Window atLeastTwoByTwo(Window window, Grid grid) {
    return window.union(
        new Window(
            Math.min(window.firstLine(), grid.lines() - 2),
            Math.min(window.firstCol(), grid.cols() - 2),
            2,
            2));
  }
}

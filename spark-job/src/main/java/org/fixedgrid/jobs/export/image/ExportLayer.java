package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** The tiles of one raster of an image, which stay packed if they all are, and alike. */
public final class ExportLayer {
  private record Spooled(Window window, @Nullable Packing packing, long position) {}

  private final String grid;
  private final ScratchFile scratch;
  private final List<Spooled> tiles = new ArrayList<>();
  private @Nullable Packing packing;
  private boolean small = true;

  ExportLayer(String grid, ScratchFile scratch) {
    this.grid = grid;
    this.scratch = scratch;
  }

  void add(Raster raster) throws IOException {
    packing =
        tiles.isEmpty() || Objects.equals(packing, raster.packing()) ? raster.packing() : null;
    small &= Packing.WHOLE.equals(packing) && !(TileStats.of(raster).max() > Short.MAX_VALUE);
    tiles.add(new Spooled(raster.window(), raster.packing(), scratch.put(raster.data())));
  }

  /** Null for float32. */
  public @Nullable Packing packing() {
    return packing;
  }

  /** Whether these are whole numbers that a signed short holds. */
  public boolean isSmallWhole() {
    return small;
  }

  /** Whether any tile reaches into a window. */
  public boolean touches(Window window) {
    for (Spooled tile : tiles) {
      if (!tile.window.intersection(window).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Any window, even one that leaves the grid; missing where there is no tile. */
  public Raster read(Window window) throws IOException {
    return read(window, packing);
  }

  /** The same, in its own packing or as float32. */
  public Raster read(Window window, @Nullable Packing wanted) throws IOException {
    Raster block = Raster.blank(grid, window, wanted);
    for (Spooled tile : tiles) {
      Window shared = tile.window.intersection(window);
      if (!shared.isEmpty()) {
        int rowBytes = tile.window.width() * Raster.pixelBytes(tile.packing);
        long first =
            tile.position + (long) (shared.firstLine() - tile.window.firstLine()) * rowBytes;
        Window rows =
            new Window(
                shared.firstLine(), tile.window.firstCol(), shared.height(), tile.window.width());
        Rasters.paste(
            new Raster(grid, rows, tile.packing, scratch.get(first, shared.height() * rowBytes)),
            block);
      }
    }
    return block;
  }
}

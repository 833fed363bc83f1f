package org.fixedgrid.jobs.export.zarr;

import java.io.Serializable;
import java.util.List;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/**
 * How an image from a dataset meets the pixels that a cube has of the same scan.
 *
 * @param cleared where old pixels give way even to missing ones; null for nowhere
 * @param countRaster the place of {@code count} among the rasters, if a mean may only replace one
 *     of as many samples or fewer; otherwise 0
 */
record Overlay(@Nullable GeoBox cleared, int countRaster) implements Serializable {
  /** Nothing old is kept. */
  static final Overlay REPLACE = new Overlay(DatasetInfo.GLOBE, 0);

  /** {@code former} is null unless a commit has changed the dataset's scan. */
  static Overlay of(CubeImage old, CubeImage.@Nullable Part former, DatasetInfo info) {
    if (former == null || old.parts().stream().noneMatch(each -> each.became(former))) {
      return new Overlay(null, info.layers().indexOf(RasterLayer.COUNT) + 1);
    }
    // A mosaic has no box by which to tell its pixels from another's.
    boolean mayClear = old.parts().size() == 1 || !info.box().equals(DatasetInfo.GLOBE);
    return new Overlay(mayClear ? info.box() : null, 0);
  }

  /**
   * Puts the old pixels that stay into the new rasters. All have one window, and pairs one packing.
   */
  void keep(List<Raster> old, List<Raster> fresh) {
    Raster band = fresh.get(0);
    float[] oldValues = old.get(0).values();
    float[] values = band.values();
    float[] oldCounts = old.get(countRaster).values();
    float[] counts = fresh.get(countRaster).values();
    Grid grid = Grid.parse(band.grid());
    Window window = band.window();
    for (int i = 0; i < values.length; i++) {
      boolean stays =
          !Float.isNaN(oldValues[i])
              && (Float.isNaN(values[i])
                  ? !isCleared(grid, window, i)
                  : countRaster > 0 && counts[i] < oldCounts[i]);
      for (int raster = 0; stays && raster < fresh.size(); raster++) {
        int bytes = Raster.pixelBytes(fresh.get(raster).packing());
        System.arraycopy(
            old.get(raster).data(), i * bytes, fresh.get(raster).data(), i * bytes, bytes);
      }
    }
  }

  private boolean isCleared(Grid grid, Window window, int pixel) {
    if (cleared == null) {
      return false;
    }
    int line = window.firstLine() + pixel / window.width();
    LonLat centre = grid.lonLat(line, window.firstCol() + pixel % window.width());
    return cleared.contains(centre.lonDeg(), centre.latDeg());
  }
}

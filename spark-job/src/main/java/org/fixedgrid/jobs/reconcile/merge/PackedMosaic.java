package org.fixedgrid.jobs.reconcile.merge;

import java.nio.ShortBuffer;
import java.util.Optional;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;

/** One stack's adjusted values in 16 bits, put together from the {@link WinningPixels}. */
final class PackedMosaic {
  private final Packing packing;
  private final Raster raster;
  private boolean fits = true;

  PackedMosaic(String gridName, Window window, Packing packing) {
    this.packing = packing;
    raster = Raster.blank(gridName, window, packing);
  }

  /** Of the values at a block's pixels, keeps those that are among the {@code won}. */
  void put(WinningPixels.Block block, float[] values, PixelRuns won) {
    short[] some = block.scratch().stored();
    fits &= packing.packAll(values, some, 0, some.length);
    ShortBuffer all = raster.stored();
    block
        .pixels()
        .forEachSharedRun(won, (first, place, count) -> all.put(first, some, place, count));
  }

  /** Once all blocks are in. Empty if a value may not fit the packing. */
  Optional<Raster> raster() {
    return fits ? Optional.of(raster) : Optional.empty();
  }
}

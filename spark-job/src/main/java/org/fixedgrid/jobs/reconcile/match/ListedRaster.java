package org.fixedgrid.jobs.reconcile.match;

import java.util.function.Supplier;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.read.ListedRow;
import org.jspecify.annotations.Nullable;

/**
 * A raster that is read only if its pixels are wanted. Most of an overlap is neither compared nor
 * merged, and for a tile without gaps the labels tell that. For one thread.
 */
public final class ListedRaster {
  private final Window window;
  private final @Nullable Packing packing;
  private final boolean whole;
  private final Supplier<Raster> reader;
  private @Nullable Raster raster;

  /** {@code data} reads the row's pixels. */
  ListedRaster(ListedRow row, Window window, Supplier<byte[]> data) {
    this.window = window;
    packing = row.packing();
    whole = row.stats().validCount() == window.pixels();
    reader = () -> new Raster(row.series().grid(), window, row.packing(), data.get());
  }

  public ListedRaster(Raster known) {
    window = known.window();
    packing = known.packing();
    whole = false;
    reader = () -> known;
  }

  Window window() {
    return window;
  }

  public @Nullable Packing packing() {
    return packing;
  }

  /** Whether every pixel is known to have a value. */
  boolean isWhole() {
    return whole;
  }

  public Raster read() {
    if (raster == null) {
      raster = reader.get();
    }
    return raster;
  }
}

package org.fixedgrid.jobs.extract;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.read.scene.Kind;
import org.jspecify.annotations.Nullable;

/** The points or the regions at which values are wanted. They are known by their numbers. */
public abstract sealed class Places implements Serializable permits Points, Regions {
  private static final long serialVersionUID = 1;

  private static final long CACHE_BYTES = Runtime.getRuntime().maxMemory() / 8;

  final List<String> ids;
  private transient @Nullable Cache<List<Object>, Cutout> cutouts;

  Places(List<String> ids) {
    this.ids = List.copyOf(ids);
  }

  /** The tiles of a grid that may have a pixel of any place, by tile_y * tileCols + tile_x. */
  abstract BitSet tiles(Grid grid);

  abstract Cutout cut(Grid grid, int tileY, int tileX, Kind kind);

  /** Whether a band has a value for each place. Classes cannot be averaged over a region. */
  abstract boolean takes(Kind kind);

  /** Worked out once in each JVM, as far as memory allows. */
  final Cutout cutout(Grid grid, int tileY, int tileX, Kind kind) {
    return cache()
        .get(
            List.of(grid, tileY, tileX, kind == Kind.CLASS),
            unused -> cut(grid, tileY, tileX, kind));
  }

  private synchronized Cache<List<Object>, Cutout> cache() {
    if (cutouts == null) {
      cutouts =
          Caffeine.newBuilder()
              .maximumWeight(CACHE_BYTES)
              .<List<Object>, Cutout>weigher((key, cutout) -> cutout.bytes())
              .executor(Runnable::run)
              .build();
    }
    return cutouts;
  }
}

package org.fixedgrid.regrid;

import java.io.Closeable;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.place.CloudTops;
import org.fixedgrid.place.Verticals;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.Scene;

/** A scene's cloud heights, whose rows slide south beside the scene's own. */
public final class CloudCover implements Closeable {
  private final SourceRows heights;
  private final CloudTops tops;
  private final Verticals verticals;

  private record Cached(Verticals verticals) implements NavigationCache.Entry {
    @Override
    public int bytes() {
      return verticals.bytes();
    }
  }

  /** For a band on {@code grid}; {@code opener} gives the heights as their file has them. */
  public CloudCover(
      Sources sources, FixedGrid grid, Scene heights, CloudHeight option, PartOpener opener) {
    this.heights = new SourceRows(sources, heights, option.inMetres(opener), CloudTops.PACKING);
    this.tops = new CloudTops(option, heights, grid);
    this.verticals =
        NavigationCache.cached(Cached.class, () -> new Cached(new Verticals(grid)), grid)
            .verticals();
  }

  /** The most source pixels between a cloud and its ground, with room to interpolate. */
  int marginPixels() {
    return (int) verticals.longestPixels() + 2;
  }

  /** Makes the heights under these lines of the band readable. */
  void hold(Window band) {
    Window needed = tops.under(band);
    heights.hold(needed.firstLine(), needed.endLine());
  }

  /** Good until the next call. {@code reach} must be held, and include the margin. */
  CloudTile over(TileGround ground, Window reach, SourceRows rows) {
    tops.load(reach, heights.window(), heights.stored());
    return new CloudTile(tops, verticals, ground, rows);
  }

  void finish() {
    heights.finish();
  }

  @Override
  public void close() {
    heights.close();
  }
}

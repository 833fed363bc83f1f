package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Function;

/** Changes what the satellites saw, before it is merged. */
public interface ViewCorrection extends Serializable {
  /**
   * Gives the values of any of the tile's views: missing where the view's own are, and those very
   * values if nothing is changed. They are worked out when first asked for.
   *
   * @param remarks hears of what is left undone, perhaps many times over
   */
  Function<SatelliteView, float[]> on(TileSlot tile, Consumer<Remark> remarks);

  /**
   * The same values to the last bit, but only of some pixels, in their order, and with no remarks.
   */
  Function<SatelliteView, float[]> at(TileSlot tile, int[] pixels);
}

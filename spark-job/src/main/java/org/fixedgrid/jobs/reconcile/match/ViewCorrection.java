package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Function;

/** Changes what the satellites saw, before it is merged. */
public interface ViewCorrection extends Serializable {
  ViewCorrection NONE =
      (tile, pixels, remarks) -> view -> view.valuesAt(pixels.apply(view.platform()));

  /**
   * Gives the values of any of the tile's views at some pixels, side by side: missing where the
   * view's own are, and those very values if all are asked for and nothing is changed. They are
   * worked out when first asked for, and no bit of them depends on the choice of pixels.
   *
   * @param pixels by platform
   * @param remarks hears of what is left undone, perhaps many times over
   */
  Function<SatelliteView, float[]> at(
      TileSlot tile, Function<String, PixelRuns> pixels, Consumer<Remark> remarks);
}

package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;

/** Changes what the satellites saw, before it is merged. */
public interface ViewCorrection extends Serializable {
  ViewCorrection NONE = (tile, pixels, scratch, warnings) -> view -> view.valuesAt(pixels, scratch);

  /**
   * Gives the values of any of the tile's views at some pixels, side by side and not to be changed.
   * They are missing where the view's own are. They are worked out when first asked for, and no bit
   * of them depends on the choice of pixels.
   *
   * @param scratch for as many pixels; the values last until it is reclaimed
   * @param warnings hears of what is left undone, perhaps many times over
   */
  Function<SatelliteView, float[]> at(
      TileSlot tile, PixelRuns pixels, Scratch scratch, Consumer<Warning> warnings);

  /** The same, in arrays of their own. */
  default Function<SatelliteView, float[]> at(
      TileSlot tile, PixelRuns pixels, Consumer<Warning> warnings) {
    return at(tile, pixels, new Scratch(pixels.pixels()), warnings);
  }
}

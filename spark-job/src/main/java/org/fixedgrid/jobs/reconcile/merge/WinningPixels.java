package org.fixedgrid.jobs.reconcile.merge;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.reconcile.bias.BiasCorrection;
import org.fixedgrid.jobs.reconcile.match.PixelRuns;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.jspecify.annotations.Nullable;

/**
 * The pixels of a tile that each satellite gives to the mosaic, in any band. Without blending, no
 * others need correcting, and they are about half of what the satellites see.
 */
final class WinningPixels {
  /** Few enough to stay in the processor's nearest cache. */
  private static final int PIXELS_AT_ONCE = 2048;

  private final TileSlot tile;
  private final List<BestViews> choices;
  private final Map<String, PixelRuns> byPlatform = new HashMap<>();

  /** There is a choice for each of the tile's stacks. */
  WinningPixels(TileSlot tile, List<BestViews> choices) {
    this.tile = tile;
    this.choices = choices;
  }

  PixelRuns of(String platform) {
    return byPlatform.computeIfAbsent(platform, this::find);
  }

  private PixelRuns find(String platform) {
    BitSet won = new BitSet();
    for (int stack = 0; stack < choices.size(); stack++) {
      List<SatelliteView> views = tile.stacks().get(stack).views();
      for (int view = 0; view < views.size(); view++) {
        if (views.get(view).platform().equals(platform)) {
          PixelRuns own = choices.get(stack).pixelsOf(view);
          for (int run = 0; run < own.runs(); run++) {
            won.set(own.start(run), own.end(run));
          }
        }
      }
    }
    return PixelRuns.of(won);
  }

  /**
   * The stored numbers of one stack's mosaic, or null if a value does not fit the packing.
   *
   * @param values of a view, at the pixels {@link #of} its platform
   * @param biases by platform
   */
  short @Nullable [] pack(
      ViewStack stack,
      BestViews best,
      Packing packing,
      Function<SatelliteView, float[]> values,
      Map<String, BiasCorrection> biases) {
    short[] stored = new short[(int) stack.window().pixels()];
    Arrays.fill(stored, (short) Packing.MISSING);
    for (int i = 0; i < stack.views().size(); i++) {
      SatelliteView view = stack.views().get(i);
      PixelRuns own = best.pixelsOf(i);
      BiasCorrection bias = biases.get(view.platform());
      if (own.pixels() > 0
          && !pack(own, of(view.platform()), values.apply(view), bias, packing, stored)) {
        return null;
      }
    }
    return stored;
  }

  /** Each run of {@code own} lies within one of {@code held}, whose pixels the values are. */
  private static boolean pack(
      PixelRuns own,
      PixelRuns held,
      float[] values,
      @Nullable BiasCorrection bias,
      Packing packing,
      short[] into) {
    float[] some = new float[PIXELS_AT_ONCE];
    int around = 0;
    int valuesBefore = 0;
    for (int run = 0; run < own.runs(); run++) {
      for (; held.end(around) <= own.start(run); around++) {
        valuesBefore += held.end(around) - held.start(around);
      }
      for (int pixel = own.start(run); pixel < own.end(run); pixel += some.length) {
        int count = Math.min(some.length, own.end(run) - pixel);
        System.arraycopy(values, valuesBefore + pixel - held.start(around), some, 0, count);
        if (bias != null) {
          bias.adjust(some, count);
        }
        if (!packing.packAll(some, into, pixel, count)) {
          return false;
        }
      }
    }
    return true;
  }
}

package org.fixedgrid.jobs.reconcile.merge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.bias.BiasCorrection;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.read.scene.Kind;
import org.jspecify.annotations.Nullable;

/** One stack's values in the mosaic, as measured or as adjusted. */
final class StackRasters {
  /** A blended satellite's weight falls to nothing when its zenith is this far above the best. */
  private static final double FEATHER_DEG = 10;

  private final String gridName;
  private final ViewStack stack;
  private final List<SatelliteView> views;
  private final BestViews best;
  private final boolean blended;

  StackRasters(String gridName, ViewStack stack, BestViews best, boolean blend) {
    this.gridName = gridName;
    this.stack = stack;
    this.views = stack.views();
    this.best = best;
    this.blended = blend && views.size() > 1 && stack.measure().kind() != Kind.CLASS;
  }

  /** From the satellites' own values. */
  Raster plain() {
    Packing packing = packing(() -> blended);
    return !blended && packing != null && views.stream().allMatch(SatelliteView::isPackedExactly)
        ? best.gatherStored(views)
        : Raster.ofValues(gridName, stack.window(), packing, values(SatelliteView::values));
  }

  /**
   * From changed values.
   *
   * @param physical gives all of a view's values, before its bias is taken out
   * @param biases by platform
   */
  Raster adjusted(Function<SatelliteView, float[]> physical, Map<String, BiasCorrection> biases) {
    Map<SatelliteView, float[]> adjusted = new HashMap<>();
    float[] merged =
        values(
            view ->
                adjusted.computeIfAbsent(
                    view, own -> adjust(physical.apply(own), biases.get(own.platform()))));
    BooleanSupplier altered =
        () ->
            blended
                || !biases.isEmpty()
                || views.stream().anyMatch(view -> physical.apply(view) != view.values());
    return Raster.ofValues(gridName, stack.window(), packing(altered), merged);
  }

  /**
   * The same from the winning pixels' values alone. Empty if the views are blended, or the result
   * does not fit a packing of ours.
   */
  Optional<Raster> adjusted(
      WinningPixels winning,
      Function<SatelliteView, float[]> physical,
      Map<String, BiasCorrection> biases) {
    Packing packing = packing(() -> true);
    return packing == null || blended
        ? Optional.empty()
        : Optional.ofNullable(winning.pack(stack, best, packing, physical, biases))
            .map(stored -> Raster.ofStored(gridName, stack.window(), packing, stored));
  }

  private float[] values(Function<SatelliteView, float[]> values) {
    float[] merged = best.gather(views, values);
    if (blended) {
      feather(values, merged);
    }
    return merged;
  }

  private static float[] adjust(float[] values, @Nullable BiasCorrection correction) {
    if (correction == null) {
      return values;
    }
    float[] adjusted = values.clone();
    correction.adjust(adjusted, adjusted.length);
    return adjusted;
  }

  private void feather(Function<SatelliteView, float[]> valuesOf, float[] merged) {
    short[] bestZeniths = best.packedZeniths;
    int width = (int) Math.round(FEATHER_DEG / ViewGeometry.ZENITH_PACKING.scaleFactor());
    // Steps from the best value are summed, so that it stays exact where it stands alone.
    float[] steps = new float[merged.length];
    int[] weights = new int[merged.length];
    for (SatelliteView view : views) {
      short[] zeniths = view.geometry().packedZeniths();
      int first = 0;
      while (first < merged.length && zeniths[first] - bestZeniths[first] >= width) {
        first++;
      }
      if (first == merged.length) {
        continue;
      }
      float[] values = valuesOf.apply(view);
      for (int i = first; i < merged.length; i++) {
        int weight = width - (zeniths[i] - bestZeniths[i]);
        if (weight > 0 && Float.isFinite(values[i] - merged[i])) {
          steps[i] += weight * (values[i] - merged[i]);
          weights[i] += weight;
        }
      }
    }
    for (int i = 0; i < merged.length; i++) {
      if (weights[i] > 0) {
        merged[i] += steps[i] / weights[i];
      }
    }
  }

  // A product's own packing holds its own values only; ours are fine enough for any.
  private @Nullable Packing packing(BooleanSupplier altered) {
    Packing first = views.get(0).first().raster().packing();
    for (SatelliteView view : views) {
      for (SatelliteView.Part part : view.parts()) {
        if (!Objects.equals(first, part.raster().packing())) {
          return null;
        }
      }
    }
    return first == null
            || first.equals(Packing.KELVIN)
            || first.equals(Packing.REFLECTANCE)
            || !altered.getAsBoolean()
        ? first
        : null;
  }
}

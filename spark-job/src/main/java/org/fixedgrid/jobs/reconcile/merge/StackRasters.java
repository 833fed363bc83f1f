package org.fixedgrid.jobs.reconcile.merge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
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
  private final Map<String, BiasCorrection> biases;

  /** The biases are by platform. */
  StackRasters(
      String gridName,
      ViewStack stack,
      BestViews best,
      boolean blend,
      Map<String, BiasCorrection> biases) {
    this.gridName = gridName;
    this.stack = stack;
    this.views = stack.views();
    this.best = best;
    this.blended = blend && views.size() > 1 && stack.measure().kind() != Kind.CLASS;
    this.biases = biases;
  }

  /** From the satellites' own values. */
  Raster plain() {
    Packing packing = packing(() -> blended);
    return !blended && packing != null && views.stream().allMatch(SatelliteView::isPackedExactly)
        ? best.gatherStored(views)
        : Raster.ofValues(gridName, stack.window(), packing, values(SatelliteView::values));
  }

  /** Whether a satellite's values get a monthly adjustment. */
  boolean isBiased() {
    return !biases.isEmpty();
  }

  /**
   * Room for the adjusted values of the winning pixels. Empty if the views are blended, or have no
   * packing of ours.
   */
  Optional<PackedMosaic> packedMosaic() {
    return Optional.ofNullable(blended ? null : packing(() -> true))
        .map(packing -> new PackedMosaic(gridName, stack.window(), packing));
  }

  /** {@code physical} gives a view's values at the block's pixels, before its bias is taken out. */
  void addTo(
      PackedMosaic mosaic, WinningPixels.Block block, Function<SatelliteView, float[]> physical) {
    int view = best.platforms.indexOf(block.platform());
    if (view >= 0 && best.pixelsOf(view).pixels() > 0) {
      mosaic.put(
          block, unbiased(views.get(view), physical, block.scratch()::floats), best.pixelsOf(view));
    }
  }

  /**
   * From changed values.
   *
   * @param physical gives all of a view's values, before its bias is taken out
   */
  Raster adjusted(Function<SatelliteView, float[]> physical) {
    Map<SatelliteView, float[]> adjusted = new HashMap<>();
    Supplier<float[]> room = () -> new float[(int) stack.window().pixels()];
    float[] merged =
        values(view -> adjusted.computeIfAbsent(view, own -> unbiased(own, physical, room)));
    BooleanSupplier altered =
        () ->
            blended
                || isBiased()
                || views.stream()
                    .anyMatch(view -> !Arrays.equals(physical.apply(view), view.values()));
    return Raster.ofValues(gridName, stack.window(), packing(altered), merged);
  }

  private float[] values(Function<SatelliteView, float[]> values) {
    float[] merged = best.gather(views, values);
    if (blended) {
      feather(values, merged);
    }
    return merged;
  }

  private float[] unbiased(
      SatelliteView view, Function<SatelliteView, float[]> physical, Supplier<float[]> room) {
    float[] values = physical.apply(view);
    BiasCorrection bias = biases.get(view.platform());
    return bias == null ? values : bias.adjust(values, room);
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

package org.fixedgrid.jobs.reconcile.merge;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.bias.BiasCorrection;
import org.fixedgrid.jobs.reconcile.match.Measure;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** Makes a row of the mosaic from a stack. For one thread. */
public final class Merger implements Serializable {
  private static final long serialVersionUID = 1;

  /** The mosaic's further rasters. */
  public static final List<String> LAYERS = List.of("platform_id", "view_zenith");

  /** Those of a mosaic whose views are corrected. */
  public static final List<String> CORRECTED_LAYERS =
      List.of("platform_id", "view_zenith", "adjustment");

  /** A blended satellite's weight falls to nothing when its zenith is this far above the best. */
  public static final double FEATHER_DEG = 10;

  /** The platform, instrument and sector of every row, so that a slot reads as one scene. */
  private static final String MOSAIC = "mosaic";

  /** Enough for the gaps and sectors that come and go in one tile. */
  private static final int KEPT_CHOICES = 8;

  private record Key(YearMonth month, Measure measure, String platform) implements Serializable {}

  private final String gridName;
  private final boolean blend;
  private final Map<Key, BiasCorrection> corrections = new HashMap<>();
  private final Map<List<BestViews.Sight>, BestViews> choices = new HashMap<>();
  private int tileOfChoices = -1;

  /** How overlaps are merged. */
  public enum Overlap {
    BEST_VIEW,
    BLEND
  }

  public Merger(String gridName, Overlap overlap, List<BiasCorrection> corrections) {
    this.gridName = gridName;
    this.blend = overlap == Overlap.BLEND;
    for (BiasCorrection each : corrections) {
      if (!each.leftAlone()) {
        this.corrections.put(
            new Key(YearMonth.parse(each.month()), each.measure(), each.platform()), each);
      }
    }
  }

  /**
   * If not null, {@code corrected} gives the views' values, and the row then has {@link
   * #CORRECTED_LAYERS}.
   */
  public TileRow merge(ViewStack stack, @Nullable Function<SatelliteView, float[]> corrected) {
    List<SatelliteView> views = stack.views();
    BestViews best = bestViews(stack);
    boolean blended = blend && views.size() > 1 && stack.measure().kind() != Kind.CLASS;
    Map<String, BiasCorrection> biases = biases(stack);
    Raster raster;
    if (corrected == null && biases.isEmpty()) {
      raster = plain(stack, best, blended);
    } else {
      Function<SatelliteView, float[]> physical =
          corrected == null ? SatelliteView::values : corrected;
      Map<SatelliteView, float[]> adjusted = new HashMap<>();
      float[] merged =
          values(
              views,
              best,
              blended,
              view ->
                  adjusted.computeIfAbsent(
                      view, own -> adjust(physical.apply(own), biases.get(own.platform()))));
      BooleanSupplier altered =
          () ->
              blended
                  || !biases.isEmpty()
                  || views.stream().anyMatch(view -> physical.apply(view) != view.values());
      raster = Raster.ofValues(gridName, stack.window(), packing(views, altered), merged);
    }
    List<Raster> layers = new ArrayList<>(List.of(best.platformIds, best.viewZeniths));
    if (corrected != null) {
      layers.add(AdjustmentRaster.between(plain(stack, best, blended), raster));
    }
    return new TileRow(label(stack, views.get(best.mainView())), raster, layers);
  }

  private BestViews bestViews(ViewStack stack) {
    List<BestViews.Sight> sights = stack.views().stream().map(BestViews.Sight::of).toList();
    BestViews best = choices.get(sights);
    if (best == null) {
      if (choices.size() == KEPT_CHOICES || stack.tileNumber() != tileOfChoices) {
        choices.clear();
        tileOfChoices = stack.tileNumber();
      }
      best = new BestViews(gridName, stack.window(), sights);
      choices.put(sights, best);
    }
    return best;
  }

  /** By platform. */
  private Map<String, BiasCorrection> biases(ViewStack stack) {
    Map<String, BiasCorrection> biases = new HashMap<>();
    if (!corrections.isEmpty()) {
      YearMonth month = TileLabel.monthOf(stack.slot());
      for (SatelliteView view : stack.views()) {
        biases.computeIfAbsent(
            view.platform(), name -> corrections.get(new Key(month, stack.measure(), name)));
      }
    }
    return biases;
  }

  /** From the satellites' own values. */
  private Raster plain(ViewStack stack, BestViews best, boolean blended) {
    List<SatelliteView> views = stack.views();
    Packing packing = packing(views, () -> blended);
    return !blended && packing != null && views.stream().allMatch(SatelliteView::isPackedExactly)
        ? best.gatherStored(views)
        : Raster.ofValues(
            gridName, stack.window(), packing, values(views, best, blended, SatelliteView::values));
  }

  private static float[] values(
      List<SatelliteView> views,
      BestViews best,
      boolean blended,
      Function<SatelliteView, float[]> values) {
    float[] merged = best.gather(views, values);
    if (blended) {
      feather(views, values, best.packedZeniths, merged);
    }
    return merged;
  }

  private static float[] adjust(float[] values, @Nullable BiasCorrection correction) {
    if (correction == null) {
      return values;
    }
    float[] adjusted = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      adjusted[i] = (float) (correction.offset() + correction.gain() * values[i]);
    }
    return adjusted;
  }

  private static void feather(
      List<SatelliteView> views,
      Function<SatelliteView, float[]> valuesOf,
      short[] bestZeniths,
      float[] merged) {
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
  private static @Nullable Packing packing(List<SatelliteView> views, BooleanSupplier altered) {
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

  private TileLabel label(ViewStack stack, SatelliteView main) {
    Measure measure = stack.measure();
    return new TileLabel(
        MOSAIC,
        MOSAIC,
        MOSAIC,
        measure.channel(),
        measure.channel(),
        measure.kind(),
        measure.units(),
        null,
        stack.slot(),
        main.first().tileTime(),
        origins(stack),
        gridName,
        stack.tileY(),
        stack.tileX(),
        main.first().bbox());
  }

  private static String origins(ViewStack stack) {
    StringJoiner origins = new StringJoiner("; ");
    for (SatelliteView view : stack.views()) {
      Set<String> files = new LinkedHashSet<>();
      view.parts().forEach(part -> files.add(part.file()));
      origins.add(
          PlatformIds.of(view.platform())
              + "="
              + view.platform()
              + ": "
              + String.join(", ", files));
    }
    return origins.toString();
  }
}

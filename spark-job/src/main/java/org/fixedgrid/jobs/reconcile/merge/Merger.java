package org.fixedgrid.jobs.reconcile.merge;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewCorrection;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** Makes a row of the mosaic from each stack. For one thread. */
public final class Merger implements Serializable {
  private static final long serialVersionUID = 1;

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
  private transient @Nullable WinningPixels winning;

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
   * A row for each stack. With a correction, they have an adjustment.
   *
   * @param warnings hears of what the correction leaves undone
   */
  public List<TileRow> merge(
      TileSlot tile, @Nullable ViewCorrection correction, Consumer<Warning> warnings) {
    List<BestViews> bests = tile.stacks().stream().map(this::bestViews).toList();
    List<StackRasters> stacks = new ArrayList<>();
    for (int i = 0; i < bests.size(); i++) {
      ViewStack stack = tile.stacks().get(i);
      stacks.add(new StackRasters(gridName, stack, bests.get(i), blend, biases(stack)));
    }
    Map<StackRasters, Raster> adjusted =
        adjusted(
            tile,
            bests,
            stacks.stream().filter(own -> correction != null || own.isBiased()).toList(),
            correction == null ? ViewCorrection.NONE : correction,
            warnings);
    List<TileRow> rows = new ArrayList<>();
    for (int i = 0; i < bests.size(); i++) {
      ViewStack stack = tile.stacks().get(i);
      BestViews best = bests.get(i);
      Raster raster = adjusted.computeIfAbsent(stacks.get(i), StackRasters::plain);
      List<Raster> layers = new ArrayList<>(List.of(best.platformIds, best.viewZeniths));
      if (correction != null) {
        layers.add(AdjustmentRaster.between(stacks.get(i).plain(), raster));
      }
      rows.add(new TileRow(label(stack, stack.views().get(best.mainView())), raster, layers));
    }
    return rows;
  }

  /** Of some of a tile's stacks: from the winning pixels alone, wherever those will do. */
  private Map<StackRasters, Raster> adjusted(
      TileSlot tile,
      List<BestViews> bests,
      List<StackRasters> stacks,
      ViewCorrection physics,
      Consumer<Warning> warnings) {
    Map<StackRasters, PackedMosaic> packed = new LinkedHashMap<>();
    stacks.forEach(own -> own.packedMosaic().ifPresent(mosaic -> packed.put(own, mosaic)));
    if (!packed.isEmpty()) {
      if (winning == null || !winning.choices.equals(bests)) {
        winning = new WinningPixels(bests);
      }
      for (WinningPixels.Block block : winning.blocks) {
        Function<SatelliteView, float[]> values =
            physics.at(tile, block.pixels(), block.scratch().reclaimed(), warnings);
        packed.forEach((own, mosaic) -> own.addTo(mosaic, block, values));
      }
    }
    Function<SatelliteView, float[]> everywhere =
        physics.at(tile, new PixelRuns(0, (int) tile.first().window().pixels()), warnings);
    Map<StackRasters, Raster> rasters = new HashMap<>();
    for (StackRasters own : stacks) {
      rasters.put(
          own,
          Optional.ofNullable(packed.get(own))
              .flatMap(PackedMosaic::raster)
              .orElseGet(() -> own.adjusted(everywhere)));
    }
    return rasters;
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
          Platforms.id(view.platform()) + "=" + view.platform() + ": " + String.join(", ", files));
    }
    return origins.toString();
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.intercal.pixels.PixelSample;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What one task finds in its stacks. */
public final class Collocations {
  /** Enough for the pairs that see one tile. */
  private static final int KEPT_ANGLES = 16;

  record TileDay(PlatformPair series, long epochDay, int tile)
      implements Serializable, Comparable<TileDay> {
    private static final Comparator<TileDay> ORDER =
        Comparator.comparing(TileDay::series)
            .thenComparingLong(TileDay::epochDay)
            .thenComparingInt(TileDay::tile);

    @Override
    public int compareTo(TileDay other) {
      return ORDER.compare(this, other);
    }
  }

  /** What crosses the shuffle. */
  sealed interface Finding extends Serializable {}

  record OfTileDay(PairDay day, List<PairRow> rows, List<PairEffect> effects) implements Finding {}

  /** One task's sample of a month. It travels under the month's first day. */
  record OfMonth(PixelSample sample) implements Finding {}

  private record SeriesMonth(PlatformPair series, YearMonth month) {}

  /** Effects are summed over a tile's day, which lies within one task. */
  private record EffectKey(TileDay place, @Nullable Integer zenithGapDeg) {}

  private final Map<EffectKey, PairEffect> effects = new HashMap<>();
  private final Map<TileDay, List<PairRow>> rows = new HashMap<>();
  private final Map<TileDay, PairDay> days = new HashMap<>();
  private final Map<SeriesMonth, PixelSample> samples = new HashMap<>();
  private final Map<List<ViewGeometry>, Screens.Angles> angles = new HashMap<>();
  private int tileOfAngles = -1;
  private final @Nullable Screening screening;
  private final @Nullable EffectMeter meter;

  /** Without screening, every pixel that both see is a collocation. */
  public Collocations(@Nullable Screening screening, @Nullable EffectMeter meter) {
    this.meter = meter;
    this.screening = screening;
  }

  public void add(TileSlot tile) {
    List<EffectMeter.Pixels> found = new ArrayList<>();
    tile.stacks().forEach(stack -> add(stack, found));
    if (meter != null) {
      ViewStack first = tile.first();
      for (PairEffect effect : meter.measure(tile, found)) {
        TileDay place = new TileDay(effect.series(), first.day().toEpochDay(), first.tileNumber());
        effects.merge(new EffectKey(place, effect.zenithGapDeg()), effect, PairEffect::plus);
      }
    }
  }

  private void add(ViewStack stack, List<EffectMeter.Pixels> found) {
    // The difference of two class numbers means nothing.
    if (stack.measure().kind() != Kind.CLASS) {
      List<SatelliteView> views = stack.views();
      for (int i = 0; i < views.size(); i++) {
        for (int j = i + 1; j < views.size(); j++) {
          BitSet kept = compare(stack, views.get(i), views.get(j));
          found.add(new EffectMeter.Pixels(stack, views.get(i), views.get(j), null, kept));
        }
      }
    }
  }

  /** Returns the pixels that are collocations. */
  private BitSet compare(ViewStack stack, SatelliteView a, SatelliteView b) {
    PlatformPair series = new PlatformPair(a.platform(), b.platform(), stack.measure());
    int tile = stack.tileNumber();
    BitSet kept = shared(a, b);
    if (kept.isEmpty()) {
      return kept;
    }
    ScreenedCounts removed = ScreenedCounts.NONE;
    if (screening != null) {
      Screens screens = new Screens(screening, stack, a, b);
      if (angles.size() > KEPT_ANGLES || tile != tileOfAngles) {
        angles.clear();
        tileOfAngles = tile;
      }
      screens.screen(
          kept,
          angles.computeIfAbsent(List.of(a.geometry(), b.geometry()), unused -> screens.angles()));
      removed = screens.removed();
    }
    TileDay place = new TileDay(series, stack.day().toEpochDay(), tile);
    Moments moments = Moments.NONE;
    if (!kept.isEmpty()) {
      moments = sumAndSample(stack, series, a, b, kept);
      rows.computeIfAbsent(place, unused -> new ArrayList<>())
          .add(
              new PairRow(
                  series,
                  PairRow.Side.of(a),
                  PairRow.Side.of(b),
                  stack.slot(),
                  stack.tileY(),
                  stack.tileX(),
                  moments));
    }
    days.merge(place, new PairDay(series, place.epochDay, moments, removed), PairDay::plus);
    return kept;
  }

  /** The pixels whose difference is finite. */
  private static BitSet shared(SatelliteView a, SatelliteView b) {
    BitSet shared = (BitSet) a.valid().clone();
    shared.and(b.valid());
    if (!a.isPackedExactly() || !b.isPackedExactly()) {
      Screens.keepOnly(shared, pixel -> Float.isFinite(a.valueAt(pixel) - b.valueAt(pixel)));
    }
    return shared;
  }

  private Moments sumAndSample(
      ViewStack stack, PlatformPair series, SatelliteView a, SatelliteView b, BitSet pixels) {
    PixelSample sample =
        samples.computeIfAbsent(
            new SeriesMonth(series, TileLabel.monthOf(stack.slot())),
            unused -> CollocationSample.newPixelSample());
    long seed = Hashes.mix(Hashes.mix(stack.slot().getEpochSecond()) + stack.tileNumber());
    Moments.Sum sum = new Moments.Sum();
    for (int pixel = pixels.nextSetBit(0); pixel >= 0; pixel = pixels.nextSetBit(pixel + 1)) {
      float valueA = a.valueAt(pixel);
      float valueB = b.valueAt(pixel);
      sum.add(valueA, valueB);
      long hash = Hashes.mix(seed + pixel);
      if (sample.mayKeep(hash)) {
        sample.add(hash, new float[] {valueA, valueB}, 0);
      }
    }
    return sum.moments();
  }

  /** One for each series, day and tile. */
  public Collection<PairDay> tileDays() {
    return days.values();
  }

  Iterator<Tuple2<TileDay, Finding>> findings() {
    Map<TileDay, List<PairEffect>> effectsByPlace = new HashMap<>();
    effects.forEach(
        (key, effect) ->
            effectsByPlace.computeIfAbsent(key.place, unused -> new ArrayList<>()).add(effect));
    List<Tuple2<TileDay, Finding>> all = new ArrayList<>();
    days.forEach(
        (place, day) ->
            all.add(
                new Tuple2<>(
                    place,
                    new OfTileDay(
                        day,
                        rows.getOrDefault(place, List.of()),
                        effectsByPlace.getOrDefault(place, List.of())))));
    samples.forEach(
        (key, sample) ->
            all.add(
                new Tuple2<>(
                    new TileDay(key.series, key.month.atDay(1).toEpochDay(), 0),
                    new OfMonth(sample.trim()))));
    return all.iterator();
  }
}

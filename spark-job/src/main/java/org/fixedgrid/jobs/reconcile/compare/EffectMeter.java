package org.fixedgrid.jobs.reconcile.compare;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewCorrection;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.jspecify.annotations.Nullable;

/**
 * Measures what a correction does to the differences between two views.
 *
 * @param anyAngles the screens for the pixels that show the difference against view angle
 * @param sampledSlots in which that is measured
 */
public record EffectMeter(ViewCorrection correction, Screening anyAngles, Set<Instant> sampledSlots)
    implements Serializable {
  private static final int GAP_STEP_DEG = 10;
  private static final int SAMPLED_PIXELS = 500;
  private static final int MIN_STRIDE = 31;

  /** Some pixels of two views: their collocations, or those at one gap in zenith. */
  record Pixels(
      ViewStack stack, SatelliteView a, SatelliteView b, @Nullable Integer gapDeg, BitSet chosen) {}

  /**
   * On the collocations of all of a tile's stacks and, in a sampled slot, on pixels from the whole
   * overlaps. Only those pixels are corrected, and each once, as a band's correction needs the
   * others.
   */
  List<PairEffect> measure(TileSlot tile, List<Pixels> collocations) {
    List<Pixels> sets = new ArrayList<>();
    for (Pixels each : collocations) {
      if (!each.chosen.isEmpty()) {
        sets.add(each);
      }
      if (each.stack.measure().infrared() && sampledSlots.contains(each.stack.slot())) {
        byZenithGap(each.stack, each.a, each.b)
            .forEach(
                (gapDeg, own) -> sets.add(new Pixels(each.stack, each.a, each.b, gapDeg, own)));
      }
    }
    BitSet all = new BitSet();
    sets.forEach(set -> all.or(set.chosen));
    int[] pixels = all.stream().toArray();
    PixelRuns runs = PixelRuns.of(all);
    Function<SatelliteView, float[]> corrected = correction.at(tile, runs, unheard -> {});
    return sets.stream().map(set -> effect(set, pixels, corrected)).toList();
  }

  private static PairEffect effect(
      Pixels set, int[] pixels, Function<SatelliteView, float[]> corrected) {
    float[] correctedA = corrected.apply(set.a);
    float[] correctedB = corrected.apply(set.b);
    Moments.Sum before = new Moments.Sum();
    Moments.Sum after = new Moments.Sum();
    int place = 0;
    for (int i = set.chosen.nextSetBit(0); i >= 0; i = set.chosen.nextSetBit(i + 1)) {
      while (pixels[place] < i) {
        place++;
      }
      before.add(set.a.valueAt(i), set.b.valueAt(i));
      after.add(correctedA[place], correctedB[place]);
    }
    PlatformPair series = new PlatformPair(set.a.platform(), set.b.platform(), set.stack.measure());
    return new PairEffect(series, set.gapDeg, before.moments(), after.moments());
  }

  private Map<Integer, BitSet> byZenithGap(ViewStack stack, SatelliteView a, SatelliteView b) {
    Screens screens = new Screens(anyAngles, stack, a, b);
    short[] zenithsA = a.geometry().packedZeniths();
    short[] zenithsB = b.geometry().packedZeniths();
    Map<Integer, BitSet> pixels = new TreeMap<>();
    int stride = Math.max(MIN_STRIDE, zenithsA.length / SAMPLED_PIXELS) | 1;
    for (int i = 0; i < zenithsA.length; i += stride) {
      if (screens.keepsIfShared(i)) {
        double gapDeg = (zenithsA[i] - zenithsB[i]) * ViewGeometry.ZENITH_PACKING.scaleFactor();
        int nearest = GAP_STEP_DEG * (int) Math.rint(gapDeg / GAP_STEP_DEG);
        pixels.computeIfAbsent(nearest, unused -> new BitSet()).set(i);
      }
    }
    return pixels;
  }
}

package org.fixedgrid.intercal.limb;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pixels.Scratch;

/** Pixels as two satellites saw them in one channel, a column for each thing that is known. */
final class LimbSightings {
  /** How many there are. */
  final int overlaps;

  /** Each pixel's number among the overlaps. */
  final int[] pairs;

  final int[] epochDays;
  final float[] latsDeg;
  final Looks a;
  final Looks b;

  /** A's temperature less b's. */
  final float[] differencesK;

  /** One satellite's views. D and G are zero unless they are a guide. */
  static final class Looks {
    final short[] packedZeniths;
    final float[] depressionsK;
    final float[] splitsK;
    final float[] gapsK;

    private Looks(int count) {
      packedZeniths = new short[count];
      depressionsK = new float[count];
      splitsK = new float[count];
      gapsK = new float[count];
    }

    float slant(int i) {
      return SlantPaths.slant(packedZeniths[i]);
    }

    float versine(int i) {
      return SlantPaths.versine(packedZeniths[i]);
    }

    /** The scenes halfway to another satellite's, at no angle. */
    Looks meanWith(Looks other) {
      Looks mean = new Looks(gapsK.length);
      for (int i = 0; i < gapsK.length; i++) {
        mean.depressionsK[i] = (depressionsK[i] + other.depressionsK[i]) / 2;
        mean.splitsK[i] = (splitsK[i] + other.splitsK[i]) / 2;
        mean.gapsK[i] = (gapsK[i] + other.gapsK[i]) / 2;
      }
      return mean;
    }

    private void set(int i, Looks from, int pixel) {
      packedZeniths[i] = from.packedZeniths[pixel];
      depressionsK[i] = from.depressionsK[pixel];
      splitsK[i] = from.splitsK[pixel];
      gapsK[i] = from.gapsK[pixel];
    }

    private boolean isGuided(int i) {
      return Float.isFinite(depressionsK[i] + splitsK[i]);
    }
  }

  private LimbSightings(int overlaps, int count) {
    this.overlaps = overlaps;
    pairs = new int[count];
    epochDays = new int[count];
    latsDeg = new float[count];
    a = new Looks(count);
    b = new Looks(count);
    differencesK = new float[count];
  }

  /** Those that pass the screens and have the guide on both sides. */
  static LimbSightings of(List<Overlap> overlaps, String channel, LimbGuide guide) {
    List<int[]> kept = overlaps.stream().map(overlap -> overlap.keptIn(channel)).toList();
    LimbSightings all =
        new LimbSightings(overlaps.size(), kept.stream().mapToInt(own -> own.length).sum());
    int first = 0;
    for (int pair = 0; pair < overlaps.size(); pair++) {
      Overlap overlap = overlaps.get(pair);
      int[] pixels = kept.get(pair);
      float[] ofA = overlap.a().in(channel);
      float[] ofB = overlap.b().in(channel);
      for (int i = 0; i < pixels.length; i++) {
        all.pairs[first + i] = pair;
        all.epochDays[first + i] = overlap.epochDays()[pixels[i]];
        all.latsDeg[first + i] = overlap.latsDeg()[pixels[i]];
        all.differencesK[first + i] = ofA[pixels[i]] - ofB[pixels[i]];
      }
      all.look(all.a, first, overlap.a(), pixels, channel, guide);
      all.look(all.b, first, overlap.b(), pixels, channel, guide);
      first += pixels.length;
    }
    return all.where(i -> all.a.isGuided(i) && all.b.isGuided(i));
  }

  private void look(
      Looks looks, int first, Overlap.Side side, int[] pixels, String channel, LimbGuide guide) {
    List<float[]> windows = new ArrayList<>();
    for (String each : guide == LimbGuide.OWN ? List.of(channel) : CloudDepth.WINDOWS) {
      windows.add(side.orMissing(each));
    }
    float[] own = side.in(channel);
    boolean gapped = guide == LimbGuide.SPLIT && !Overlap.holdsSunlight(channel);
    float[] drier = side.orMissing(LimbGuide.SPLIT_WINDOW.get(0));
    float[] wetter = side.orMissing(LimbGuide.SPLIT_WINDOW.get(1));
    for (int i = 0; i < pixels.length; i++) {
      int pixel = pixels[i];
      float kelvin = Float.NaN;
      for (int k = 0; k < windows.size() && Float.isNaN(kelvin); k++) {
        kelvin = windows.get(k)[pixel];
      }
      double summer = CloudDepth.summer(LocalDate.ofEpochDay(epochDays[first + i]));
      looks.packedZeniths[first + i] = side.packedZeniths()[pixel];
      looks.depressionsK[first + i] =
          (float) (CloudDepth.surfaceK(summer, latsDeg[first + i]) - kelvin);
      looks.splitsK[first + i] = guide == LimbGuide.SPLIT ? drier[pixel] - wetter[pixel] : 0;
      looks.gapsK[first + i] = gapped ? drier[pixel] - own[pixel] : 0;
    }
  }

  int size() {
    return pairs.length;
  }

  /** In order. */
  IntStream days() {
    return Overlap.distinct(epochDays);
  }

  LimbSightings onDays(IntPredicate wanted) {
    int[] days = days().filter(wanted).toArray();
    return where(i -> Arrays.binarySearch(days, epochDays[i]) >= 0);
  }

  LimbSightings where(IntPredicate wanted) {
    int[] pixels = IntStream.range(0, size()).filter(wanted).toArray();
    if (pixels.length == size()) {
      return this;
    }
    LimbSightings some = new LimbSightings(overlaps, pixels.length);
    for (int i = 0; i < pixels.length; i++) {
      some.pairs[i] = pairs[pixels[i]];
      some.epochDays[i] = epochDays[pixels[i]];
      some.latsDeg[i] = latsDeg[pixels[i]];
      some.a.set(i, a, pixels[i]);
      some.b.set(i, b, pixels[i]);
      some.differencesK[i] = differencesK[pixels[i]];
    }
    return some;
  }

  LimbCells cells(Looks looks) {
    return LimbFit.cellsOf(latsDeg, looks.depressionsK, new Scratch(size()));
  }

  /** What is left of the differences once both views are corrected. */
  float[] leftBy(LimbSurface surface) {
    float[] left = warmed(differencesK, a, surface);
    float[] taken = warmed(new float[size()], b, surface);
    for (int i = 0; i < left.length; i++) {
      left[i] -= taken[i];
    }
    return left;
  }

  private float[] warmed(float[] kelvins, Looks looks, LimbSurface surface) {
    float[] zeros = new float[size()];
    return surface.correct(
        kelvins,
        cells(looks),
        new SlantPaths(looks.packedZeniths),
        90,
        BandDifferences.unbounded(looks.splitsK, zeros),
        BandDifferences.unbounded(looks.gapsK, zeros),
        Integer.MAX_VALUE);
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.SkyAngles;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.read.scene.Kind;
import org.jspecify.annotations.Nullable;

/** Screens the pixels that two views of a tile share, the cheapest test first. */
public final class Screens {

  /** The pixels that fail by their view angles, which last from slot to slot. */
  record Angles(BitSet tooSteep, BitSet tooUnlike) {}

  private final Screening limits;
  private final ViewStack stack;
  private final Window window;
  private final SatelliteView a;
  private final SatelliteView b;
  private final float[] cosinesA;
  private final float[] cosinesB;
  private final double minCosine;
  private final boolean inKelvin;
  private final boolean[][] partsInTime;
  private final @Nullable Sun sun;
  private long timeGap;
  private long viewZenith;
  private long cosineRatio;
  private long daylight;
  private long scattering;
  private long uniformity;

  public Screens(Screening limits, ViewStack stack, SatelliteView a, SatelliteView b) {
    this.limits = limits;
    this.stack = stack;
    this.window = stack.window();
    this.a = a;
    this.b = b;
    cosinesA = a.geometry().cosines();
    cosinesB = b.geometry().cosines();
    minCosine = Math.cos(Math.toRadians(limits.maxViewZenithDeg()));
    inKelvin = stack.measure().inKelvin();
    partsInTime = new boolean[a.parts().size()][b.parts().size()];
    for (int i = 0; i < a.parts().size(); i++) {
      for (int j = 0; j < b.parts().size(); j++) {
        Duration gap = Duration.between(a.parts().get(i).tileTime(), b.parts().get(j).tileTime());
        partsInTime[i][j] = gap.abs().compareTo(limits.maxTimeGap()) <= 0;
      }
    }
    Instant time = a.first().tileTime();
    Instant between = time.plus(Duration.between(time, b.first().tileTime()).dividedBy(2));
    sun = stack.measure().kind() == Kind.REFLECTANCE ? Sun.at(between) : null;
  }

  /** Of any pixel. One that either view lacks is not kept. It counts under no screen. */
  public boolean keepsIfShared(int pixel) {
    return !isTooSteep(pixel)
        && !isTooUnlike(pixel)
        && Float.isFinite(a.valueAt(pixel) - b.valueAt(pixel))
        && isInTime(pixel)
        && isLit(pixel)
        && isScatteredAlike(pixel)
        && isWantedSky(pixel);
  }

  private boolean isWantedSky(int pixel) {
    return limits.sky() == Screening.Sky.ANY
        || (isUniform(a, pixel) && isUniform(b, pixel)) == (limits.sky() == Screening.Sky.UNIFORM);
  }

  Angles angles() {
    Angles angles = new Angles(new BitSet(), new BitSet());
    for (int pixel = 0; pixel < cosinesA.length; pixel++) {
      if (isTooSteep(pixel)) {
        angles.tooSteep.set(pixel);
      } else if (isTooUnlike(pixel)) {
        angles.tooUnlike.set(pixel);
      }
    }
    return angles;
  }

  /** Clears and counts those that fail, of pixels that are valid in both views. */
  void screen(BitSet pixels, Angles angles) {
    if (a.parts().size() > 1 || b.parts().size() > 1 || !partsInTime[0][0]) {
      timeGap += keepOnly(pixels, this::isInTime);
    }
    viewZenith += remove(pixels, angles.tooSteep);
    cosineRatio += remove(pixels, angles.tooUnlike);
    daylight += sun == null ? 0 : keepOnly(pixels, this::isLit);
    scattering += sun == null ? 0 : keepOnly(pixels, this::isScatteredAlike);
    uniformity += keepOnly(pixels, this::isWantedSky);
  }

  /** Returns how many were cleared. */
  static int keepOnly(BitSet pixels, IntPredicate passes) {
    int failed = 0;
    for (int pixel = pixels.nextSetBit(0); pixel >= 0; pixel = pixels.nextSetBit(pixel + 1)) {
      if (!passes.test(pixel)) {
        pixels.clear(pixel);
        failed++;
      }
    }
    return failed;
  }

  private static int remove(BitSet pixels, BitSet failing) {
    int before = pixels.cardinality();
    pixels.andNot(failing);
    return before - pixels.cardinality();
  }

  private boolean isInTime(int pixel) {
    return partsInTime[a.partOf(pixel)][b.partOf(pixel)];
  }

  private float lesserCosine(int pixel) {
    return cosinesA[pixel] < cosinesB[pixel] ? cosinesA[pixel] : cosinesB[pixel];
  }

  private boolean isTooSteep(int pixel) {
    return lesserCosine(pixel) < minCosine;
  }

  private boolean isTooUnlike(int pixel) {
    return Math.abs(cosinesA[pixel] - cosinesB[pixel])
        > limits.maxCosineRatio() * lesserCosine(pixel);
  }

  ScreenedCounts removed() {
    return new ScreenedCounts(timeGap, viewZenith, cosineRatio, daylight, scattering, uniformity);
  }

  private boolean isLit(int pixel) {
    if (sun == null) {
      return true;
    }
    LonLat ground = stack.ground(pixel);
    return sun.angles(ground.lonDeg(), ground.latDeg()).zenithDeg() <= limits.maxSolarZenithDeg();
  }

  private boolean isScatteredAlike(int pixel) {
    if (sun == null || !limits.limitsScattering()) {
      return true;
    }
    LonLat ground = stack.ground(pixel);
    SkyAngles toSun = sun.angles(ground.lonDeg(), ground.latDeg());
    return Math.abs(
            scatteringDeg(toSun, a.seenFrom(ground)) - scatteringDeg(toSun, b.seenFrom(ground)))
        <= limits.maxScatteringDifferenceDeg();
  }

  /** By the spherical law of cosines. Light that goes straight back has 180°. */
  private static double scatteringDeg(SkyAngles toSun, SkyAngles toSatellite) {
    double solar = Math.toRadians(toSun.zenithDeg());
    double view = Math.toRadians(toSatellite.zenithDeg());
    double cosine =
        Math.cos(solar) * Math.cos(view)
            + Math.sin(solar)
                * Math.sin(view)
                * Math.cos(Math.toRadians(toSun.azimuthDeg() - toSatellite.azimuthDeg()));
    return 180 - Math.toDegrees(Math.acos(Math.min(1, cosine)));
  }

  private boolean isUniform(SatelliteView view, int pixel) {
    return inKelvin
        ? view.isUniform(pixel, window, limits.maxStddevK(), 0)
        : view.isUniform(pixel, window, 0, limits.maxVariation());
  }
}

package org.fixedgrid.jobs.reconcile.correct;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fixedgrid.jobs.reconcile.limb.SlantPaths;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileLatitudes;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.jspecify.annotations.Nullable;

/** What one satellite's infrared bands hold at all of a tile's pixels, or at a few. */
final class PlatformPixels {
  private final ViewStack place;
  private final String platform;
  private final Map<String, SatelliteView> views;
  private final int @Nullable [] pixels;
  private final Map<String, float[]> kelvins = new HashMap<>();
  private final Map<ViewGeometry, SlantPaths> paths = new HashMap<>();
  private @Nullable Boolean sameGaps;
  private float @Nullable [] latsDeg;

  /** Null stands for all pixels. */
  PlatformPixels(TileSlot tile, String platform, int @Nullable [] pixels) {
    this.place = tile.first();
    this.platform = platform;
    this.views = tile.infrared(platform);
    this.pixels = pixels;
  }

  ViewStack place() {
    return place;
  }

  String platform() {
    return platform;
  }

  Set<String> channels() {
    return views.keySet();
  }

  SatelliteView view(String channel) {
    return Objects.requireNonNull(views.get(channel));
  }

  /** As measured. Like the other arrays, not to be changed. */
  float[] kelvins(String channel) {
    return kelvins.computeIfAbsent(channel, unused -> valuesOf(view(channel), pixels));
  }

  static float[] valuesOf(SatelliteView view, int @Nullable [] pixels) {
    if (pixels == null) {
      return view.values();
    }
    float[] some = new float[pixels.length];
    for (int i = 0; i < some.length; i++) {
      some[i] = view.valueAt(pixels[i]);
    }
    return some;
  }

  float[] latsDeg() {
    if (latsDeg == null) {
      latsDeg = chosen(TileLatitudes.of(place).degrees(), pixels);
    }
    return latsDeg;
  }

  SlantPaths paths(String channel) {
    return paths.computeIfAbsent(view(channel).geometry(), this::paths);
  }

  private SlantPaths paths(ViewGeometry geometry) {
    if (pixels == null) {
      return SlantPaths.of(geometry);
    }
    short[] zeniths = new short[pixels.length];
    for (int i = 0; i < zeniths.length; i++) {
      zeniths[i] = geometry.packedZeniths()[pixels[i]];
    }
    return new SlantPaths(zeniths);
  }

  /** Whether it is known that a pixel with one band has a finite value in all. */
  boolean haveTheSameGaps() {
    if (sameGaps == null) {
      BitSet valid = views.values().iterator().next().valid();
      boolean same = true;
      for (SatelliteView view : views.values()) {
        same = same && view.isPackedExactly() && view.valid().equals(valid);
      }
      sameGaps = same;
    }
    return sameGaps;
  }

  private static float[] chosen(float[] all, int @Nullable [] pixels) {
    if (pixels == null) {
      return all;
    }
    float[] some = new float[pixels.length];
    for (int i = 0; i < some.length; i++) {
      some[i] = all[pixels[i]];
    }
    return some;
  }
}

package org.fixedgrid.jobs.reconcile.correct;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.limb.SlantPaths;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileLatitudes;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.jspecify.annotations.Nullable;

/** What one satellite's infrared bands hold at some of a tile's pixels. */
final class PlatformPixels {
  private final ViewStack place;
  private final String platform;
  private final Map<String, SatelliteView> views;
  private final PixelRuns pixels;
  private final Scratch scratch;
  private final Map<String, float[]> kelvins = new HashMap<>();
  private final Map<ViewGeometry, SlantPaths> paths = new HashMap<>();
  private final Map<String, BitSet> broken = new HashMap<>();
  private @Nullable Boolean sameGaps;
  private float @Nullable [] latsDeg;

  PlatformPixels(TileSlot tile, String platform, PixelRuns pixels, Scratch scratch) {
    this.place = tile.first();
    this.platform = platform;
    this.views = tile.infrared(platform);
    this.pixels = pixels;
    this.scratch = scratch;
  }

  ViewStack place() {
    return place;
  }

  String platform() {
    return platform;
  }

  Scratch scratch() {
    return scratch;
  }

  Set<String> channels() {
    return views.keySet();
  }

  SatelliteView view(String channel) {
    return Objects.requireNonNull(views.get(channel));
  }

  /** As measured. Like the other arrays, not to be changed. */
  float[] kelvins(String channel) {
    return kelvins.computeIfAbsent(channel, unused -> view(channel).valuesAt(pixels, scratch));
  }

  /**
   * The places among these pixels at which a band is not uniform. A channel's fits share one limit.
   */
  BitSet broken(String channel, double maxStddevK) {
    return broken.computeIfAbsent(
        channel,
        unused -> {
          SatelliteView view = view(channel);
          Window tile = place.window();
          BitSet found = new BitSet(pixels.pixels());
          pixels.forEachRun(
              (first, start, count) -> {
                for (int i = 0; i < count; i++) {
                  if (!view.isUniform(first + i, tile, maxStddevK, 0)) {
                    found.set(start + i);
                  }
                }
              });
          return found;
        });
  }

  float[] latsDeg() {
    if (latsDeg == null) {
      latsDeg = pixels.pick(TileLatitudes.of(place).degrees(), scratch);
    }
    return latsDeg;
  }

  SlantPaths paths(String channel) {
    return paths.computeIfAbsent(
        view(channel).geometry(), geometry -> SlantPaths.of(geometry).at(pixels, scratch));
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
}

package org.fixedgrid.jobs.reconcile.merge;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.read.scene.Platforms;

/**
 * Which view gives each pixel of a tile: the one with the smallest zenith angle among those that
 * have a value. It seldom changes from one slot to the next, and with it the further rasters.
 */
final class BestViews {
  private static final short NONE = (short) Packing.MISSING;

  /** All that the choice depends on, of one view. */
  record Sight(String platform, ViewGeometry geometry, BitSet valid) {
    static Sight of(SatelliteView view) {
      return new Sight(view.platform(), view.geometry(), view.valid());
    }
  }

  private final String gridName;
  private final Window window;

  /** By view. */
  private final PixelRuns[] given;

  /** By view. */
  final List<String> platforms;

  final short[] packedZeniths;
  final Raster platformIds;
  final Raster viewZeniths;

  BestViews(String gridName, Window window, List<Sight> sights) {
    this.gridName = gridName;
    this.window = window;
    platforms = sights.stream().map(Sight::platform).toList();
    int pixels = (int) window.pixels();
    float[] bestCosines = new float[pixels];
    short[] winners = new short[pixels];
    Arrays.fill(bestCosines, -1);
    Arrays.fill(winners, NONE);
    for (int view = 0; view < sights.size(); view++) {
      float[] cosines = sights.get(view).geometry.cosines();
      BitSet valid = sights.get(view).valid;
      for (int start = valid.nextSetBit(0), end; start >= 0; start = valid.nextSetBit(end)) {
        end = valid.nextClearBit(start);
        for (int i = start; i < end; i++) {
          if (cosines[i] > bestCosines[i]) {
            bestCosines[i] = cosines[i];
            winners[i] = (short) view;
          }
        }
      }
    }
    given = runs(winners, sights.size());
    short[] ids = new short[pixels];
    packedZeniths = new short[pixels];
    Arrays.fill(ids, NONE);
    Arrays.fill(packedZeniths, NONE);
    for (int view = 0; view < given.length; view++) {
      short id = (short) Platforms.id(sights.get(view).platform);
      given[view].forEachRun((first, place, count) -> Arrays.fill(ids, first, first + count, id));
      copy(view, sights.get(view).geometry.packedZeniths(), packedZeniths, 1);
    }
    platformIds = Raster.ofStored(gridName, window, Packing.WHOLE, ids);
    viewZeniths = Raster.ofStored(gridName, window, ViewGeometry.ZENITH_PACKING, packedZeniths);
  }

  private static PixelRuns[] runs(short[] winners, int views) {
    IntStream.Builder[] runs = new IntStream.Builder[views];
    Arrays.setAll(runs, view -> IntStream.builder());
    int start = 0;
    for (int end = 1; end <= winners.length; end++) {
      if (end == winners.length || winners[end] != winners[start]) {
        if (winners[start] != NONE) {
          runs[winners[start]].add(start).add(end);
        }
        start = end;
      }
    }
    return Arrays.stream(runs)
        .map(own -> new PixelRuns(own.build().toArray()))
        .toArray(PixelRuns[]::new);
  }

  PixelRuns pixelsOf(int view) {
    return given[view];
  }

  /** The view that gives the most pixels; of two, the first. */
  int mainView() {
    int main = 0;
    for (int view = 1; view < given.length; view++) {
      main = given[view].pixels() > given[main].pixels() ? view : main;
    }
    return main;
  }

  /** A new array. The function is asked only of the views that give a pixel. */
  float[] gather(List<SatelliteView> views, Function<SatelliteView, float[]> values) {
    float[] merged = new float[packedZeniths.length];
    Arrays.fill(merged, Float.NaN);
    for (int view = 0; view < given.length; view++) {
      if (given[view].pixels() > 0) {
        copy(view, values.apply(views.get(view)), merged, 1);
      }
    }
    return merged;
  }

  /** Of views that are all packed exactly, and alike. */
  Raster gatherStored(List<SatelliteView> views) {
    Raster main = views.get(mainView()).first().raster().read();
    // Where no view gives a pixel, the main one has none either.
    byte[] data = main.data();
    for (int view = 0; view < given.length; view++) {
      if (given[view].pixels() > 0 && view != mainView()) {
        data = data == main.data() ? data.clone() : data;
        copy(view, views.get(view).first().raster().read().data(), data, Short.BYTES);
      }
    }
    return new Raster(gridName, window, main.packing(), data);
  }

  /** The pixels that a view gives, between arrays with so many elements to a pixel. */
  private void copy(int view, Object from, Object to, int elements) {
    given[view].forEachRun(
        (first, place, count) ->
            System.arraycopy(from, first * elements, to, first * elements, count * elements));
  }
}

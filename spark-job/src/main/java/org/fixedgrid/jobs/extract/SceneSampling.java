package org.fixedgrid.jobs.extract;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Evaluator;
import org.fixedgrid.store.derive.PixelFact;
import org.fixedgrid.store.derive.PixelPlaces;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.ScanId;
import org.jspecify.annotations.Nullable;

/**
 * An executor's work on one band of one scan: its native pixels at the places.
 *
 * @param output null for the anchor's own values
 * @param inputs the other bands that the output reads, by their names in the expressions
 */
record SceneSampling(
    ScanId id,
    Kind kind,
    Scene anchor,
    Derivation.@Nullable Output output,
    Map<String, Scene> inputs)
    implements Serializable {
  /** A large region is read in strips of about so many pixels. */
  private static final int STRIP_PIXELS = 4 << 20;

  ExtractedScan run(
      Places places,
      BitSet tiles,
      Sources sources,
      PartOpener opener,
      @Nullable Evaluator evaluator) {
    FixedGrid grid = anchor.grid();
    Window window = anchor.beneath().isEmpty() ? anchor.window() : grid.window();
    List<PlaceSums> parts = new ArrayList<>();
    List<Cutout> strip = new ArrayList<>();
    int pixels = 0;
    for (int tile : tiles.stream().toArray()) {
      int tileY = tile / grid.tileCols();
      int tileX = tile % grid.tileCols();
      if (!grid.tile(tileY, tileX).intersection(window).isEmpty()) {
        strip.add(places.cutout(grid, tileY, tileX, kind));
        pixels += strip.get(strip.size() - 1).pixels.length;
      }
      if (pixels >= STRIP_PIXELS || tile == tiles.length() - 1) {
        parts.addAll(sample(strip, sources, opener, evaluator));
        strip.clear();
        pixels = 0;
      }
    }
    return new ExtractedScan(id, grid.viewpoint(), parts);
  }

  private List<PlaceSums> sample(
      List<Cutout> strip, Sources sources, PartOpener opener, @Nullable Evaluator evaluator) {
    ScenePixels pixels =
        new ScenePixels(anchor.grid(), entries(strip, Cutout::line), entries(strip, Cutout::col));
    Map<Integer, Instant> lineTimes = new HashMap<>();
    IntFunction<Instant> times =
        i ->
            lineTimes.computeIfAbsent(
                pixels.lines()[i],
                line ->
                    anchor.partAt(new Window(line, pixels.cols()[i], 1, 1)).lineTimes().at(line));
    Function<Scene, float[]> read = scene -> pixels.read(sources, scene, opener);
    float[] values =
        output == null || evaluator == null
            ? read.apply(anchor)
            : evaluator.values(output, new Inputs(this, pixels, read, times));
    List<PlaceSums> parts = new ArrayList<>();
    int end = 0;
    for (Cutout cutout : strip) {
      int first = end;
      parts.add(
          PlaceSums.of(
              cutout,
              entry -> values[first + entry],
              entry -> times.apply(first + entry),
              entry -> Double.NaN));
      end += cutout.pixels.length;
    }
    return parts;
  }

  private static int[] entries(List<Cutout> strip, ToIntBiFunction<Cutout, Integer> field) {
    return strip.stream()
        .flatMapToInt(
            cutout ->
                IntStream.range(0, cutout.pixels.length)
                    .map(entry -> field.applyAsInt(cutout, entry)))
        .toArray();
  }

  private static final class Inputs implements Evaluator.Pixels {
    private final SceneSampling work;
    private final ScenePixels pixels;
    private final Function<Scene, float[]> read;
    private final IntFunction<Instant> times;
    private final PixelPlaces places;
    private final IdentityHashMap<Scene, float[]> bands = new IdentityHashMap<>();

    Inputs(
        SceneSampling work,
        ScenePixels pixels,
        Function<Scene, float[]> read,
        IntFunction<Instant> times) {
      this.work = work;
      this.pixels = pixels;
      this.read = read;
      this.times = times;
      places =
          new PixelPlaces(
              pixels.lines().length,
              (lonsDeg, latsDeg) ->
                  pixels
                      .grid()
                      .lonLat(
                          Arrays.stream(pixels.lines()).asDoubleStream().toArray(),
                          Arrays.stream(pixels.cols()).asDoubleStream().toArray(),
                          lonsDeg,
                          latsDeg));
    }

    @Override
    public int count() {
      return pixels.lines().length;
    }

    @Override
    public float @Nullable [] band(String name) {
      Scene scene =
          Derivation.answers(Objects.requireNonNull(work.output).anchor(), name)
              ? work.anchor
              : work.inputs.get(name);
      return scene == null ? null : bands.computeIfAbsent(scene, read);
    }

    @Override
    public float[] layer(RasterLayer layer) {
      throw new IllegalStateException("A scene has no " + layer);
    }

    @Override
    public float[] fact(PixelFact fact) {
      return places.fact(fact, times, pixels.grid().viewpoint());
    }
  }
}

package org.fixedgrid.jobs.reconcile.overlap;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pixels.PixelSample;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.compare.Screens;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileLatitudes;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Draws pixels from the overlaps: for each pair and month, those with the lowest hash of place and
 * time, which do not depend on the order in which they come.
 *
 * @param channels the infrared ones
 * @param screenings each gets a sample of its own
 * @param triedPerTile how many pixels of a tile are looked at
 * @param size of one pair's sample in a month
 */
public record OverlapSampler(
    List<String> channels, List<Screening> screenings, int triedPerTile, int size)
    implements Serializable {

  private record Key(int screening, String a, String b, YearMonth month) implements Serializable {}

  // A pixel's row of numbers. From CHANNELS on, each channel has a's temperature, b's, and 1 if
  // they
  // pass the screens.
  private static final int EPOCH_DAY = 0;
  private static final int LATITUDE = 1;
  private static final int ZENITHS = 2;
  private static final int CHANNELS = 4;
  private static final int OF_CHANNEL = 3;

  /** For each screening, in order of pair. */
  public Map<Screening, List<Overlap>> sample(JavaRDD<TileSlot> tiles) {
    List<Tuple2<Key, PixelSample>> samples =
        new ArrayList<>(
            Rdds.collect(
                Rdds.reduceByKey(
                    tiles.mapPartitionsToPair(this::sampleTask),
                    PixelSample::join,
                    tiles.context().defaultParallelism())));
    samples.sort(
        Comparator.comparing(
            Tuple2::_1,
            Comparator.comparing(Key::a).thenComparing(Key::b).thenComparing(Key::month)));
    Map<Screening, List<Overlap>> overlaps = new HashMap<>();
    for (Screening screening : screenings) {
      Map<List<String>, List<PixelSample>> byPair = new LinkedHashMap<>();
      samples.stream()
          .filter(each -> each._1().screening == screenings.indexOf(screening))
          .forEach(
              each ->
                  byPair
                      .computeIfAbsent(
                          List.of(each._1().a, each._1().b), unused -> new ArrayList<>())
                      .add(each._2()));
      overlaps.put(
          screening,
          byPair.entrySet().stream().map(pair -> columns(pair.getKey(), pair.getValue())).toList());
    }
    return overlaps;
  }

  private Iterator<Tuple2<Key, PixelSample>> sampleTask(Iterator<TileSlot> tiles) {
    Map<Key, PixelSample> samples = new HashMap<>();
    while (tiles.hasNext()) {
      TileSlot tile = tiles.next();
      List<String> platforms =
          tile.stacks().stream()
              .flatMap(stack -> stack.views().stream())
              .map(SatelliteView::platform)
              .distinct()
              .sorted()
              .toList();
      for (int i = 0; i < platforms.size(); i++) {
        for (String b : platforms.subList(i + 1, platforms.size())) {
          for (int screening = 0; screening < screenings.size(); screening++) {
            Key key = new Key(screening, platforms.get(i), b, YearMonth.from(tile.first().day()));
            draw(tile, key, samples.computeIfAbsent(key, unused -> new PixelSample(size, width())));
          }
        }
      }
    }
    return samples.entrySet().stream()
        .map(each -> new Tuple2<>(each.getKey(), each.getValue().trim()))
        .iterator();
  }

  private int width() {
    return CHANNELS + OF_CHANNEL * channels.size();
  }

  private void draw(TileSlot tile, Key key, PixelSample sample) {
    Map<String, SatelliteView> ofA = tile.infrared(key.a);
    Map<String, SatelliteView> ofB = tile.infrared(key.b);
    @Nullable Screens[] screens = new Screens[channels.size()];
    for (ViewStack stack : tile.stacks()) {
      SatelliteView a = ofA.get(stack.measure().channel());
      SatelliteView b = ofB.get(stack.measure().channel());
      if (a != null && b != null) {
        screens[channels.indexOf(stack.measure().channel())] =
            new Screens(screenings.get(key.screening), stack, a, b);
      }
    }
    if (Collections.disjoint(ofA.keySet(), ofB.keySet())) {
      return;
    }
    ViewStack place = tile.first();
    float[] latsDeg = TileLatitudes.of(place).degrees();
    short[] zenithsA = ofA.values().iterator().next().geometry().packedZeniths();
    short[] zenithsB = ofB.values().iterator().next().geometry().packedZeniths();
    long seed = Hashes.mix(Hashes.mix(place.slot().getEpochSecond()) + place.tileNumber());
    int stride = (zenithsA.length / triedPerTile) | 1;
    float[] row = new float[width()];
    row[EPOCH_DAY] = (float) place.day().toEpochDay();
    for (int pixel = Math.floorMod(seed, stride); pixel < zenithsA.length; pixel += stride) {
      long hash = Hashes.mix(seed + pixel);
      if (sample.mayKeep(hash) && screen(screens, pixel, row)) {
        row[LATITUDE] = latsDeg[pixel];
        row[ZENITHS] = zenithsA[pixel];
        row[ZENITHS + 1] = zenithsB[pixel];
        for (int k = 0; k < channels.size(); k++) {
          row[CHANNELS + OF_CHANNEL * k] = kelvin(ofA.get(channels.get(k)), pixel);
          row[CHANNELS + OF_CHANNEL * k + 1] = kelvin(ofB.get(channels.get(k)), pixel);
        }
        sample.add(hash, row, 0);
      }
    }
  }

  /** Marks the channels in which a pixel passes. False if there are none. */
  private static boolean screen(@Nullable Screens[] screens, int pixel, float[] row) {
    boolean any = false;
    for (int k = 0; k < screens.length; k++) {
      Screens own = screens[k];
      boolean kept = own != null && own.keepsIfShared(pixel);
      row[CHANNELS + OF_CHANNEL * k + 2] = kept ? 1 : 0;
      any |= kept;
    }
    return any;
  }

  private static float kelvin(@Nullable SatelliteView view, int pixel) {
    return view == null ? Float.NaN : view.valueAt(pixel);
  }

  private Overlap columns(List<String> pair, List<PixelSample> months) {
    float[] days = column(months, EPOCH_DAY);
    Map<String, BitSet> kept = new TreeMap<>();
    for (int k = 0; k < channels.size(); k++) {
      float[] marks = column(months, CHANNELS + OF_CHANNEL * k + 2);
      BitSet own = new BitSet();
      IntStream.range(0, marks.length).filter(i -> marks[i] > 0).forEach(own::set);
      kept.put(channels.get(k), own);
    }
    return new Overlap(
        side(pair, 0, months),
        side(pair, 1, months),
        IntStream.range(0, days.length).map(i -> (int) days[i]).toArray(),
        column(months, LATITUDE),
        kept);
  }

  private Overlap.Side side(List<String> pair, int side, List<PixelSample> months) {
    float[] zeniths = column(months, ZENITHS + side);
    short[] packed = new short[zeniths.length];
    for (int i = 0; i < packed.length; i++) {
      packed[i] = (short) zeniths[i];
    }
    Map<String, float[]> kelvins = new TreeMap<>();
    for (int k = 0; k < channels.size(); k++) {
      kelvins.put(channels.get(k), column(months, CHANNELS + OF_CHANNEL * k + side));
    }
    return new Overlap.Side(pair.get(side), packed, kelvins);
  }

  private static float[] column(List<PixelSample> months, int column) {
    float[] numbers = new float[months.stream().mapToInt(PixelSample::count).sum()];
    int next = 0;
    for (PixelSample month : months) {
      for (int row = 0; row < month.count(); row++) {
        numbers[next++] = month.at(row, column);
      }
    }
    return numbers;
  }
}

package org.fixedgrid.jobs.reconcile.correct;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.SkyAngles;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.limb.CloudDepth;
import org.fixedgrid.intercal.solar.CloudHistogram;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStack;
import scala.Tuple2;

/**
 * Finds the cold, uniform tops of deep convective clouds near a satellite's nadir, by the limits of
 * the GSICS method. They reflect alike from year to year, so what changes is the instrument.
 *
 * @param normalised whether the reflectances are already divided by the Sun's cosine
 */
record ConvectiveClouds(boolean normalised) implements Serializable {
  static final List<String> WINDOWS = CloudDepth.WINDOWS.subList(0, 2);
  static final double MAX_ZENITH_DEG = 40;
  static final double MAX_FROM_NADIR_DEG = 20;
  private static final double MAX_KELVIN = 205;
  private static final double MAX_STDDEV_K = 1;
  private static final double MAX_VARIATION = 0.03;
  private static final double MIN_AZIMUTH_DEG = 10;
  private static final Duration SAME_SCAN = Duration.ofMinutes(1);

  // Clouds are compared only within a class of the three angles, which stands in for a table of
  // anisotropy.
  private static final int ZENITH_CLASS_DEG = 10;
  private static final int AZIMUTH_CLASS_DEG = 30;

  record Key(String platform, String channel, int angles) implements Serializable {}

  Iterator<Tuple2<Key, CloudHistogram>> count(Iterator<TileSlot> tiles) {
    Map<Key, CloudHistogram> found = new HashMap<>();
    tiles.forEachRemaining(
        tile -> {
          for (ViewStack stack : tile.stacks()) {
            for (SatelliteView view :
                stack.measure().solar() ? stack.views() : List.<SatelliteView>of()) {
              WINDOWS.stream()
                  .map(channel -> tile.infrared(view.platform()).get(channel))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .ifPresent(window -> count(stack, view, window, found));
            }
          }
        });
    return found.entrySet().stream()
        .map(each -> new Tuple2<>(each.getKey(), each.getValue()))
        .iterator();
  }

  private void count(
      ViewStack stack, SatelliteView solar, SatelliteView window, Map<Key, CloudHistogram> found) {
    float[] cosines = solar.geometry().cosines();
    double minCosine = Math.cos(Math.toRadians(MAX_ZENITH_DEG));
    Window tile = stack.window();
    List<Sun> suns = solar.parts().stream().map(part -> Sun.at(part.tileTime())).toList();
    for (int pixel = 0; pixel < cosines.length; pixel++) {
      if (cosines[pixel] > minCosine
          && window.valueAt(pixel) < MAX_KELVIN
          && window.isUniform(pixel, tile, MAX_STDDEV_K, 0)
          && solar.isUniform(pixel, tile, 0, MAX_VARIATION)
          && Duration.between(scanTime(solar, pixel), scanTime(window, pixel))
                  .abs()
                  .compareTo(SAME_SCAN)
              < 0) {
        LonLat ground = stack.ground(pixel);
        SkyAngles toSun = suns.get(solar.partOf(pixel)).angles(ground.lonDeg(), ground.latDeg());
        SkyAngles toSatellite = solar.seenFrom(ground);
        double azimuthDeg = apartDeg(toSun.azimuthDeg(), toSatellite.azimuthDeg());
        if (toSun.zenithDeg() < MAX_ZENITH_DEG
            && Math.min(azimuthDeg, 180 - azimuthDeg) > MIN_AZIMUTH_DEG
            && Math.max(
                    Math.abs(ground.latDeg()),
                    apartDeg(ground.lonDeg(), solar.first().sourceGrid().viewpoint().lonDeg()))
                < MAX_FROM_NADIR_DEG) {
          int angles =
              100 * (int) (toSun.zenithDeg() / ZENITH_CLASS_DEG)
                  + 10 * (int) (toSatellite.zenithDeg() / ZENITH_CLASS_DEG)
                  + (int) (azimuthDeg / AZIMUTH_CLASS_DEG);
          found
              .computeIfAbsent(
                  new Key(solar.platform(), stack.measure().channel(), angles),
                  unused -> new CloudHistogram())
              .add(
                  solar.valueAt(pixel)
                      / (normalised ? 1 : Math.cos(Math.toRadians(toSun.zenithDeg()))));
        }
      }
    }
  }

  private static Instant scanTime(SatelliteView view, int pixel) {
    return view.parts().get(view.partOf(pixel)).scan().id().time();
  }

  private static double apartDeg(double oneDeg, double otherDeg) {
    return Math.abs(Math.IEEEremainder(oneDeg - otherDeg, 360));
  }
}

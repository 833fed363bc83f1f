package org.fixedgrid.jobs.extract;

import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The weighted sums of one scan's band over some places. Those of its tiles add up. */
final class PlaceSums implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long NO_TIME = Long.MIN_VALUE;

  private final int[] places;
  private final int[] counts;
  private final double[] weights;
  private final double[] sums;
  private final double[] squares;

  // Of the pixel that holds a point.
  private final long[] millis;
  private final float[] viewZenithsDeg;

  private PlaceSums(int[] places) {
    this.places = places;
    counts = new int[places.length];
    weights = new double[places.length];
    sums = new double[places.length];
    squares = new double[places.length];
    millis = new long[places.length];
    viewZenithsDeg = new float[places.length];
    Arrays.fill(millis, NO_TIME);
    Arrays.fill(viewZenithsDeg, Float.NaN);
  }

  /** Of all places, so that each is at its own number. */
  static PlaceSums of(int places, List<PlaceSums> parts) {
    PlaceSums all = new PlaceSums(IntStream.range(0, places).toArray());
    parts.forEach(all::add);
    return all;
  }

  /** The functions take an entry of the cutout. Only a mosaic has view zeniths of its own. */
  static PlaceSums of(
      Cutout cutout,
      IntToDoubleFunction values,
      IntFunction<Instant> times,
      IntToDoubleFunction viewZenithsDeg) {
    PlaceSums part = new PlaceSums(cutout.places);
    for (int i = 0, entry = 0; i < cutout.places.length; i++) {
      for (; entry < cutout.ends[i]; entry++) {
        double value = values.applyAsDouble(entry);
        if (!Double.isNaN(value)) {
          double weight = cutout.weights[entry];
          part.counts[i]++;
          part.weights[i] += weight;
          part.sums[i] += weight * value;
          part.squares[i] += weight * value * value;
        }
      }
      if (cutout.centres[i] != Cutout.ELSEWHERE) {
        part.millis[i] = times.apply(cutout.centres[i]).toEpochMilli();
        part.viewZenithsDeg[i] = (float) viewZenithsDeg.applyAsDouble(cutout.centres[i]);
      }
    }
    return part;
  }

  private void add(PlaceSums part) {
    for (int i = 0; i < part.places.length; i++) {
      int place = part.places[i];
      counts[place] += part.counts[i];
      weights[place] += part.weights[i];
      sums[place] += part.sums[i];
      squares[place] += part.squares[i];
      if (part.millis[i] != NO_TIME) {
        millis[place] = part.millis[i];
        viewZenithsDeg[place] = part.viewZenithsDeg[i];
      }
    }
  }

  int count(int place) {
    return counts[place];
  }

  double weight(int place) {
    return weights[place];
  }

  double mean(int place) {
    return sums[place] / weights[place];
  }

  /** The population's. */
  double stddev(int place) {
    return counts[place] == 1
        ? 0
        : Math.sqrt(Math.max(0, squares[place] / weights[place] - mean(place) * mean(place)));
  }

  Optional<Instant> time(int place) {
    return millis[place] == NO_TIME
        ? Optional.empty()
        : Optional.of(Instant.ofEpochMilli(millis[place]));
  }

  float viewZenithDeg(int place) {
    return viewZenithsDeg[place];
  }
}

package org.fixedgrid.jobs.aggregate.mean;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.fixedgrid.internal.PixelSums;

/**
 * Each pixel's percentiles, by linear interpolation between its sorted values, as NumPy has them.
 * Up to {@link #BINS} scans they are exact. Beyond, the values are counted in so many bins between
 * the pixel's extremes, and the error is under one bin.
 */
final class Percentiles {
  static final int BINS = 512;

  private final List<Double> percents;
  private final List<float[]> results;

  private Percentiles(List<Double> percents, int pixels) {
    this.percents = percents;
    results = percents.stream().map(unused -> new float[pixels]).toList();
  }

  /** A raster for each percentile. {@code spread} is that of the same scans. */
  static List<float[]> of(List<Double> percents, Passes scans, PixelSums.Spread spread) {
    Percentiles all = new Percentiles(percents, scans.pixels());
    if (!percents.isEmpty() && scans.images() <= BINS) {
      scans.forEachSeries(all::sort);
    } else if (!percents.isEmpty()) {
      all.count(scans, spread.minima(), spread.maxima());
    }
    return all.results;
  }

  private void sort(int pixel, float[] values) {
    int count = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        values[count++] = value;
      }
    }
    Arrays.sort(values, 0, count);
    interpolate(pixel, count, rank -> values[rank]);
  }

  private void interpolate(int pixel, int count, IntToDoubleFunction ofRank) {
    for (int i = 0; i < percents.size(); i++) {
      double rank = (count - 1) * percents.get(i) / 100;
      double below = count == 0 ? Double.NaN : ofRank.applyAsDouble((int) rank);
      double above = count == 0 ? Double.NaN : ofRank.applyAsDouble((int) Math.ceil(rank));
      results.get(i)[pixel] = (float) (below + (rank - (int) rank) * (above - below));
    }
  }

  private void count(Passes scans, float[] minima, float[] maxima) {
    int most = scans.stripPixels((long) BINS * Integer.BYTES);
    int[] counts = new int[most * BINS];
    for (int start = 0; start < scans.pixels(); start += most) {
      int first = start;
      int pixels = Math.min(most, scans.pixels() - first);
      Arrays.fill(counts, 0);
      scans.read(
          first,
          pixels,
          (image, values) -> {
            for (int i = 0; i < pixels; i++) {
              if (!Float.isNaN(values[i])) {
                float share =
                    (values[i] - minima[first + i]) / (maxima[first + i] - minima[first + i]);
                counts[i * BINS + Math.min(BINS - 1, (int) (share * BINS))]++;
              }
            }
          });
      for (int i = 0; i < pixels; i++) {
        int[] upTo = Arrays.copyOfRange(counts, i * BINS, (i + 1) * BINS);
        for (int bin = 1; bin < BINS; bin++) {
          upTo[bin] += upTo[bin - 1];
        }
        float least = minima[first + i];
        float range = maxima[first + i] - least;
        interpolate(first + i, upTo[BINS - 1], rank -> least + range * shareOf(rank, upTo));
      }
    }
  }

  /** A bin's values are taken to lie evenly in it. The two extremes are known. */
  private static double shareOf(int rank, int[] upTo) {
    if (rank == 0 || rank == upTo[BINS - 1] - 1) {
      return rank == 0 ? 0 : 1;
    }
    int bin = 0;
    while (upTo[bin] <= rank) {
      bin++;
    }
    int before = bin == 0 ? 0 : upTo[bin - 1];
    return (bin + (rank - before + 0.5) / (upTo[bin] - before)) / BINS;
  }
}

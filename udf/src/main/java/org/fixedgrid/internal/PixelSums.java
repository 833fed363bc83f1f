package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.fixedgrid.internal.PackedLanes.Kept;
import org.jspecify.annotations.Nullable;

/**
 * Each pixel's totals over rasters of one size. Packed rasters are summed as they are stored, and
 * the sums become values only when the packing changes or a result is asked for.
 */
public final class PixelSums {
  private final int pixels;
  private final Kept kept;
  private @Nullable Run run;
  private @Nullable Settled settled;

  /**
   * The spread of each pixel's values; NaN where it had none. The deviation is the population's.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  public record Spread(float[] stddevs, float[] minima, float[] maxima) {}

  public PixelSums(int pixels, Kept kept) {
    this.pixels = pixels;
    this.kept = kept;
  }

  /** Adds pixels in the form of {@link Raster#data}, from an offset. */
  public void add(@Nullable Packing packing, byte[] data, int offset) {
    ByteBuffer bytes = ByteBuffer.wrap(data, offset, data.length - offset).slice();
    bytes.order(LITTLE_ENDIAN);
    if (packing == null) {
      settled().addFloats(bytes.asFloatBuffer());
      return;
    }
    Run open = run;
    if (open == null || !open.packing.equals(packing) || open.adds == PackedLanes.MAX_ADDS) {
      settle();
      open = new Run(packing, pixels, kept);
      run = open;
    }
    open.add(bytes, pixels);
  }

  /** Adds what {@link #totals} gave elsewhere. It holds no spread. */
  public void addTotals(double[] sums, int[] counts) {
    Settled into = settled();
    for (int i = 0; i < pixels; i++) {
      into.sums[i] += sums[i];
      into.counts[i] += counts[i];
    }
  }

  /** Fills in the sum and the number of each pixel's values so far. */
  public void totals(double[] sums, int[] counts) {
    if (run == null) {
      Arrays.fill(sums, 0);
      Arrays.fill(counts, 0);
    } else {
      run.totals(sums, counts);
    }
    Settled earlier = settled;
    for (int i = 0; earlier != null && i < pixels; i++) {
      sums[i] += earlier.sums[i];
      counts[i] += earlier.counts[i];
    }
  }

  /** Only under {@link Kept#SPREAD}. */
  public Spread spread() {
    settle();
    Settled all = settled();
    Spread spread = new Spread(new float[pixels], all.minima.clone(), all.maxima.clone());
    for (int i = 0; i < pixels; i++) {
      int count = all.counts[i];
      if (count == 0) {
        spread.stddevs[i] = spread.minima[i] = spread.maxima[i] = Float.NaN;
      } else if (all.minima[i] < all.maxima[i]) {
        double mean = all.sums[i] / count;
        spread.stddevs[i] = (float) Math.sqrt(Math.max(0, all.squares[i] / count - mean * mean));
      }
    }
    return spread;
  }

  private Settled settled() {
    if (settled == null) {
      settled = new Settled(pixels, kept);
    }
    return settled;
  }

  private void settle() {
    Run ended = run;
    if (ended != null) {
      settled().addLanes(ended.even, 0, ended.packing);
      settled().addLanes(ended.odd, 1, ended.packing);
      run = null;
    }
  }

  /** Rasters that followed each other with one packing. An int holds two neighbouring pixels. */
  private static final class Run {
    final Packing packing;
    final PackedLanes even;
    final PackedLanes odd;
    private final int[] pairs;
    private final int[] scratch;
    int adds;

    Run(Packing packing, int pixels, Kept kept) {
      int width = (pixels + 1) / 2;
      this.packing = packing;
      even = new PackedLanes(width, kept);
      odd = new PackedLanes(width, kept);
      pairs = new int[width];
      scratch = new int[width];
    }

    void add(ByteBuffer bytes, int pixels) {
      bytes.asIntBuffer().get(pairs, 0, pixels / 2);
      if (pixels % 2 == 1) {
        pairs[pixels / 2] = bytes.getChar((pixels - 1) * Short.BYTES);
      }
      even.add(pairs, 0, scratch);
      odd.add(pairs, Short.SIZE, scratch);
      adds++;
    }

    void totals(double[] sums, int[] counts) {
      double scale = packing.scaleFactor();
      double offset = packing.addOffset();
      for (int half = 0; half < 2; half++) {
        PackedLanes lanes = half == 0 ? even : odd;
        for (int j = 0, end = (sums.length + 1 - half) / 2; j < end; j++) {
          int count = lanes.count(j);
          counts[2 * j + half] = count;
          sums[2 * j + half] = lanes.sum(j) * scale + count * offset;
        }
      }
    }
  }

  /** Totals of values. */
  private static final class Settled {
    final int[] counts;
    final double[] sums;
    final double[] squares;
    final float[] minima;
    final float[] maxima;
    private float[] floats = new float[0];

    Settled(int pixels, Kept kept) {
      int spreadPixels = kept == Kept.SPREAD ? pixels : 0;
      counts = new int[pixels];
      sums = new double[pixels];
      squares = new double[spreadPixels];
      minima = new float[spreadPixels];
      maxima = new float[spreadPixels];
      Arrays.fill(minima, Float.POSITIVE_INFINITY);
      Arrays.fill(maxima, Float.NEGATIVE_INFINITY);
    }

    void addFloats(FloatBuffer buffer) {
      floats = floats.length == 0 ? new float[counts.length] : floats;
      buffer.get(floats);
      for (int i = 0; i < counts.length; i++) {
        float value = floats[i];
        if (!Float.isNaN(value)) {
          counts[i]++;
          sums[i] += value;
          if (i < squares.length) {
            squares[i] += (double) value * value;
            // New extremes soon grow rare, so these tests cost less than Math.min and max.
            if (value < minima[i]) {
              minima[i] = value;
            }
            if (value > maxima[i]) {
              maxima[i] = value;
            }
          }
        }
      }
    }

    void addLanes(PackedLanes lanes, int first, Packing packing) {
      double scale = packing.scaleFactor();
      double offset = packing.addOffset();
      for (int i = first; i < counts.length; i += 2) {
        int lane = i / 2;
        int count = lanes.count(lane);
        double scaled = lanes.sum(lane) * scale;
        counts[i] += count;
        sums[i] += scaled + count * offset;
        if (count > 0 && i < squares.length) {
          squares[i] +=
              lanes.squares(lane) * scale * scale + offset * (2 * scaled + count * offset);
          widen(i, packing.unpack(lanes.least(lane)));
          widen(i, packing.unpack(lanes.most(lane)));
        }
      }
    }

    private void widen(int pixel, float value) {
      minima[pixel] = Math.min(minima[pixel], value);
      maxima[pixel] = Math.max(maxima[pixel], value);
    }
  }
}

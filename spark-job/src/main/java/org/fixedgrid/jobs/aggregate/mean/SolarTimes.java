package org.fixedgrid.jobs.aggregate.mean;

import java.time.Duration;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.LongStream;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.read.TileHistory;

/** The bins of mean solar time in which a tile's pixels lie, when a scan starts. */
final class SolarTimes {
  private static final int SECONDS_PER_DEGREE = 240;
  private static final int IN_SPACE = Integer.MIN_VALUE;

  private final long stepSeconds;
  private final int[] aheadSeconds;
  private final IntSummaryStatistics range;
  private final byte[] masked;

  SolarTimes(TileHistory tile, Duration step) {
    stepSeconds = step.toSeconds();
    double[] lonsDeg = new double[(int) tile.window().pixels()];
    tile.grid().lonLat(tile.window(), lonsDeg, new double[lonsDeg.length]);
    // The date does not jump at 180 degrees within one tile.
    double anyDeg = Arrays.stream(lonsDeg).filter(Double::isFinite).findFirst().orElse(0);
    aheadSeconds =
        Arrays.stream(lonsDeg)
            .mapToInt(
                lonDeg ->
                    Double.isNaN(lonDeg)
                        ? IN_SPACE
                        : (int)
                            Math.floor(
                                SECONDS_PER_DEGREE
                                    * (anyDeg + Math.IEEEremainder(lonDeg - anyDeg, 360))))
            .toArray();
    range = Arrays.stream(aheadSeconds).filter(ahead -> ahead != IN_SPACE).summaryStatistics();
    masked = new byte[lonsDeg.length * Float.BYTES];
  }

  /** Bins and seconds count from the same midnight. */
  LongStream bins(long utcSeconds) {
    return LongStream.rangeClosed(
        Math.floorDiv(utcSeconds + range.getMin(), stepSeconds),
        Math.floorDiv(utcSeconds + range.getMax(), stepSeconds));
  }

  /** Passes on only those pixels of a scan that lie in one bin. */
  PixelQueue.PixelSink within(long bin, long utcSeconds, PixelQueue.PixelSink sink) {
    long least = bin * stepSeconds - utcSeconds;
    if (range.getMin() >= least && range.getMax() < least + stepSeconds) {
      return sink;
    }
    return (packing, data, offset) -> {
      int bytes = Raster.pixelBytes(packing);
      System.arraycopy(data, offset, masked, 0, aheadSeconds.length * bytes);
      for (int i = 0; i < aheadSeconds.length; i++) {
        if (aheadSeconds[i] < least || aheadSeconds[i] >= least + stepSeconds) {
          // All bits set are missing in 16 bits, and NaN in 32.
          Arrays.fill(masked, i * bytes, (i + 1) * bytes, (byte) -1);
        }
      }
      sink.add(packing, masked, 0);
    };
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.pair.PlatformPair;

/**
 * A sample of collocations for the density plots: those with the lowest hash of place and time. It
 * is as even as a random one, and does not depend on the order in which they come.
 */
final class CollocationSampler implements Serializable {
  private static final long serialVersionUID = 1;
  static final int SIZE = 8192;

  private long[] hashes = new long[16];
  private float[] values = new float[2 * hashes.length];
  private int count;
  private long threshold = Long.MAX_VALUE;

  void offer(long hash, float a, float b) {
    if (hash >= threshold) {
      return;
    }
    if (count == hashes.length) {
      hashes = Arrays.copyOf(hashes, 2 * count);
      values = Arrays.copyOf(values, 4 * count);
    }
    put(count++, hash, a, b);
    if (count == 2 * SIZE) {
      trim();
    }
  }

  private void put(int at, long hash, float a, float b) {
    hashes[at] = hash;
    values[2 * at] = a;
    values[2 * at + 1] = b;
  }

  private void trim() {
    long[] sorted = Arrays.copyOf(hashes, count);
    Arrays.sort(sorted);
    threshold = sorted[SIZE];
    count = 0;
    for (int i = 0; i < sorted.length; i++) {
      if (hashes[i] < threshold) {
        put(count++, hashes[i], values[2 * i], values[2 * i + 1]);
      }
    }
  }

  void offerTo(CollocationSampler other) {
    for (int i = 0; i < count; i++) {
      other.offer(hashes[i], values[2 * i], values[2 * i + 1]);
    }
  }

  CollocationSample sample(PlatformPair series) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.min(count, SIZE) * 2 * Float.BYTES).order(LITTLE_ENDIAN);
    IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingLong(i -> hashes[i]))
        .limit(SIZE)
        .forEachOrdered(i -> bytes.putFloat(values[2 * i]).putFloat(values[2 * i + 1]));
    return new CollocationSample(series, bytes.array());
  }
}

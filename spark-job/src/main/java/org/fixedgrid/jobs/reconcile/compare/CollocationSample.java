package org.fixedgrid.jobs.reconcile.compare;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pixels.PixelSample;

/**
 * Some of one month's collocations, in an order that makes any first few a fair sample too.
 *
 * @param floats a and b of each, little-endian
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; JSON holds the bytes as Base64.
public record CollocationSample(PlatformPair series, byte[] floats) implements Serializable {
  private static final int SIZE = 8192;

  /** An empty sample, whose rows are a and b. */
  static PixelSample newPixelSample() {
    return new PixelSample(SIZE, 2);
  }

  /** The pixels must be trimmed. */
  static CollocationSample of(PlatformPair series, PixelSample pixels) {
    ByteBuffer bytes = ByteBuffer.allocate(pixels.count() * 2 * Float.BYTES).order(LITTLE_ENDIAN);
    for (int row = 0; row < pixels.count(); row++) {
      bytes.putFloat(pixels.at(row, 0)).putFloat(pixels.at(row, 1));
    }
    return new CollocationSample(series, bytes.array());
  }

  /** a, b, a, b and so on, for at most this many collocations. */
  public float[] first(int collocations) {
    FloatBuffer all = ByteBuffer.wrap(floats).order(LITTLE_ENDIAN).asFloatBuffer();
    float[] some = new float[Math.min(all.remaining(), 2 * collocations)];
    all.get(some);
    return some;
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.fixedgrid.intercal.pair.PlatformPair;

/**
 * Some of one month's collocations, in an order that makes any first few a fair sample too.
 *
 * @param floats a and b of each, little-endian
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; JSON holds the bytes as Base64.
public record CollocationSample(PlatformPair series, byte[] floats) implements Serializable {
  /** a, b, a, b and so on, for at most this many collocations. */
  public float[] first(int collocations) {
    FloatBuffer all = ByteBuffer.wrap(floats).order(LITTLE_ENDIAN).asFloatBuffer();
    float[] some = new float[Math.min(all.remaining(), 2 * collocations)];
    all.get(some);
    return some;
  }
}

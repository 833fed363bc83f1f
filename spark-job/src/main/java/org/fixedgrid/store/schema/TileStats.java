package org.fixedgrid.store.schema;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;

/** Of a raster's valid pixels, as stored. The deviation is the population's. */
public record TileStats(int validCount, float min, float max, double mean, double stddev)
    implements Serializable {
  public static final TileStats NONE =
      new TileStats(0, Float.NaN, Float.NaN, Double.NaN, Double.NaN);
  private static final VarHandle FLOATS =
      MethodHandles.byteArrayViewVarHandle(float[].class, LITTLE_ENDIAN);

  public static TileStats of(Raster raster) {
    Packing packing = raster.packing();
    return packing == null
        ? ofFloats(raster.data())
        : ofStored(StoredSums.of(raster.data()), packing);
  }

  private static TileStats ofStored(StoredSums sums, Packing packing) {
    int count = sums.count();
    long sum = sums.sum();
    if (count == 0) {
      return NONE;
    }
    long pivot = sum / count;
    double shift = (double) (sum - pivot * count) / count;
    double variance =
        (double) (sums.squares() - pivot * (2 * sum - pivot * count)) / count - shift * shift;
    float one = packing.unpack(sums.least());
    float other = packing.unpack(sums.most());
    return new TileStats(
        count,
        Math.min(one, other),
        Math.max(one, other),
        (pivot + shift) * packing.scaleFactor() + packing.addOffset(),
        Math.sqrt(Math.max(0, variance)) * Math.abs(packing.scaleFactor()));
  }

  private static TileStats ofFloats(byte[] data) {
    int count = 0;
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    // Sums are taken about the first value, so that a small spread survives a large mean.
    double pivot = 0;
    double sum = 0;
    double squares = 0;
    for (int at = 0; at < data.length; at += Float.BYTES) {
      float value = (float) FLOATS.get(data, at);
      if (!Float.isNaN(value)) {
        if (count++ == 0) {
          pivot = value;
        }
        least = value < least ? value : least;
        most = value > most ? value : most;
        sum += value - pivot;
        squares += (value - pivot) * (value - pivot);
      }
    }
    if (count == 0) {
      return NONE;
    }
    double shift = sum / count;
    return new TileStats(
        count, least, most, pivot + shift, Math.sqrt(Math.max(0, squares / count - shift * shift)));
  }
}

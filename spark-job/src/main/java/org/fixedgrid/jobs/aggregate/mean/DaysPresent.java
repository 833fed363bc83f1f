package org.fixedgrid.jobs.aggregate.mean;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.read.PixelQueue;

/** On how many days each pixel had a value. */
final class DaysPresent {
  private final Map<Integer, BitSet> byDay = new HashMap<>();
  private final short[] scratch;
  private final float[] values;

  DaysPresent(int pixels) {
    scratch = new short[pixels];
    values = new float[pixels];
  }

  /** Notes the pixels of one of a day's scans, and passes them on. */
  PixelQueue.PixelSink noting(int day, PixelQueue.PixelSink sink) {
    BitSet present = byDay.computeIfAbsent(day, unused -> new BitSet(values.length));
    return (packing, data, offset) -> {
      Raster.unpack(packing, data, offset, scratch, values);
      for (int i = present.nextClearBit(0); i < values.length; i = present.nextClearBit(i + 1)) {
        present.set(i, !Float.isNaN(values[i]));
      }
      sink.add(packing, data, offset);
    };
  }

  void dropUnder(double leastDays, float[] means) {
    int[] days = new int[means.length];
    byDay.values().forEach(present -> present.stream().forEach(pixel -> days[pixel]++));
    for (int i = 0; i < means.length; i++) {
      means[i] = days[i] >= leastDays - 1e-9 ? means[i] : Float.NaN;
    }
  }
}

package org.fixedgrid.store.derive;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import org.fixedgrid.geometry.Viewpoint;
import org.jspecify.annotations.Nullable;

/** The facts of some pixels, whose positions are worked out when they are first needed. */
public final class PixelPlaces {
  private final int count;
  private final BiConsumer<double[], double[]> locate;
  private final Map<List<Object>, float[]> lasting = new HashMap<>();
  private double[] lonsDeg = new double[0];
  private double[] latsDeg = new double[0];

  /** {@code locate} fills in their longitudes and latitudes. */
  public PixelPlaces(int count, BiConsumer<double[], double[]> locate) {
    this.count = count;
    this.locate = locate;
  }

  /** {@code times} has that of each pixel; neighbours mostly share theirs. */
  public float[] fact(PixelFact fact, IntFunction<Instant> times, @Nullable Viewpoint satellite) {
    return fact.needsTime()
        ? compute(fact, times, satellite)
        : lasting.computeIfAbsent(
            Arrays.asList(fact, satellite), unused -> compute(fact, times, satellite));
  }

  private float[] compute(
      PixelFact fact, IntFunction<Instant> times, @Nullable Viewpoint satellite) {
    if (lonsDeg.length != count) {
      lonsDeg = new double[count];
      latsDeg = new double[count];
      locate.accept(lonsDeg, latsDeg);
    }
    float[] values = new float[count];
    for (int i = 0; i < count; ) {
      Instant time = times.apply(i);
      DoubleBinaryOperator at = fact.at(time, satellite);
      for (; i < count && times.apply(i).equals(time); i++) {
        values[i] = (float) at.applyAsDouble(lonsDeg[i], latsDeg[i]);
      }
    }
    return values;
  }
}

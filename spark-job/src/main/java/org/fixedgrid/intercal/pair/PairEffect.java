package org.fixedgrid.intercal.pair;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the corrections do to some pixels that two satellites share.
 *
 * @param zenithGapDeg a's view zenith less b's, to the nearest 10°; null for the collocations
 */
public record PairEffect(
    PlatformPair series, @Nullable Integer zenithGapDeg, Moments before, Moments after)
    implements Serializable {
  public static final Comparator<PairEffect> ORDER =
      Comparator.comparing(PairEffect::series)
          .thenComparing(
              PairEffect::zenithGapDeg, Comparator.nullsFirst(Comparator.naturalOrder()));

  public PairEffect plus(PairEffect other) {
    return new PairEffect(series, zenithGapDeg, before.plus(other.before), after.plus(other.after));
  }

  /** One for each series and gap, in order. Each is summed in the order given. */
  public static List<PairEffect> pooled(Stream<PairEffect> effects) {
    Map<PairEffect, PairEffect> sums = new TreeMap<>(ORDER);
    effects.forEachOrdered(effect -> sums.merge(effect, effect, PairEffect::plus));
    return List.copyOf(sums.values());
  }
}

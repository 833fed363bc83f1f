package org.fixedgrid.intercal.bias;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;

/**
 * What was done to one platform's values in one month: adjusted = offset + gain × value.
 *
 * @param month as YYYY-MM
 * @param chain the platforms from this one to the reference; empty if the values were left alone
 * @param fits for each link of the chain, what was fitted: line, offset or gain
 * @param n the collocations of the chain's weakest link
 */
public record BiasCorrection(
    String month,
    Measure measure,
    String platform,
    double gain,
    double offset,
    List<String> chain,
    List<String> fits,
    long n)
    implements Serializable {

  /** Stands for the fits of a month in which no reference had the channel. */
  public static final List<String> NO_REFERENCE = List.of("no reference");

  /** Whether this platform was the month's reference, in the place of the first. */
  public boolean standsIn() {
    return chain.size() == 1;
  }

  /** True if there was too little overlap, or no reference. */
  public boolean leftAlone() {
    return chain.isEmpty();
  }

  /** In an array from {@code room}; or the very same one, if this is the reference's correction. */
  public float[] adjust(float[] values, Supplier<float[]> room) {
    if (gain == 1 && offset == 0) {
      return values;
    }
    float[] adjusted = room.get();
    for (int i = 0; i < adjusted.length; i++) {
      adjusted[i] = (float) (offset + gain * values[i]);
    }
    return adjusted;
  }

  /** The effect with a month's corrections on top of it. */
  public static PairEffect onTopOf(PairEffect effect, List<BiasCorrection> month) {
    PlatformPair series = effect.series();
    Moments after = effect.after();
    for (BiasCorrection each : month) {
      if (each.measure.equals(series.measure()) && series.has(each.platform)) {
        after =
            each.platform.equals(series.platformA())
                ? after.mapped(each.gain, each.offset, 1, 0)
                : after.mapped(1, 0, each.gain, each.offset);
      }
    }
    return new PairEffect(series, effect.zenithGapDeg(), effect.before(), after);
  }

  /** The chain, or why there is none. */
  public String route() {
    if (leftAlone()) {
      return fits.equals(NO_REFERENCE) ? "no reference" : "too little overlap";
    }
    return standsIn() ? "reference" : String.join(" > ", chain);
  }
}

package org.fixedgrid.intercal.spectral;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.read.scene.Platforms;
import org.jspecify.annotations.Nullable;

/**
 * How one satellite's band becomes the reference's.
 *
 * @param chain the platforms from this one to the reference
 * @param line from the band alone, for pixels that lack another
 * @param multiband null if the other bands did not help
 */
public record SpectralFit(
    String platform,
    String channel,
    List<String> chain,
    BandRegression line,
    @Nullable BandRegression multiband)
    implements Serializable {

  public SpectralFit {
    platform = Platforms.named(platform);
    chain = chain.stream().map(Platforms::named).toList();
  }

  /** The preferred first. */
  public List<BandRegression> regressions() {
    return multiband == null ? List.of(line) : List.of(multiband, line);
  }

  /**
   * The band as the reference would have seen it.
   *
   * @param channels those that {@code kelvins} has
   * @param onLine is run if a pixel lacks another band
   */
  public float[] apply(
      Set<String> channels, Function<String, float[]> kelvins, Scratch scratch, Runnable onLine) {
    float[] own = kelvins.apply(channel);
    boolean whole =
        multiband != null
            && multiband.terms().stream().allMatch(term -> channels.contains(term.channel()));
    float[] values = (multiband != null && whole ? multiband : line).changesK(kelvins, scratch);
    float[] spare = null;
    for (int i = 0; i < own.length; i++) {
      if (Float.isNaN(values[i]) && !Float.isNaN(own[i])) {
        spare = spare == null ? line.changesK(kelvins, scratch) : spare;
        values[i] = spare[i];
      }
    }
    // In a loop of its own, without the branch, this is vectorised.
    for (int i = 0; i < own.length; i++) {
      values[i] += own[i];
    }
    if (multiband != null && (!whole || spare != null)) {
      onLine.run();
    }
    return values;
  }

  /** One side of an overlap, with each band that has a fit turned into the reference's. */
  public static Map<String, float[]> applyAll(List<SpectralFit> fits, Overlap.Side side) {
    Map<String, float[]> kelvins = new TreeMap<>(side.kelvins());
    Scratch scratch = new Scratch(side.packedZeniths().length);
    for (SpectralFit fit : fits) {
      if (fit.platform.equals(side.platform())) {
        kelvins.put(fit.channel, fit.apply(side.kelvins().keySet(), side::in, scratch, () -> {}));
      }
    }
    return kelvins;
  }
}

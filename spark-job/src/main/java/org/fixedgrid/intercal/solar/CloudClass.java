package org.fixedgrid.intercal.solar;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.Optional;

/**
 * The deep convective clouds that one band saw in a month, in one class of the Sun's and the
 * satellite's angles.
 *
 * @param logReflectance the logarithm of their typical reflectance under an overhead Sun
 */
public record CloudClass(
    String platform, String channel, String month, int angles, long pixels, double logReflectance)
    implements Serializable {
  /** With fewer, the mode of a class is a matter of chance. */
  private static final int MIN_PIXELS = 30;

  /** The mode is the steadier below 1 µm, and the mean above, where the size of the ice matters. */
  public static Optional<CloudClass> of(
      String platform, String channel, YearMonth month, int angles, CloudHistogram clouds) {
    return clouds.pixels() < MIN_PIXELS
        ? Optional.empty()
        : Optional.of(
            new CloudClass(
                platform,
                channel,
                month.toString(),
                angles,
                clouds.pixels(),
                channel.startsWith("refl_00_") ? clouds.logOfMode() : clouds.logOfMean()));
  }
}

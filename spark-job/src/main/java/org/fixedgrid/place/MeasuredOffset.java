package org.fixedgrid.place;

import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.read.scene.Channels;

/**
 * An offset that verify measured well, in one band of one scan.
 *
 * @param followed the definition under which it remains, whichever the grid has
 */
public record MeasuredOffset(
    String platform,
    String sector,
    Instant time,
    FixedGrid grid,
    Definition followed,
    double lines,
    double cols) {

  /** Landmarks scatter by 0.4 cell, so the mean of this many is good to about 0.12. */
  public static final int MIN_LANDMARKS = 12;

  /** HRV has no channel, as no other imager has its like. */
  private static final Set<String> IMAGER_BANDS =
      Stream.concat(
              Channels.BUILT_IN.entries().stream().map(Channels.Entry::band), Stream.of("HRV"))
          .map(band -> band.toLowerCase(Locale.ROOT))
          .collect(Collectors.toUnmodifiableSet());

  /** Verify seeks no further than this, even at 500 m. */
  private static final double MAX_PIXELS = 200;

  public MeasuredOffset {
    if (!(Math.hypot(lines, cols) <= MAX_PIXELS)) {
      throw new IllegalArgumentException(
          "an offset of " + lines + " lines and " + cols + " columns cannot have been measured");
    }
  }

  /** Any other band may be a level 2 product, whose coast is its producer's land mask. */
  public static boolean isImagerBand(String band) {
    return IMAGER_BANDS.contains(band.toLowerCase(Locale.ROOT));
  }

  double southUrad() {
    return lines * grid.lattice().lineStepUrad();
  }

  double eastUrad() {
    return cols * grid.lattice().colStepUrad();
  }
}

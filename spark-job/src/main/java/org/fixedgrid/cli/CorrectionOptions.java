package org.fixedgrid.cli;

import java.io.IOException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.reconcile.correct.CorrectionSettings;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that correct for how each satellite sees. */
final class CorrectionOptions {
  /** The table's corrections reach 20 K at 85°, where no slant path is like another. */
  private static final int MOST_ZENITH_DEG = 80;

  @Option(
      names = "--limb",
      paramLabel = "table|fit",
      description =
          "Brings infrared values to a view from straight above. fit learns how from the"
              + " satellites' overlaps; table is only for clear air.")
  private CorrectionSettings.@Nullable Limb limb;

  @Option(
      names = "--max-limb-zenith",
      paramLabel = "DEGREES",
      description = "The limb correction grows no more beyond this view zenith angle. Default: 75.")
  private @Nullable Double maxZenithDeg;

  @Option(
      names = "--spectral",
      description = "Turns each infrared band into that of the satellite which --adjust-to names.")
  private boolean spectral;

  @Option(
      names = "--solar-drift",
      description =
          "Takes each satellite's drift and steps out of its reflectances, by deep convective"
              + " clouds. It needs two years of scans, with the 11 micron band.")
  private boolean solarDrift;

  @Option(
      names = "--corrections",
      paramLabel = "DIR",
      description = "Uses the limb, spectral and solar fits of the run that wrote DIR, unchanged.")
  private @Nullable String earlierRun;

  /** Null without --corrections. */
  @Nullable FrozenFits earlier() throws IOException {
    return earlierRun == null ? null : FrozenFits.ofEarlierRun(Sessions.storage(), earlierRun);
  }

  /** If no correction is named, those of the earlier run. */
  CorrectionSettings settings(@Nullable FrozenFits earlier) {
    CorrectionSettings named =
        earlier != null && limb == null && !spectral && !solarDrift
            ? CorrectionSettings.of(earlier.fits().settings())
            : new CorrectionSettings(
                limb, CorrectionSettings.DEFAULT_MAX_ZENITH_DEG, spectral, solarDrift);
    if (maxZenithDeg == null) {
      return named;
    }
    if (named.limb() == null) {
      throw new UsageException("--max-limb-zenith has no effect without --limb");
    }
    if (!(maxZenithDeg >= 0 && maxZenithDeg <= MOST_ZENITH_DEG)) {
      throw new UsageException(
          "--max-limb-zenith must be from 0 to " + MOST_ZENITH_DEG + ", not " + maxZenithDeg);
    }
    return new CorrectionSettings(named.limb(), maxZenithDeg, named.spectral(), named.solarDrift());
  }
}

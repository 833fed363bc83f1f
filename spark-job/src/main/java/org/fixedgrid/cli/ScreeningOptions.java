package org.fixedgrid.cli;

import java.time.Duration;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.text.Durations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which shared pixels count as collocations. */
final class ScreeningOptions {
  @Option(
      names = "--max-time-gap",
      paramLabel = "DURATION",
      description =
          "Two satellites are compared only if they scanned a tile within this time. Default:"
              + " 5m.")
  private @Nullable String timeGap;

  @Option(
      names = "--max-view-zenith",
      paramLabel = "DEGREES",
      description =
          "A pixel is compared only if both view zenith angles are below this. Default: 65.")
  private @Nullable Double viewZenith;

  @Option(
      names = "--max-cosine-ratio",
      paramLabel = "FRACTION",
      description =
          "The cosines of the two view zenith angles may differ by this fraction. Default:"
              + " 0.03.")
  private @Nullable Double cosineRatio;

  @Option(
      names = "--max-stddev",
      paramLabel = "KELVIN",
      description =
          "A scene in kelvin counts as uniform if its standard deviation over 3 x 3 pixels is"
              + " below this. Default: 1.")
  private @Nullable Double stddev;

  @Option(
      names = "--max-variation",
      paramLabel = "FRACTION",
      description =
          "Any other scene counts as uniform if that deviation is below this share of its mean."
              + " Default: 0.1.")
  private @Nullable Double variation;

  @Option(
      names = "--max-solar-zenith",
      paramLabel = "DEGREES",
      description =
          "Reflectances are compared only where the solar zenith angle is below this. Default:"
              + " 70.")
  private @Nullable Double solarZenith;

  @Option(
      names = "--max-scattering-difference",
      paramLabel = "DEGREES",
      description =
          "Reflectances are compared only where the two scattering angles differ by no more than"
              + " this. 5 is a good limit. By default there is none.")
  private @Nullable Double scatteringDifference;

  @Option(
      names = "--no-screening",
      description = "Compares every pixel that two satellites see in the same slot.")
  private boolean off;

  /** Null under --no-screening. */
  @Nullable Screening screening() {
    Screening usual = Screening.DEFAULT;
    Screening screening =
        new Screening(
            timeGap == null ? usual.maxTimeGap() : gap(timeGap),
            limit("--max-view-zenith", viewZenith, usual.maxViewZenithDeg(), 90),
            limit("--max-cosine-ratio", cosineRatio, usual.maxCosineRatio(), 1000),
            limit("--max-stddev", stddev, usual.maxStddevK(), 1000),
            limit("--max-variation", variation, usual.maxVariation(), 1000),
            limit("--max-solar-zenith", solarZenith, usual.maxSolarZenithDeg(), 180),
            limit(
                "--max-scattering-difference",
                scatteringDifference,
                usual.maxScatteringDifferenceDeg(),
                180),
            usual.sky());
    return off ? null : screening;
  }

  private Duration gap(String text) {
    requireOn("--max-time-gap");
    try {
      return Durations.parse(text);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--max-time-gap: " + e.getMessage());
    }
  }

  private double limit(String option, @Nullable Double given, double usual, int most) {
    if (given == null) {
      return usual;
    }
    requireOn(option);
    if (!(given >= 0 && given <= most)) {
      throw new UsageException(option + " must be from 0 to " + most + ", not " + given);
    }
    return given;
  }

  private void requireOn(String option) {
    if (off) {
      throw new UsageException(
          option + " has no effect with --no-screening; give one or the other");
    }
  }
}

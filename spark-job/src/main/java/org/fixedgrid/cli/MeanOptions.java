package org.fixedgrid.cli;

import java.time.Duration;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.aggregate.mean.MeanRules;
import org.fixedgrid.jobs.aggregate.mean.MeanRules.Weighting;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.text.Durations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how scans become a mean. */
final class MeanOptions {
  /** ISCCP's rule for its monthly means. */
  private static final int USUAL_MIN_DAYS = 3;

  /** Longer than a scan may start early. */
  private static final Duration MIN_STEP = Duration.ofMinutes(5);

  @Option(
      names = "--mean",
      paramLabel = "cycle|plain",
      description = "Times of day weigh alike, whatever is missing; or scans do. Default: cycle.")
  private Weighting weighting = Weighting.CYCLE;

  @Option(
      names = "--step",
      paramLabel = "DURATION",
      description =
          "The length of a time of day. Default: 3h for daily, 1h for diurnal, and otherwise 1h,"
              + " or the scans' spacing up to 6h.")
  private @Nullable String step;

  @Option(
      names = "--min-days",
      paramLabel = "N",
      description = "On which a time of day needs a value in a month. Default: 3.")
  private @Nullable Integer minDays;

  @Option(
      names = "--min-cycle",
      paramLabel = "SHARE",
      description = "Of the times of day that a mean needs, from 0 to 1. Default: 1.")
  private @Nullable Double minCycle;

  @Option(
      names = "--min-count",
      paramLabel = "N",
      description = "Scans that a pixel needs for a mean. Default: 1.")
  private int minCount = 1;

  MeanRules rules(TimeProduct product) {
    boolean isPlain = weighting == Weighting.PLAIN;
    String with = isPlain ? "--mean plain" : "--product " + product;
    refuse("--step", step, isPlain && product != TimeProduct.DIURNAL, with);
    refuse("--min-days", minDays, isPlain || product == TimeProduct.DAILY, with);
    refuse("--min-cycle", minCycle, isPlain || product == TimeProduct.DIURNAL, with);
    int days = product == TimeProduct.DAILY ? 1 : minDays == null ? USUAL_MIN_DAYS : minDays;
    double cycle = minCycle == null ? 1 : minCycle;
    requireWithin("--min-days", days, 1, 31);
    requireWithin("--min-cycle", cycle, 0, 1);
    requireWithin("--min-count", minCount, 1, Integer.MAX_VALUE);
    return new MeanRules(weighting, step(product), days, cycle, minCount);
  }

  private @Nullable Duration step(TimeProduct product) {
    if (step == null) {
      return switch (product) {
        case DAILY -> Duration.ofHours(3);
        case DIURNAL -> Duration.ofHours(1);
        default -> null;
      };
    }
    Duration length;
    try {
      length = Durations.parse(step);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--step: " + e.getMessage());
    }
    long seconds = length.toSeconds();
    if (seconds < MIN_STEP.toSeconds()
        || seconds % 60 != 0
        || Duration.ofDays(1).toSeconds() % seconds != 0) {
      throw new UsageException(
          "--step must be 5 or more whole minutes that divide a day, not " + step);
    }
    return length;
  }

  static void refuse(String option, @Nullable Object value, boolean isIdle, String with) {
    if (value != null && isIdle) {
      throw new UsageException(option + " has no effect with " + with);
    }
  }

  static void requireWithin(String option, Number value, int least, int most) {
    if (!(value.doubleValue() >= least && value.doubleValue() <= most)) {
      String range = most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw new UsageException(option + " must be " + range + ", not " + value);
    }
  }
}

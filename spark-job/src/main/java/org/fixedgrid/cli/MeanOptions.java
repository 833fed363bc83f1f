package org.fixedgrid.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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

  private static final int MAX_PERCENTILES = 21;

  /** Longer than a scan may start early. */
  private static final Duration MIN_STEP = Duration.ofMinutes(5);

  @Option(
      names = "--mean",
      paramLabel = "cycle|plain",
      description =
          "With cycle, each time of day has equal weight. With plain, each scan has. Default:"
              + " cycle.")
  private Weighting weighting = Weighting.CYCLE;

  @Option(
      names = "--step",
      paramLabel = "DURATION",
      description =
          "Each bin of the diurnal cycle is this wide. Default: 3h for daily, 1h for diurnal,"
              + " and otherwise 1h, or the scans' spacing up to 6h.")
  private @Nullable String step;

  @Option(
      names = "--min-days",
      paramLabel = "N",
      description =
          "A diurnal bin counts only if it has data on at least N days of the period. Default: 3.")
  private @Nullable Integer minDays;

  @Option(
      names = "--min-cycle",
      paramLabel = "SHARE",
      description = "A mean needs this share of the diurnal bins, from 0 to 1. Default: 1.")
  private @Nullable Double minCycle;

  @Option(
      names = "--min-count",
      paramLabel = "N",
      description = "A pixel needs at least N scans for a mean. Default: 1.")
  private int minCount = 1;

  @Option(
      names = "--min-share",
      paramLabel = "SHARE",
      description =
          "A pixel needs a value on this share of a period's days, from 0 to 1. Default: 0.")
  private @Nullable Double minShare;

  @Option(
      names = "--local-time",
      description = "Gives the diurnal cycle in mean solar time at each pixel, and not in UTC.")
  private boolean localTime;

  @Option(
      names = "--percentiles",
      split = ",",
      paramLabel = "PERCENT",
      description = "Adds these percentiles of each period's scans, such as 10,50,90.")
  private List<Double> percentiles = new ArrayList<>();

  MeanRules rules(TimeProduct product) {
    String ofProduct = "--product " + product;
    refuse("--min-share", minShare, product == TimeProduct.DAILY, ofProduct);
    refuse("--local-time", localTime ? true : null, product != TimeProduct.DIURNAL, ofProduct);
    refuse(
        "--percentiles",
        percentiles.isEmpty() ? null : percentiles,
        product.hasBaseYears(),
        ofProduct);
    double share = minShare == null ? 0 : minShare;
    requireWithin("--min-share", share, 0, 1);
    percentiles.forEach(percent -> requireWithin("--percentiles", percent, 0, 100));
    List<Double> percents =
        percentiles.stream()
            .map(percent -> Math.round(1000 * percent) / 1000.0)
            .distinct()
            .sorted()
            .toList();
    if (percents.size() > MAX_PERCENTILES) {
      throw new UsageException("--percentiles takes at most " + MAX_PERCENTILES + " numbers");
    }
    boolean isPlain = weighting == Weighting.PLAIN;
    String with = isPlain ? "--mean plain" : ofProduct;
    refuse("--step", step, isPlain && product != TimeProduct.DIURNAL, with);
    refuse("--min-days", minDays, isPlain || product == TimeProduct.DAILY, with);
    refuse("--min-cycle", minCycle, isPlain || product == TimeProduct.DIURNAL, with);
    int days = product == TimeProduct.DAILY ? 1 : minDays == null ? USUAL_MIN_DAYS : minDays;
    double cycle = minCycle == null ? 1 : minCycle;
    requireWithin("--min-days", days, 1, 31);
    requireWithin("--min-cycle", cycle, 0, 1);
    requireWithin("--min-count", minCount, 1, Integer.MAX_VALUE);
    return new MeanRules(
        weighting, step(product), days, cycle, minCount, share, localTime, percents);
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

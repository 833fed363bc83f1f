package org.fixedgrid.jobs.aggregate.mean;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.fixedgrid.jobs.aggregate.input.Cadence;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * How scans become a pixel's mean, and when they are too few.
 *
 * @param step the length of a time of day; null to follow each series' cadence
 * @param minDays that a time of day needs a value on
 * @param minCycle the share of the times of day that a mean needs
 * @param minCount of scans that a mean needs
 * @param minShare of a period's days on which a pixel needs a value
 * @param isLocalTime whether times of day are mean solar time, and not UTC
 * @param percentiles of the scans, from 0 to 100 and in order
 */
public record MeanRules(
    Weighting weighting,
    @Nullable Duration step,
    int minDays,
    double minCycle,
    int minCount,
    double minShare,
    boolean isLocalTime,
    List<Double> percentiles)
    implements Serializable {

  /** What weighs alike. */
  public enum Weighting {
    /** The times of day, and within each the days. */
    CYCLE,
    /** The scans. */
    PLAIN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The rules in words, with the options that change them. */
  public String advice(TimeProduct product) {
    String scans =
        Words.count(minCount, "scan")
            + " (--min-count)"
            + (minShare > 0
                ? " on " + Math.round(100 * minShare) + "% of its days (--min-share)"
                : "");
    if (weighting == Weighting.PLAIN) {
      return "A plain mean needs " + scans + ".";
    }
    String times =
        product == TimeProduct.DIURNAL
            ? ""
            : (minCycle == 1
                    ? " at every time of day"
                    : " at " + Math.round(100 * minCycle) + "% of the times of day")
                + " (--min-cycle, --step)";
    String days =
        product == TimeProduct.DAILY ? "" : " on " + Words.count(minDays, "day") + " (--min-days)";
    return "A mean needs a value"
        + times
        + days
        + (minCount > 1 || minShare > 0 ? ", and " + scans : "")
        + "; --mean plain takes whatever there is.";
  }

  public Duration step(Cadence cadence) {
    return step == null ? cadence.step() : step;
  }
}

package org.fixedgrid.intercal.trend;

import static org.fixedgrid.intercal.trend.Vectors.dot;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The drift of a daily series, with each day as one sample. All is NaN if there are too few.
 *
 * @param effectiveDays how many independent days the series is worth
 */
public record Trend(double perYear, double stderrPerYear, double effectiveDays)
    implements Serializable {
  static final int MIN_DAYS = 10;
  static final int MIN_SPAN_DAYS = 28;
  private static final Trend UNKNOWN = new Trend(Double.NaN, Double.NaN, Double.NaN);
  public static final int MIN_MONTHS = 12;

  /** The days must rise. Each step gets a level of its own, whose size is fitted anew. */
  public static Trend fit(long[] epochDays, double[] values, List<Step> steps) {
    int count = epochDays.length;
    if (count < MIN_DAYS || epochDays[count - 1] - epochDays[0] < MIN_SPAN_DAYS) {
      return UNKNOWN;
    }
    // In under two years, a drift cannot be told from the seasons.
    int waves = SteppedLine.spansTwoYears(epochDays) && count >= 24 ? 1 : 0;
    // A constant series then leaves no rounding errors, which would pass for persistent noise.
    double[] changes = Arrays.stream(values).map(value -> value - values[0]).toArray();
    SteppedLine line = SteppedLine.of(epochDays, changes, waves);
    for (Step step : steps) {
      line = line.with(SteppedLine.indexOf(epochDays, step.epochDay()));
    }
    return of(line, epochDays);
  }

  static Trend of(SteppedLine line, long[] epochDays) {
    int count = epochDays.length;
    double[] weights = line.driftWeights();
    double[] errors = line.residuals();
    int parameters = line.coefficients();
    double independent = dot(errors, errors) / (count - parameters);
    double byDays = Persistence.widenedVariance(errors, parameters);
    // Weather that lasts for weeks is missed by the lag of one day, when each day has much noise of
    // its own. Monthly means show it.
    double[] monthly = monthlyMeans(epochDays, errors);
    double byMonths =
        monthly.length < MIN_MONTHS + line.steps()
            ? 0
            : Persistence.widenedVariance(monthly, parameters) * count / monthly.length;
    double variance = Math.max(byDays, byMonths);
    double effectiveDays = variance > 0 ? count * independent / variance : count;
    return new Trend(line.sum(weights), Math.sqrt(variance * dot(weights, weights)), effectiveDays);
  }

  /**
   * Of monthly anomalies, which have no seasons left and are given no steps. The line then has a
   * closed form, which is quick enough for every pixel. {@link #effectiveDays} counts months.
   */
  public static Trend ofAnomalies(double[] years, double[] values) {
    int count = values.length;
    if (count < MIN_MONTHS) {
      return UNKNOWN;
    }
    double middle = StatUtils.sum(years) / count;
    double[] apart = new double[count];
    Arrays.setAll(apart, i -> years[i] - middle);
    double spread = dot(apart, apart);
    double slope = dot(apart, values) / spread;
    double level = StatUtils.sum(values) / count;
    double[] errors = new double[count];
    Arrays.setAll(errors, i -> values[i] - level - slope * apart[i]);
    double variance = Persistence.widenedVariance(errors, 2);
    return new Trend(
        slope,
        Math.sqrt(variance / spread),
        variance > 0 ? count * dot(errors, errors) / (count - 2) / variance : count);
  }

  private static double[] monthlyMeans(long[] epochDays, double[] values) {
    Map<YearMonth, DoubleSummaryStatistics> months = new TreeMap<>();
    for (int i = 0; i < epochDays.length; i++) {
      YearMonth month = YearMonth.from(LocalDate.ofEpochDay(epochDays[i]));
      months.computeIfAbsent(month, unused -> new DoubleSummaryStatistics()).accept(values[i]);
    }
    return months.values().stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
  }
}

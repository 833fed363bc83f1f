package org.fixedgrid.intercal.trend;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/**
 * The drift of a daily series, with each day as one sample. All is NaN if there are too few.
 *
 * @param effectiveDays how many independent days the series is worth
 */
public record Trend(double perYear, double stderrPerYear, double effectiveDays) {
  static final int MIN_DAYS = 10;
  static final int MIN_SPAN_DAYS = 28;
  private static final Trend UNKNOWN = new Trend(Double.NaN, Double.NaN, Double.NaN);
  private static final double YEAR_DAYS = 365.25;
  private static final int MIN_MONTHS = 12;

  /** The days must rise. Each step gets a level of its own, whose size is fitted anew. */
  public static Trend fit(long[] epochDays, double[] values, List<Step> steps) {
    int count = epochDays.length;
    if (count < MIN_DAYS || epochDays[count - 1] - epochDays[0] < MIN_SPAN_DAYS) {
      return UNKNOWN;
    }
    double[] years = Arrays.stream(epochDays).mapToDouble(day -> day / YEAR_DAYS).toArray();
    // With the levels and the seasons taken out of both time and value, a plain slope remains
    // (the Frisch-Waugh theorem).
    double[][] background = background(years);
    for (Step step : steps) {
      for (int i = 0; i < count; i++) {
        background[i] = ArrayUtils.add(background[i], epochDays[i] < step.epochDay() ? 0 : 1);
      }
    }
    double[] times = residuals(years, background);
    double[] anomalies = residuals(values, background);
    double timeSquares = dot(times, times, 0);
    double slope = dot(times, anomalies, 0) / timeSquares;
    double[] errors = new double[count];
    Arrays.setAll(errors, i -> anomalies[i] - slope * times[i]);

    int parameters = background[0].length + 1;
    double independent = dot(errors, errors, 0) / (count - parameters) / timeSquares;
    double byDays = variance(errors, parameters) / timeSquares;
    // Weather that lasts for weeks is missed by the lag of one day, when each day has much noise of
    // its own. Monthly means show it.
    double[] monthly = monthlyMeans(epochDays, errors);
    double byMonths =
        monthly.length < MIN_MONTHS + steps.size()
            ? 0
            : variance(monthly, parameters) * count / monthly.length / timeSquares;
    double variance = Math.max(byDays, byMonths);
    double effectiveDays = variance > 0 ? count * independent / variance : count;
    return new Trend(slope, Math.sqrt(variance), effectiveDays);
  }

  /** Of residuals, widened for their persistence from one to the next. */
  private static double variance(double[] errors, int parameters) {
    double squares = dot(errors, errors, 0);
    // Each fitted parameter lowers the correlation of the residuals by about 1 / n.
    double shortfall = (double) parameters / errors.length;
    double persistence =
        squares > 0 ? Math.max(0, dot(errors, errors, 1) / squares + shortfall) : 0;
    double effective = errors.length * (1 - persistence) / (1 + persistence);
    return squares / (errors.length - parameters) * errors.length / Math.max(1, effective);
  }

  // In under two years, a drift cannot be told from the seasons.
  private static double[][] background(double[] years) {
    boolean seasonal = years[years.length - 1] - years[0] >= 2 && years.length >= 24;
    return Arrays.stream(years)
        .map(year -> 2 * Math.PI * year)
        .mapToObj(at -> seasonal ? new double[] {1, Math.cos(at), Math.sin(at)} : new double[] {1})
        .toArray(double[][]::new);
  }

  private static double[] residuals(double[] values, double[][] background) {
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.setNoIntercept(true);
    regression.newSampleData(values, background);
    return regression.estimateResiduals();
  }

  private static double[] monthlyMeans(long[] epochDays, double[] values) {
    Map<YearMonth, DoubleSummaryStatistics> months = new TreeMap<>();
    for (int i = 0; i < epochDays.length; i++) {
      YearMonth month = YearMonth.from(LocalDate.ofEpochDay(epochDays[i]));
      months.computeIfAbsent(month, unused -> new DoubleSummaryStatistics()).accept(values[i]);
    }
    return months.values().stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
  }

  private static double dot(double[] one, double[] other, int lag) {
    double sum = 0;
    for (int i = lag; i < one.length; i++) {
      sum += one[i] * other[i - lag];
    }
    return sum;
  }
}

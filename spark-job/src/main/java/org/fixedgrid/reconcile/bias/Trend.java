package org.fixedgrid.reconcile.bias;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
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
  private static final int MIN_MONTHS_AS_BLOCKS = 12;

  /** The days must rise. */
  public static Trend fit(long[] epochDays, double[] values) {
    int count = epochDays.length;
    if (count < MIN_DAYS || epochDays[count - 1] - epochDays[0] < MIN_SPAN_DAYS) {
      return UNKNOWN;
    }
    double[] years = Arrays.stream(epochDays).mapToDouble(day -> day / YEAR_DAYS).toArray();
    // With the mean and the seasons taken out of both time and value, a plain slope remains
    // (the Frisch-Waugh theorem).
    double[][] background = background(years);
    double[] times = residuals(years, background);
    double[] anomalies = residuals(values, background);
    double timeSquares = dot(times, times, 0);
    double slope = dot(times, anomalies, 0) / timeSquares;
    double[] errors = new double[count];
    Arrays.setAll(errors, i -> anomalies[i] - slope * times[i]);

    int parameters = background[0].length + 1;
    double errorSquares = dot(errors, errors, 0);
    double persistence = errorSquares > 0 ? Math.max(0, dot(errors, errors, 1) / errorSquares) : 0;
    double effectiveDays = count * (1 - persistence) / (1 + persistence);
    if (effectiveDays < parameters + 1) {
      return UNKNOWN;
    }
    double byDays = Math.sqrt(errorSquares / (effectiveDays - parameters) / timeSquares);
    double byMonths = blockScatter(epochDays, times, errors, parameters) / timeSquares;
    return new Trend(slope, Math.max(byDays, byMonths), effectiveDays);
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

  // The sandwich estimate with months as blocks. It sees weather that lasts for weeks, which the
  // lag of one day misses when each day has much noise of its own.
  private static double blockScatter(long[] days, double[] times, double[] errors, int parameters) {
    Map<YearMonth, Double> blocks = new TreeMap<>();
    for (int i = 0; i < days.length; i++) {
      blocks.merge(
          YearMonth.from(LocalDate.ofEpochDay(days[i])), times[i] * errors[i], Double::sum);
    }
    double squares = blocks.values().stream().mapToDouble(sum -> sum * sum).sum();
    return blocks.size() < MIN_MONTHS_AS_BLOCKS
        ? 0
        : Math.sqrt(squares * blocks.size() / (blocks.size() - parameters));
  }

  private static double dot(double[] one, double[] other, int lag) {
    double sum = 0;
    for (int i = lag; i < one.length; i++) {
      sum += one[i] * other[i - lag];
    }
    return sum;
  }
}

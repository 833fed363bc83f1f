package org.fixedgrid.jobs.aggregate.mean;

import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.fixedgrid.intercal.trend.Trend;
import org.fixedgrid.internal.PixelSums;

/** The trend of each pixel's monthly anomalies, in its units a decade. */
final class PixelTrends {
  private static final int YEARS_OF_DECADE = 10;

  final float[] slopes;
  final float[] stderrs;
  final float[] counts;
  final PixelSums.Spread spread;

  private final int minYears;
  private final int[] calendarMonths;
  private final double[] years;

  /** A calendar month counts only for a pixel that has it in {@code minYears}. */
  PixelTrends(List<YearMonth> months, int minYears, int pixels) {
    this.minYears = minYears;
    calendarMonths = months.stream().mapToInt(month -> month.getMonthValue() - 1).toArray();
    years =
        months.stream()
            .mapToDouble(month -> month.getYear() + (month.getMonthValue() - 1) / 12.0)
            .toArray();
    slopes = new float[pixels];
    stderrs = new float[pixels];
    counts = new float[pixels];
    spread = new PixelSums.Spread(new float[pixels], new float[pixels], new float[pixels]);
  }

  /** {@code means} has one for each month. */
  void fit(int pixel, float[] means) {
    double[] sums = new double[12];
    int[] numbers = new int[12];
    for (int i = 0; i < means.length; i++) {
      if (!Float.isNaN(means[i])) {
        sums[calendarMonths[i]] += means[i];
        numbers[calendarMonths[i]]++;
      }
    }
    double[] times = new double[means.length];
    double[] anomalies = new double[means.length];
    int count = 0;
    for (int i = 0; i < means.length; i++) {
      int month = calendarMonths[i];
      // A month's only year is its own climatology, and says nothing of change.
      if (!Float.isNaN(means[i]) && numbers[month] >= Math.max(2, minYears)) {
        times[count] = years[i];
        anomalies[count++] = means[i] - sums[month] / numbers[month];
      }
    }
    Trend trend = Trend.ofAnomalies(Arrays.copyOf(times, count), Arrays.copyOf(anomalies, count));
    slopes[pixel] = (float) (YEARS_OF_DECADE * trend.perYear());
    stderrs[pixel] = (float) (YEARS_OF_DECADE * trend.stderrPerYear());
    counts[pixel] = count;
    spread.stddevs()[pixel] = (float) Math.sqrt(StatUtils.sumSq(anomalies, 0, count) / count);
    spread.minima()[pixel] = (float) StatUtils.min(anomalies, 0, count);
    spread.maxima()[pixel] = (float) StatUtils.max(anomalies, 0, count);
  }
}

package org.fixedgrid.jobs.reconcile.report;

import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.DoubleStream;
import org.fixedgrid.draw.picture.AxisRange;
import org.fixedgrid.draw.picture.Chart;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.bias.OrthogonalLine;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.trend.Step;

/** The pictures of how satellites differ. */
final class BiasCharts {
  private static final double DAY_SECONDS = Duration.ofDays(1).toSeconds();
  private static final int COLUMNS = 72;
  private static final int ROWS = 40;

  private BiasCharts() {}

  /** Of the pairs in one channel. */
  static Picture overTime(Measure measure, List<BiasHistory> histories) {
    Chart chart =
        new Chart("Daily bias in " + measure.channel(), "Day (UTC)", withUnits("Bias", measure))
            .overTime();
    for (BiasHistory history : histories) {
      List<PairDay> days = history.days();
      chart.points(
          history.series().pair(),
          days.stream().mapToDouble(day -> day.epochDay() * DAY_SECONDS).toArray(),
          days.stream().mapToDouble(day -> day.moments().meanDiff()).toArray());
    }
    // The line of no bias, which also keeps the axis in days when there is only one.
    LongSummaryStatistics span =
        histories.stream()
            .flatMap(each -> each.days().stream())
            .mapToLong(PairDay::epochDay)
            .summaryStatistics();
    double[] ends = {(span.getMin() - 2) * DAY_SECONDS, (span.getMax() + 2) * DAY_SECONDS};
    chart.line("", ends, new double[2]);
    markSteps(chart, histories);
    return chart.draw();
  }

  /** An upright line for each, across its own series. */
  private static void markSteps(Chart chart, List<BiasHistory> histories) {
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    for (BiasHistory history : histories) {
      DoubleSummaryStatistics biases =
          history.days().stream().mapToDouble(day -> day.moments().meanDiff()).summaryStatistics();
      for (Step step : history.steps()) {
        double x = (step.epochDay() - 0.5) * DAY_SECONDS;
        xs.add(x).add(x).add(x);
        ys.add(biases.getMin()).add(biases.getMax()).add(Double.NaN);
      }
    }
    chart.line("Steps", xs.build().toArray(), ys.build().toArray());
  }

  /**
   * The difference against the mean of both. Against either value alone, that value's noise would
   * show as a slope; and in a plot of a against b, half a kelvin could not be seen.
   *
   * @param samples each holds a, b, a, b and so on
   */
  static Picture density(BiasHistory history, List<float[]> samples) {
    float[] means = new float[samples.stream().mapToInt(each -> each.length / 2).sum()];
    float[] diffs = new float[means.length];
    int at = 0;
    for (float[] sample : samples) {
      for (int i = 0; i < sample.length; i += 2) {
        means[at] = (sample[i] + sample[i + 1]) / 2;
        diffs[at++] = sample[i] - sample[i + 1];
      }
    }
    AxisRange x = AxisRange.typicalOf(means);
    AxisRange typical = AxisRange.typicalOf(diffs);
    double margin = (typical.high() - typical.low()) / 4;
    AxisRange y =
        new AxisRange(Math.min(0, typical.low()) - margin, Math.max(0, typical.high()) + margin);
    double[][] bins = new double[ROWS][COLUMNS];
    for (int i = 0; i < means.length; i++) {
      int row = bin(diffs[i], y, ROWS);
      int column = bin(means[i], x, COLUMNS);
      if (row >= 0 && column >= 0) {
        bins[row][column]++;
      }
    }
    for (double[] row : bins) {
      Arrays.setAll(row, i -> row[i] > 0 ? Math.log10(row[i]) : Double.NaN);
    }
    double most = AxisRange.of(Arrays.stream(bins).flatMapToDouble(Arrays::stream)).high();
    PlatformPair series = history.series();
    Chart chart =
        new Chart(
                series.pair() + ", " + series.measure().channel(),
                withUnits("Mean of both", series.measure()),
                withUnits("Difference", series.measure()))
            .density(
                x, y, bins, ColourScale.sequential("log10 of the count", new AxisRange(0, most)));
    OrthogonalLine line = OrthogonalLine.fit(history.total());
    if (!Double.isNaN(line.slope())) {
      double[] ends = {x.low(), x.high()};
      chart.line("", ends, Arrays.stream(ends).map(mean -> difference(line, mean)).toArray());
    }
    return chart.draw();
  }

  private static double difference(OrthogonalLine line, double mean) {
    double b = (2 * mean - line.intercept()) / (1 + line.slope());
    return 2 * (mean - b);
  }

  private static int bin(double value, AxisRange range, int bins) {
    double share = (value - range.low()) / (range.high() - range.low());
    return share >= 0 && share <= 1 ? Math.min(bins - 1, (int) (share * bins)) : -1;
  }

  private static String withUnits(String label, Measure measure) {
    return label + measure.unitsInBrackets();
  }
}

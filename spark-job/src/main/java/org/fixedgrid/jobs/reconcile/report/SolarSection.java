package org.fixedgrid.jobs.reconcile.report;

import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fixedgrid.draw.picture.Chart;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.intercal.solar.SolarSeries;

/** The part of the report that shows how the solar bands drifted. */
record SolarSection(HtmlReport page) {
  void write(List<SolarSeries> all) {
    for (SolarSeries series : all) {
      List<SolarFit.Month> months =
          series.months().stream().filter(SolarFit.Month::hasEnough).toList();
      double[] seconds =
          months.stream()
              .mapToDouble(month -> (double) Duration.ofDays(month.epochDay() + 14).toSeconds())
              .toArray();
      Chart chart =
          new Chart(
                  "Deep convective clouds, " + series.name(), "Month", "Change in reflectance (%)")
              .overTime()
              .points("Measured", seconds, percents(months, series::relative))
              .line("Fit", seconds, percents(months, month -> 1 / series.gain(month)))
              .points(
                  "Corrected",
                  seconds,
                  percents(months, month -> series.relative(month) * series.gain(month)));
      page.heading("Solar drift of " + series.name())
          .figure(
              chart.draw(),
              "Each point is a month's clouds, without the effects of season and angle. The"
                  + " corrected points should lie level. The numbers are in biases/solar.parquet.");
    }
  }

  private static double[] percents(
      List<SolarFit.Month> months, ToDoubleFunction<SolarFit.Month> share) {
    return months.stream().mapToDouble(month -> 100 * (share.applyAsDouble(month) - 1)).toArray();
  }
}

package org.fixedgrid.intercal.trend;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A monthly series of more than two years, taken apart into a level, seasons, a drift and steps.
 *
 * @param firstDay at which the drift and the seasons' waves start, in days since 1970
 * @param waves the cosine's and the sine's amplitudes for the year, and then for the half year
 * @param measured the drift as fitted, whether or not it is firm
 * @param driftPerYear zero unless it is firm
 */
public record Decomposition(
    long firstDay,
    double level,
    List<Double> waves,
    Trend measured,
    double driftPerYear,
    List<Step> steps)
    implements Serializable {
  /** Standard errors. A drift within them would put noise into a steady record. */
  private static final double FIRM = 3;

  private static final int MIN_MONTHS = 20;
  private static final int WAVES = 2;

  /** Empty if the series is too short to tell a drift from the seasons. The days must rise. */
  public static Optional<Decomposition> of(long[] epochDays, double[] values) {
    if (values.length < MIN_MONTHS || !SteppedLine.spansTwoYears(epochDays)) {
      return Optional.empty();
    }
    List<Step> found = new StepSearch(epochDays, values).steps();
    // A step falls within one of the two months beside it, which then has neither level.
    int[] clear =
        IntStream.range(0, values.length)
            .filter(
                i ->
                    found.stream()
                        .map(step -> SteppedLine.indexOf(epochDays, step.epochDay()))
                        .noneMatch(start -> i == start || i == start - 1))
            .toArray();
    long[] days = IntStream.of(clear).mapToLong(i -> epochDays[i]).toArray();
    double[] kept = IntStream.of(clear).mapToDouble(i -> values[i]).toArray();
    SteppedLine line = SteppedLine.of(days, kept, WAVES);
    for (Step step : found) {
      line = line.with(SteppedLine.indexOf(days, step.epochDay()));
    }
    Trend trend = Trend.of(line, days);
    double[] sizes = line.sizes(Math.abs(trend.perYear()) > FIRM * trend.stderrPerYear());
    int firstStep = 2 + 2 * WAVES;
    return Optional.of(
        new Decomposition(
            days[0],
            sizes[0],
            Arrays.stream(sizes, 2, firstStep).boxed().toList(),
            trend,
            sizes[1],
            IntStream.range(0, found.size())
                .mapToObj(
                    k ->
                        new Step(
                            found.get(k).epochDay(), sizes[firstStep + k], found.get(k).stderr()))
                .toList()));
  }

  /** What the drift and the steps have added by a day. */
  public double change(long epochDay) {
    return driftPerYear * years(epochDay)
        + steps.stream().filter(step -> step.epochDay() <= epochDay).mapToDouble(Step::size).sum();
  }

  public double season(long epochDay) {
    double sum = 0;
    for (int k = 0; k < waves.size(); k += 2) {
      double angle = Math.PI * (k + 2) * years(epochDay);
      sum += waves.get(k) * Math.cos(angle) + waves.get(k + 1) * Math.sin(angle);
    }
    return sum;
  }

  private double years(long epochDay) {
    return (epochDay - firstDay) / SteppedLine.YEAR_DAYS;
  }
}

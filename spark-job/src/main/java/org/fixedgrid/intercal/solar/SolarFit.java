package org.fixedgrid.intercal.solar;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.fixedgrid.intercal.trend.Decomposition;

/**
 * How one solar band changed over a record, in logarithms of reflectance.
 *
 * @param offsets how much brighter the clouds are in each class of angles
 * @param months those that were fitted, in order
 */
public record SolarFit(
    String platform,
    String channel,
    Map<Integer, Double> offsets,
    List<Month> months,
    Decomposition model)
    implements Serializable {
  public static final int MIN_PIXELS_IN_MONTH = 3000;

  /** The drift is carried on for so many months beyond the fitted ones, and then held. */
  public static final int CARRIED_MONTHS = 12;

  private static final int ROUNDS = 200;

  /** The clouds of a month, with the effect of the angles taken out. */
  public record Month(String month, long pixels, double logReflectance) implements Serializable {
    public boolean hasEnough() {
      return pixels >= MIN_PIXELS_IN_MONTH;
    }

    public long epochDay() {
      return YearMonth.parse(month).atDay(1).toEpochDay();
    }
  }

  /** From the clouds of one band. Empty if too few months have enough of them. */
  public static Optional<SolarFit> of(List<CloudClass> clouds) {
    // Each cloud class reads a month's level plus its angles' offset. These rounds of means solve
    // for both.
    Map<Integer, Double> offsets = new TreeMap<>();
    clouds.forEach(each -> offsets.put(each.angles(), 0.0));
    for (int round = 0; round < ROUNDS; round++) {
      Map<String, Double> levels =
          means(clouds, CloudClass::month, each -> offsets.getOrDefault(each.angles(), 0.0));
      offsets.putAll(
          means(clouds, CloudClass::angles, each -> levels.getOrDefault(each.month(), 0.0)));
    }
    List<Month> months = months(clouds, offsets);
    List<Month> enough = months.stream().filter(Month::hasEnough).toList();
    return Decomposition.of(
            enough.stream().mapToLong(Month::epochDay).toArray(),
            enough.stream().mapToDouble(Month::logReflectance).toArray())
        .map(
            model ->
                new SolarFit(
                    clouds.get(0).platform(), clouds.get(0).channel(), offsets, months, model));
  }

  /** Clouds at angles whose offset is unknown do not count. */
  static List<Month> months(List<CloudClass> clouds, Map<Integer, Double> offsets) {
    List<CloudClass> known =
        clouds.stream().filter(each -> offsets.containsKey(each.angles())).toList();
    Map<String, Long> pixels =
        known.stream().collect(Collectors.toMap(CloudClass::month, CloudClass::pixels, Long::sum));
    return means(known, CloudClass::month, each -> offsets.getOrDefault(each.angles(), 0.0))
        .entrySet()
        .stream()
        .map(
            each ->
                new Month(each.getKey(), pixels.getOrDefault(each.getKey(), 0L), each.getValue()))
        .toList();
  }

  private static <K extends Comparable<K>> Map<K, Double> means(
      List<CloudClass> clouds, Function<CloudClass, K> key, ToDoubleFunction<CloudClass> taken) {
    Map<K, double[]> sums = new HashMap<>();
    for (CloudClass each : clouds) {
      double[] sum = sums.computeIfAbsent(key.apply(each), unused -> new double[2]);
      sum[0] += (double) each.pixels() * (each.logReflectance() - taken.applyAsDouble(each));
      sum[1] += (double) each.pixels();
    }
    Map<K, Double> means = new TreeMap<>();
    sums.forEach((name, sum) -> means.put(name, sum[0] / sum[1]));
    return means;
  }

  /** What brings a month's reflectances back to the calibration of the first fitted month. */
  public double gain(YearMonth month) {
    return Math.exp(-model.change(nearestReached(month).atDay(1).toEpochDay()));
  }

  public boolean reaches(YearMonth month) {
    return nearestReached(month).equals(month);
  }

  private YearMonth nearestReached(YearMonth month) {
    YearMonth first = YearMonth.parse(months.get(0).month).minusMonths(CARRIED_MONTHS);
    YearMonth last =
        YearMonth.parse(months.get(months.size() - 1).month).plusMonths(CARRIED_MONTHS);
    return month.isBefore(first) ? first : month.isAfter(last) ? last : month;
  }
}

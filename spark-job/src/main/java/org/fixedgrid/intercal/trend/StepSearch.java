package org.fixedgrid.intercal.trend;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Finds steps one at a time, each where it explains most. Drift and seasons are fitted with them,
 * as a drift hides a step and either can pass for one.
 */
public final class StepSearch {
  private static final int MIN_SAMPLES = 12;

  /** On each side of a step. */
  private static final int MIN_LEVEL_SAMPLES = 4;

  /** Nearer steps are one, as a running mean spreads a step over weeks. */
  private static final int MIN_APART_DAYS = 2 * SteppedLine.SPREAD_DAYS;

  /** For each day tried. Over all days it gives under 5% false alarms: see StepSearchTest. */
  private static final double FALSE_ALARM_CHANCE = 1e-4;

  /** A step that is not yet fitted passes for noise, and so can hide another. */
  private static final int LOOK_AHEAD = 2;

  private static final int MAX_STEPS = 40;
  private static final int NEAR_SAMPLES = 20;

  private final long[] epochDays;
  private final double[] values;

  /** The days must rise. */
  public StepSearch(long[] epochDays, double[] values) {
    this.epochDays = epochDays;
    this.values = values;
  }

  /** In order of day. */
  public List<Step> steps() {
    if (values.length < MIN_SAMPLES) {
      return List.of();
    }
    SteppedLine line = withoutSteps();
    List<Integer> tried = new ArrayList<>();
    List<Integer> found = List.of();
    while (tried.size() <= found.size() + LOOK_AHEAD && tried.size() < MAX_STEPS) {
      int start = bestBeside(line, tried);
      if (start < 0) {
        break;
      }
      tried.add(start);
      // The earlier ones were placed without knowing of this one.
      for (int i = 0; i < tried.size() - 1; i++) {
        List<Integer> others = without(tried, tried.get(i));
        int better = bestBeside(line, others);
        tried.set(i, better < 0 ? tried.get(i) : better);
      }
      List<Integer> firm = firmAmong(line, tried);
      found = firm.size() > found.size() ? firm : found;
    }
    List<Integer> all = found;
    return all.stream().sorted().map(start -> endingWith(line, all, start).lastStep()).toList();
  }

  /**
   * The jump on a given day, however small: one of those found if it is near, or one fitted beside
   * them. Empty if the series does not reach well over that day.
   */
  public Optional<Step> at(long epochDay, List<Step> found) {
    int start = indexOf(epochDay);
    if (values.length < MIN_SAMPLES
        || !isAllowed(start, List.of())
        || epochDays[start] - epochDays[start - 1] > 2 * MIN_APART_DAYS) {
      return Optional.empty();
    }
    List<Integer> starts = found.stream().map(step -> indexOf(step.epochDay())).toList();
    return isAllowed(start, starts)
        ? Optional.of(endingWith(withoutSteps(), starts, start).lastStep())
        : found.stream()
            .filter(
                step ->
                    Math.abs(indexOf(step.epochDay()) - start) <= 1
                        || Math.abs(step.epochDay() - epochDay) <= MIN_APART_DAYS / 3)
            .findFirst();
  }

  // Over part of a year the annual wave stands for a bend, which would otherwise pass for a step.
  private SteppedLine withoutSteps() {
    int waves = SteppedLine.spansTwoYears(epochDays) && values.length >= 48 ? 2 : 1;
    return SteppedLine.of(epochDays, values, waves);
  }

  private int indexOf(long epochDay) {
    return SteppedLine.indexOf(epochDays, epochDay);
  }

  private int bestBeside(SteppedLine line, List<Integer> starts) {
    return withAll(line, starts).bestStart(start -> isAllowed(start, starts));
  }

  private boolean isAllowed(int start, List<Integer> others) {
    return Math.min(start, values.length - start) >= MIN_LEVEL_SAMPLES
        && others.stream()
            .allMatch(
                other ->
                    Math.abs(other - start) >= MIN_LEVEL_SAMPLES
                        && Math.abs(epochDays[other] - epochDays[start]) >= MIN_APART_DAYS);
  }

  /** Drops the weakest step until all that are left stand. */
  private List<Integer> firmAmong(SteppedLine line, List<Integer> starts) {
    int weakest = -1;
    double least = 1;
    for (int start : starts) {
      double strength = strength(endingWith(line, starts, start), start);
      if (strength < least) {
        least = strength;
        weakest = start;
      }
    }
    return weakest < 0 ? List.copyOf(starts) : firmAmong(line, without(starts, weakest));
  }

  /** At least 1 if the model's last step is real. */
  private double strength(SteppedLine model, int start) {
    Step step = model.lastStep();
    double size = Math.abs(step.size());
    // A bend, or one wild day, can be significant too, but the days around show no jump.
    boolean abrupt = model.misfitAt(start, NEAR_SAMPLES) / step.size() > -0.5;
    boolean aboveRounding = size > 1e-6 * Math.abs(values[start]);
    if (!abrupt || !aboveRounding || model.freedom() < 2 || Double.isNaN(step.stderr())) {
      return 0;
    }
    // No generator: nothing is drawn, and making one is slow.
    TDistribution student = new TDistribution(null, model.freedom());
    return size / step.stderr() / student.inverseCumulativeProbability(1 - FALSE_ALARM_CHANCE / 2);
  }

  private static SteppedLine endingWith(SteppedLine line, List<Integer> starts, int last) {
    return withAll(line, without(starts, last)).with(last);
  }

  private static SteppedLine withAll(SteppedLine line, List<Integer> starts) {
    SteppedLine model = line;
    for (int start : starts) {
      model = model.with(start);
    }
    return model;
  }

  private static List<Integer> without(List<Integer> starts, int dropped) {
    return starts.stream().filter(start -> start != dropped).toList();
  }
}

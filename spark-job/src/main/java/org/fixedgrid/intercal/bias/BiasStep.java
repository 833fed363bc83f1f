package org.fixedgrid.intercal.bias;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.trend.Step;
import org.jspecify.annotations.Nullable;

/**
 * A step in one pair's bias.
 *
 * @param moved the platform that changed; null if no third satellite tells
 */
public record BiasStep(PlatformPair series, Step step, @Nullable String moved) {
  /** In standard errors, how far a third satellite's evidence must lie from the other answer. */
  private static final double MARGIN = 3;

  /** In order of series, then of day. */
  public static List<BiasStep> of(List<BiasHistory> histories) {
    List<BiasStep> steps = new ArrayList<>();
    for (BiasHistory history : histories) {
      for (Step step : history.steps()) {
        steps.add(
            new BiasStep(history.series(), step, whoMoved(history.series(), step, histories)));
      }
    }
    return steps;
  }

  /** One that moved did so against every satellite, and one that stood still against no other. */
  private static @Nullable String whoMoved(
      PlatformPair series, Step step, List<BiasHistory> histories) {
    Set<String> blamed = new TreeSet<>();
    for (BiasHistory witness : histories) {
      PlatformPair other = witness.series();
      boolean sharesA = other.has(series.platformA());
      if (!other.measure().equals(series.measure()) || sharesA == other.has(series.platformB())) {
        continue;
      }
      String shared = sharesA ? series.platformA() : series.platformB();
      String partner = sharesA ? series.platformB() : series.platformA();
      double ifMoved = sharesA == other.platformA().equals(shared) ? step.size() : -step.size();
      witness
          .jumpOn(step.epochDay())
          .ifPresent(
              seen -> {
                double fromMoved = Math.abs(seen.size() - ifMoved);
                double fromStill = Math.abs(seen.size());
                double near = Math.abs(ifMoved) / 2;
                if (fromMoved < near && fromStill > MARGIN * seen.stderr()) {
                  blamed.add(shared);
                } else if (fromStill < near && fromMoved > MARGIN * seen.stderr()) {
                  blamed.add(partner);
                }
              });
    }
    return blamed.size() == 1 ? blamed.iterator().next() : null;
  }

  /** A sentence for the user. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%s, %s: a step of %+.4f ± %.4f on %s; %s.",
        series.pair(),
        series.measure(),
        step.size(),
        step.stderr(),
        step.date(),
        moved == null ? "no third satellite tells which moved" : moved + " moved");
  }
}

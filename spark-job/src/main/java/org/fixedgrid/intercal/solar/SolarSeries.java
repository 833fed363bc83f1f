package org.fixedgrid.intercal.solar;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.intercal.trend.Decomposition;
import org.fixedgrid.intercal.trend.Step;
import org.fixedgrid.text.Words;

/**
 * A band's monthly clouds beside its frozen fit: the months that were fitted, and those that came
 * later.
 */
public record SolarSeries(SolarFit fit, List<SolarFit.Month> months) {
  /** Four times the usual scatter of a month's clouds. */
  private static final double DEPARTS = 0.02;

  /** The added clouds may be of any band. */
  public static SolarSeries of(SolarFit fit, List<CloudClass> added) {
    List<CloudClass> own =
        added.stream()
            .filter(
                each ->
                    each.platform().equals(fit.platform()) && each.channel().equals(fit.channel()))
            .toList();
    Map<String, SolarFit.Month> months = new TreeMap<>();
    Stream.concat(SolarFit.months(own, fit.offsets()).stream(), fit.months().stream())
        .forEach(each -> months.put(each.month(), each));
    return new SolarSeries(fit, List.copyOf(months.values()));
  }

  public String name() {
    return fit.platform() + " " + fit.channel();
  }

  /** A month's clouds without their season, as a share of what they read at the start. */
  public double relative(SolarFit.Month month) {
    return Math.exp(
        month.logReflectance() - fit.model().level() - fit.model().season(month.epochDay()));
  }

  public double gain(SolarFit.Month month) {
    return fit.gain(YearMonth.parse(month.month()));
  }

  public boolean wasFitted(SolarFit.Month month) {
    return month.hasEnough() && fit.months().contains(month);
  }

  /** What was found, and then what the user should look into. */
  public List<String> notes() {
    Decomposition model = fit.model();
    List<String> notes = new ArrayList<>();
    notes.add(
        String.format(
            Locale.ROOT,
            "%s drifts by %+.2f ± %.2f%% a year, which is %s.",
            name(),
            percent(model.measured().perYear()),
            100 * model.measured().stderrPerYear(),
            model.driftPerYear() == 0 ? "too uncertain to take out" : "taken out"));
    for (Step step : model.steps()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "%s steps by %+.1f%% near the start of %s, which is taken out from that day. Scans"
                  + " within a month of it may have the wrong side's gain.",
              name(),
              percent(step.size()),
              YearMonth.from(step.date())));
    }
    note(
        notes,
        month -> !month.hasEnough(),
        " has too few deep convective clouds in ",
        ". Those months take their gain from the fit.");
    note(
        notes,
        month -> month.hasEnough() && Math.abs(relative(month) * gain(month) - 1) > DEPARTS,
        " is left more than 2% off by its frozen fit in ",
        ". If that lasts, make a new fit with a new --out.");
    return notes;
  }

  private void note(
      List<String> notes, Predicate<SolarFit.Month> concerned, String before, String after) {
    SortedSet<String> names =
        months.stream()
            .filter(concerned)
            .map(SolarFit.Month::month)
            .collect(Collectors.toCollection(TreeSet::new));
    if (!names.isEmpty()) {
      notes.add(name() + before + Words.months(names) + after);
    }
  }

  private static double percent(double logarithm) {
    return 100 * Math.expm1(logarithm);
  }
}

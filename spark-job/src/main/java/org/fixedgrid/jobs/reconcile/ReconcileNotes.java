package org.fixedgrid.jobs.reconcile;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toCollection;
import static org.fixedgrid.text.Words.count;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.jobs.reconcile.match.BandUse;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.text.Words;

/** Says where the output is not what its reader would take it for. */
final class ReconcileNotes {
  private final Collection<BandUse> bands;
  private final List<BiasHistory> histories;
  private final List<String> notes = new ArrayList<>();

  ReconcileNotes(Collection<BandUse> bands, List<BiasHistory> histories) {
    this.bands = bands;
    this.histories = histories;
  }

  /** Each warning comes with the months in which it was made. */
  List<String> of(
      List<BiasCorrection> corrections,
      SortedMap<Warning, SortedSet<String>> warnings,
      ReconcileSettings settings,
      CorrectionFits fits) {
    missingPairs();
    mixedChannels();
    idleRows(settings.channels());
    bands.stream()
        .filter(
            band -> fits.solar().stream().noneMatch(fit -> fit.platform().equals(band.platform())))
        .flatMap(band -> Calibration.caveat(band.instrument(), band.band()).stream())
        .distinct()
        .forEach(notes::add);
    if (settings.adjustment() != null) {
      leftAlone(corrections, settings.adjustment());
      otherReferences(corrections, settings.adjustment());
      if ((settings.screening() == null || !settings.screening().limitsScattering())
          && corrections.stream()
              .anyMatch(each -> each.measure().kind() == Kind.REFLECTANCE && each.n() > 0)) {
        notes.add(
            "Reflectances were adjusted without --max-scattering-difference, so their gains include"
                + " the difference between forward and backward scattering. Try 5 degrees, with"
                + " scans near noon.");
      }
    }
    warnings(warnings);
    if (!fits.limbRefusals().isEmpty()
        || !fits.spectralRefusals().isEmpty()
        || !fits.solarRefusals().isEmpty()) {
      notes.add(
          "The fits are frozen, so more data in this folder will not supply those that are missing;"
              + " a new --out fits anew.");
    }
    if (settings.corrections().limb() != null) {
      limbReach(settings.corrections().maxZenithDeg(), fits);
    }
    return notes;
  }

  private void limbReach(double maxZenithDeg, CorrectionFits fits) {
    notes.add(
        "Beyond "
            + Math.round(maxZenithDeg)
            + "° from the zenith the limb correction is held at its value there; view_zenith tells"
            + " which pixels those are.");
    List<String> narrow =
        fits.limb().stream()
            .filter(fit -> fit.reach().fallsShortOf(maxZenithDeg))
            .map(LimbFit::channel)
            .distinct()
            .toList();
    if (!narrow.isEmpty()) {
      notes.add(
          "The overlaps gave the limb fit only some latitudes, angles or cloud tops in "
              + String.join(", ", narrow)
              + ". It is not extrapolated; the report gives its ranges.");
    }
  }

  private void warnings(SortedMap<Warning, SortedSet<String>> warnings) {
    warnings.keySet().stream()
        .collect(groupingBy(Warning::text, TreeMap::new, Collectors.toList()))
        .forEach(
            (text, own) -> {
              SortedSet<String> months = new TreeSet<>();
              own.forEach(warning -> months.addAll(warnings.get(warning)));
              String subjects =
                  grouped(own.stream(), Warning::platform, Warning::channel).entrySet().stream()
                      .map(each -> each.getKey() + " " + String.join(", ", each.getValue()))
                      .collect(Collectors.joining("; "));
              notes.add(text + ": " + subjects + " (" + Words.months(months) + ").");
            });
  }

  private void missingPairs() {
    if (bands.stream().map(BandUse::platform).distinct().count() == 1) {
      notes.add("There is only one satellite, so there are no pairs.");
    } else if (bands.stream().allMatch(band -> band.measure().kind() == Kind.CLASS)) {
      notes.add("Classes are merged but not compared, so there are no pairs.");
    } else if (histories.isEmpty()) {
      notes.add(
          "No two satellites see the same pixel in one channel and slot, so there are no pairs."
              + " A longer --slot, or --channels, may bring them together.");
    } else if (histories.stream().allMatch(history -> history.days().isEmpty())) {
      notes.add(
          "The screens removed every shared pixel, so there are no pairs."
              + " Loosen the one that removed most, or give --no-screening.");
    }
  }

  private void mixedChannels() {
    grouped(
            bands.stream(),
            band -> band.measure().channel(),
            band -> band.measure().kind() + " in '" + band.measure().units() + "'")
        .forEach(
            (channel, kinds) -> {
              if (kinds.size() > 1) {
                notes.add(
                    channel
                        + " comes as "
                        + String.join(" and as ", kinds)
                        + ". These are kept apart, each in rows of its own.");
              }
            });
    grouped(bands.stream(), band -> band.platform() + " gives " + band.measure(), BandUse::band)
        .forEach(
            (subject, names) -> {
              if (names.size() > 1) {
                notes.add(
                    subject
                        + " from "
                        + String.join(" and ", names)
                        + " at different times or places, and the biases pool them.");
              }
            });
  }

  private void idleRows(Channels overrides) {
    for (Channels.Entry row : overrides.entries()) {
      Channels alone = new Channels(List.of(row));
      if (bands.stream()
          .allMatch(b -> alone.find(b.platform(), b.instrument(), b.band()).isEmpty())) {
        notes.add(
            "--channels names "
                + row.source()
                + " "
                + row.band()
                + ", which no scan that was used has.");
      }
    }
  }

  private void otherReferences(List<BiasCorrection> corrections, BiasAdjustment adjustment) {
    String first = adjustment.references().get(0);
    grouped(
            corrections.stream().filter(each -> each.fits().equals(BiasCorrection.NO_REFERENCE)),
            each -> each.measure().toString(),
            BiasCorrection::month)
        .forEach(
            (measure, months) ->
                notes.add(
                    "No reference has "
                        + measure
                        + " in "
                        + Words.months(months)
                        + ", so those months are not adjusted. Name a satellite of that time after "
                        + first
                        + " in --adjust-to."));
    grouped(
            corrections.stream().filter(BiasCorrection::standsIn),
            each -> each.platform() + " is the reference for " + each.measure(),
            BiasCorrection::month)
        .forEach(
            (subject, months) ->
                notes.add(
                    subject
                        + " in "
                        + Words.months(months)
                        + ", where "
                        + first
                        + " is absent. Those months keep its calibration, so the record steps by"
                        + " the two satellites' bias."));
  }

  private void leftAlone(List<BiasCorrection> corrections, BiasAdjustment adjustment) {
    grouped(
            corrections.stream()
                .filter(
                    each -> each.leftAlone() && !each.fits().equals(BiasCorrection.NO_REFERENCE)),
            each -> each.platform() + " in " + each.measure(),
            BiasCorrection::month)
        .forEach(
            (subject, months) ->
                notes.add(
                    "Too little overlap to adjust "
                        + subject
                        + " to "
                        + String.join(" or ", adjustment.references())
                        + " in "
                        + Words.months(months)
                        + "; those values are left alone. Each link of a chain needs "
                        + count(adjustment.minCollocations(), "collocation")
                        + " in the month."));
  }

  private static <T> Map<String, SortedSet<String>> grouped(
      Stream<T> items, Function<T, String> key, Function<T, String> value) {
    return items.collect(groupingBy(key, TreeMap::new, mapping(value, toCollection(TreeSet::new))));
  }
}

package org.fixedgrid.jobs.reconcile.report;

import static org.fixedgrid.jobs.reconcile.report.ReconcileReport.number;
import static org.fixedgrid.jobs.reconcile.report.ReconcileReport.whole;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.fixedgrid.draw.picture.Chart;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.spectral.BandRegression;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;

/** The part of the report that shows what the limb and spectral corrections did. */
final class CorrectionSection {
  /** Fewer pixels at one gap in angle would only add noise to a chart. */
  private static final int MIN_PLOTTED = 20;

  private final HtmlReport page;

  CorrectionSection(HtmlReport page) {
    this.page = page;
  }

  /** The effects come pooled. */
  void write(CorrectionFits fits, List<PairEffect> effects) {
    if (!effects.isEmpty()) {
      spreads(effects);
      effects.stream()
          .filter(effect -> effect.zenithGapDeg() != null && effect.before().n() >= MIN_PLOTTED)
          .collect(
              Collectors.groupingBy(
                  effect -> effect.series().measure(), TreeMap::new, Collectors.toList()))
          .forEach(this::againstAngle);
    }
    if (!fits.limb().isEmpty()) {
      page.heading("Limb fits")
          .paragraph(
              "The spread is that between the satellites at all angles, on days that a trial fit"
                  + " did not see. Past the sampled latitudes and zenith a fit is held; scenes"
                  + " colder than those sampled are left alone. The coefficients are in"
                  + " biases/limb.parquet.")
          .table(
              List.of(
                  "Channel",
                  "Guide",
                  "Pixels",
                  "Days",
                  "Months",
                  "South",
                  "North",
                  "Zenith",
                  "Depression",
                  "Spread before",
                  "After"),
              fits.limb().stream().map(CorrectionSection::limbRow).toList());
    }
    if (!fits.spectral().isEmpty()) {
      page.heading("Spectral fits")
          .paragraph(
              "The RMS difference is that from the reference, on days that the fit did not see. The"
                  + " coefficients are in biases/spectral.parquet.")
          .table(
              List.of(
                  "Channel",
                  "Chain",
                  "Bands used",
                  "Days fitted",
                  "Days held out",
                  "RMS before",
                  "RMS after"),
              fits.spectral().stream().map(CorrectionSection::spectralRow).toList());
    }
  }

  private void spreads(List<PairEffect> effects) {
    page.heading("Before and after correction")
        .paragraph(
            "After is with all that the mosaic has. Collocations are seen at equal angles, so they"
                + " say little of the limb; the whole overlap, sampled in a few slots a month,"
                + " does.")
        .table(
            List.of(
                "Channel",
                "Pair",
                "Pixels",
                "Count",
                "Bias before",
                "Bias after",
                "Spread before",
                "Spread after"),
            PairEffect.pooled(
                    effects.stream()
                        .map(
                            each ->
                                each.zenithGapDeg() == null
                                    ? each
                                    : new PairEffect(
                                        each.series(), 0, each.before(), each.after())))
                .stream()
                .map(CorrectionSection::spreadRow)
                .toList());
  }

  private static List<String> spreadRow(PairEffect effect) {
    return List.of(
        effect.series().measure().toString(),
        effect.series().pair(),
        effect.zenithGapDeg() == null ? "collocations" : "whole overlap",
        whole(effect.before().n()),
        number(effect.before().meanDiff()),
        number(effect.after().meanDiff()),
        number(effect.before().stddevDiff()),
        number(effect.after().stddevDiff()));
  }

  private void againstAngle(Measure measure, List<PairEffect> effects) {
    DoubleSummaryStatistics span =
        effects.stream()
            .flatMapToDouble(
                each -> DoubleStream.of(0, each.before().meanDiff(), each.after().meanDiff()))
            .summaryStatistics();
    page.heading("Difference against view angle in " + measure)
        .figure(
            chart(measure, "Before", effects, PairEffect::before, span),
            "Before correction. The satellite with the more oblique view reads colder, so the lines"
                + " fall.")
        .figure(
            chart(measure, "After", effects, PairEffect::after, span),
            "After correction, on the same scale. A line that is level has no limb effect left.");
  }

  private static Picture chart(
      Measure measure,
      String when,
      List<PairEffect> effects,
      Function<PairEffect, Moments> moments,
      DoubleSummaryStatistics span) {
    Chart chart =
        new Chart(
                when + " correction, " + measure.channel(),
                "View zenith of the first less that of the second (degrees)",
                "Mean difference" + measure.unitsInBrackets())
            .spanningY(span.getMin(), span.getMax());
    effects.stream()
        .collect(Collectors.groupingBy(PairEffect::series, TreeMap::new, Collectors.toList()))
        .forEach(
            (series, own) -> {
              double[] gaps =
                  own.stream()
                      .mapToDouble(each -> Objects.requireNonNull(each.zenithGapDeg()))
                      .toArray();
              double[] means = own.stream().map(moments).mapToDouble(Moments::meanDiff).toArray();
              if (own.size() == 1) {
                chart.points(series.pair(), gaps, means);
              } else {
                chart.line(series.pair(), gaps, means);
              }
            });
    return chart.draw();
  }

  private static List<String> limbRow(LimbFit fit) {
    FitSkill skill = fit.skill();
    return List.of(
        fit.channel(),
        fit.describe(),
        whole(skill.n() + skill.heldOutN()),
        whole(skill.days() + skill.heldOutDays()),
        whole(fit.months().size()),
        whole(Math.round(fit.reach().southDeg())),
        whole(Math.round(fit.reach().northDeg())),
        whole(Math.round(fit.reach().maxZenithDeg())),
        whole(Math.round(fit.reach().maxDepressionK())),
        number(skill.beforeK()),
        number(skill.afterK()));
  }

  private static List<String> spectralRow(SpectralFit fit) {
    BandRegression best = fit.regressions().get(0);
    return List.of(
        fit.channel(),
        String.join(" > ", fit.chain()),
        whole(best.terms().size()),
        whole(best.skill().days()),
        whole(best.skill().heldOutDays()),
        number(best.skill().beforeK()),
        number(best.skill().afterK()));
  }
}

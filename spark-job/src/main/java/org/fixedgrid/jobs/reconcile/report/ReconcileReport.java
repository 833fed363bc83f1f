package org.fixedgrid.jobs.reconcile.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.bias.BiasStep;
import org.fixedgrid.intercal.bias.OrthogonalLine;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.intercal.solar.SolarSeries;
import org.fixedgrid.intercal.trend.Trend;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.jobs.reconcile.match.BandUse;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.text.Words;

/** The page, one section a call. Sections with nothing to show are left out. */
public final class ReconcileReport {
  /** Each map takes a pass over a month of the mosaic, and about a megabyte of the page. */
  private static final int MAPPED_CHANNELS = 3;

  private static final int LISTED_CORRECTIONS = 200;

  private final HtmlReport page = new HtmlReport("Reconciled satellites");
  private final Map<String, String> settings;

  public ReconcileReport(Map<String, String> settings, List<YearMonth> months, List<String> notes) {
    this.settings = settings;
    page.paragraph(
        months.isEmpty()
            ? "Every scan has been removed."
            : "One merged record of " + Words.months(new TreeSet<>(months)) + ".");
    notes.forEach(page::warning);
  }

  public ReconcileReport biases(List<BiasHistory> histories) {
    List<List<String>> rows =
        histories.stream().filter(h -> !h.days().isEmpty()).map(ReconcileReport::biasRow).toList();
    if (!rows.isEmpty()) {
      page.heading("Biases")
          .paragraph(
              "A bias includes the difference between the two bands' spectral responses, so it is"
                  + " not an error of calibration alone. All figures are from before any"
                  + " adjustment. The slope allows for equal error in both satellites, and the"
                  + " trend's standard error counts days, not pixels, as the samples.")
          .table(
              List.of(
                  "Channel",
                  "Pair",
                  "Days",
                  "Collocations",
                  "Bias",
                  "Spread",
                  "RMS",
                  "Correlation",
                  "Slope",
                  "Trend a year",
                  "Its error"),
              rows);
    }
    return this;
  }

  private static List<String> biasRow(BiasHistory history) {
    Moments total = history.total();
    Trend trend = history.trend();
    return List.of(
        history.series().measure().toString(),
        history.series().pair(),
        whole(history.days().size()),
        whole(total.n()),
        number(total.meanDiff()),
        number(total.stddevDiff()),
        number(total.rmsDiff()),
        number(total.correlation()),
        number(OrthogonalLine.fit(total).slope()),
        number(trend.perYear()),
        number(trend.stderrPerYear()));
  }

  public ReconcileReport steps(List<BiasStep> steps) {
    if (!steps.isEmpty()) {
      page.heading("Steps")
          .paragraph(
              "Days on which a bias jumped, as it does with a new calibration. The trends are those"
                  + " between the steps. Only a third satellite can tell which of two moved.")
          .table(
              List.of("Channel", "Pair", "Day", "Size", "Its error", "Moved"),
              steps.stream().map(ReconcileReport::stepRow).toList());
    }
    return this;
  }

  private static List<String> stepRow(BiasStep each) {
    return List.of(
        each.series().measure().toString(),
        each.series().pair(),
        each.step().date().toString(),
        number(each.step().size()),
        number(each.step().stderr()),
        Objects.requireNonNullElse(each.moved(), "cannot tell"));
  }

  public ReconcileReport maps(DatasetReader mosaic, Collection<Showcase> showcases)
      throws IOException {
    page.heading("The mosaic");
    if (showcases.size() > MAPPED_CHANNELS) {
      page.paragraph(
          MAPPED_CHANNELS
              + " of its "
              + showcases.size()
              + " channels are shown; quicklook draws any.");
    }
    // The infrared window first: it shows something by day and by night.
    Comparator<Showcase> interest =
        Comparator.<Showcase>comparingInt(each -> -each.platforms().size())
            .thenComparing(each -> !each.measure().channel().matches("temp_1[01]_.*"))
            .thenComparing(Showcase::measure);
    MosaicMaps.draw(
        mosaic, showcases.stream().sorted(interest).limit(MAPPED_CHANNELS).toList(), page);
    return this;
  }

  /** Each sample holds a, b, a, b and so on. */
  public ReconcileReport charts(
      List<BiasHistory> histories, Map<PlatformPair, List<float[]>> samples) {
    histories.stream()
        .filter(history -> !history.days().isEmpty())
        .collect(groupingBy(history -> history.series().measure(), TreeMap::new, toList()))
        .forEach(
            (measure, own) -> {
              page.heading("Differences in " + measure)
                  .figure(
                      BiasCharts.overTime(measure, own),
                      "Bias over time: the mean difference of each day's collocations.");
              for (BiasHistory history : own) {
                page.figure(
                    BiasCharts.density(history, samples.getOrDefault(history.series(), List.of())),
                    "Density of a sample of each month's collocations, with the regression through"
                        + " all "
                        + whole(history.total().n())
                        + ". A tilt is a difference in gain.");
              }
            });
    return this;
  }

  public ReconcileReport screens(List<BiasHistory> histories) {
    if (histories.stream().anyMatch(history -> history.removed().total() > 0)) {
      page.heading("Pixels that each screen removed")
          .paragraph("A pixel counts under the first screen that it fails, from left to right.")
          .table(
              List.of(
                  "Channel",
                  "Pair",
                  "Seen by both",
                  "Time gap",
                  "View zenith",
                  "Cosine ratio",
                  "Daylight",
                  "Scattering angle",
                  "Uniformity",
                  "Kept"),
              histories.stream().map(ReconcileReport::screenRow).toList());
    }
    return this;
  }

  private static List<String> screenRow(BiasHistory history) {
    ScreenedCounts removed = history.removed();
    long kept = history.total().n();
    return List.of(
        history.series().measure().toString(),
        history.series().pair(),
        whole(removed.total() + kept),
        whole(removed.timeGap()),
        whole(removed.viewZenith()),
        whole(removed.cosineRatio()),
        whole(removed.daylight()),
        whole(removed.scattering()),
        whole(removed.uniformity()),
        whole(kept));
  }

  /** The effects come pooled. */
  public ReconcileReport physics(CorrectionFits fits, List<PairEffect> effects) {
    new CorrectionSection(page).write(fits, effects);
    return this;
  }

  public ReconcileReport solar(List<SolarSeries> series) {
    new SolarSection(page).write(series);
    return this;
  }

  /** They come in order of month. */
  public ReconcileReport corrections(List<BiasCorrection> all) {
    if (!all.isEmpty()) {
      int skipped = Math.max(0, all.size() - LISTED_CORRECTIONS);
      page.heading("Corrections")
          .paragraph(
              "The mosaic holds offset + gain × value, after any limb or spectral correction. "
                  + (skipped > 0 ? "These are the latest; all are in " : "These are also in ")
                  + "biases/corrections.parquet.")
          .table(
              List.of("Month", "Channel", "Platform", "Gain", "Offset", "Chain", "Fit"),
              all.stream().skip(skipped).map(ReconcileReport::correctionRow).toList());
    }
    return this;
  }

  private static List<String> correctionRow(BiasCorrection each) {
    return List.of(
        each.month(),
        each.measure().toString(),
        each.platform(),
        each.leftAlone() ? "" : String.format(Locale.ROOT, "%.6f", each.gain()),
        each.leftAlone() ? "" : number(each.offset()),
        each.route(),
        String.join(", ", each.fits()));
  }

  /** Ends with what the record was made from, and returns the file. */
  public byte[] finish(Collection<BandUse> bands) {
    return page.heading("Bands")
        .table(
            List.of("Channel", "Platform", "platform_id", "Instrument", "Band"),
            bands.stream()
                .map(
                    band ->
                        List.of(
                            band.measure().toString(),
                            band.platform(),
                            String.valueOf(Platforms.id(band.platform())),
                            band.instrument(),
                            band.band()))
                .toList())
        .heading("Settings")
        .table(
            List.of("Setting", "Value"),
            settings.entrySet().stream()
                .map(e -> List.of(e.getKey().equals("to") ? "grid" : e.getKey(), e.getValue()))
                .toList())
        .bytes();
  }

  static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String number(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.4f", value) : "";
  }
}

package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.bias.BiasStep;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.solar.CloudClass;
import org.fixedgrid.intercal.solar.SolarSeries;
import org.fixedgrid.jobs.reconcile.compare.CollocationSample;
import org.fixedgrid.jobs.reconcile.correct.CorrectionTables;
import org.fixedgrid.jobs.reconcile.correct.SolarLearning;
import org.fixedgrid.jobs.reconcile.match.BandUse;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.report.BiasTables;
import org.fixedgrid.jobs.reconcile.report.ReconcileReport;
import org.fixedgrid.jobs.reconcile.report.Showcase;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.commit.Transaction;

/** The last commit of a run: what spans all months, from the findings of each. */
final class ReconcileConclusion {

  /** For each density plot, shared among the months. */
  private static final int PLOTTED_COLLOCATIONS = 60_000;

  private final ReconcileRun run;
  private final SortedMap<YearMonth, MonthState> states;
  private final SortedSet<BandUse> bands = new TreeSet<>();
  private final Map<Measure, Showcase> showcases = new TreeMap<>();
  private final Map<PlatformPair, List<float[]>> samples = new HashMap<>();
  private final List<BiasCorrection> corrections = new ArrayList<>();
  private final SortedMap<Warning, SortedSet<String>> warnings = new TreeMap<>();
  private final List<BiasHistory> histories;
  private final List<BiasStep> steps;
  private final List<SolarSeries> solar;
  private List<PairEffect> effects = List.of();

  ReconcileConclusion(ReconcileRun run) throws IOException {
    this.run = run;
    this.states = run.output().states().all();
    states.values().removeIf(state -> state.scans() == 0);
    List<PairDay> days = new ArrayList<>();
    List<CloudClass> clouds = new ArrayList<>();
    Map<PlatformPair, PlatformPair> shared = new HashMap<>();
    for (YearMonth month : states.keySet()) {
      MonthFindings findings = run.output().findings().read(month);
      bands.addAll(findings.bands());
      findings.showcases().forEach(each -> showcases.merge(each.measure(), each, Showcase::better));
      corrections.addAll(findings.corrections());
      clouds.addAll(findings.clouds());
      effects = PairEffect.pooled(Stream.concat(effects.stream(), findings.effects().stream()));
      for (Warning warning : findings.warnings()) {
        warnings.computeIfAbsent(warning, unused -> new TreeSet<>()).add(month.toString());
      }
      for (PairDay day : findings.days()) {
        // Decades of days would otherwise each hold their own copy of the names.
        PlatformPair series = shared.computeIfAbsent(day.series(), first -> first);
        days.add(new PairDay(series, day.epochDay(), day.moments(), day.removed()));
      }
      for (CollocationSample sample : findings.samples()) {
        samples
            .computeIfAbsent(sample.series(), unused -> new ArrayList<>())
            .add(sample.first(PLOTTED_COLLOCATIONS / states.size()));
      }
    }
    this.histories = BiasHistory.of(days);
    this.steps = BiasStep.of(histories);
    this.solar =
        run.corrector().fits().solar().stream().map(fit -> SolarSeries.of(fit, clouds)).toList();
  }

  ReconcileSummary commit(ReconcileTally tally, List<String> runNotes) throws IOException {
    List<String> notes = new ArrayList<>(runNotes);
    notes.addAll(
        new ReconcileNotes(bands, histories)
            .of(corrections, warnings, run.settings(), run.corrector().fits()));
    solar.forEach(series -> notes.addAll(series.notes()));
    if (run.settings().corrections().solarDrift()) {
      SolarLearning.tooCoarse(run.grid()).ifPresent(notes::add);
    }
    String digest =
        Hashes.digest(
            states.entrySet().stream().map(e -> e.getKey() + " " + e.getValue().scansDigest()));
    Transaction transaction = run.lock().begin();
    if (!run.output().isConcluded(digest)) {
      new BiasTables(transaction).stage(histories, steps, corrections);
      CorrectionTables.stage(transaction, run.corrector(), bands, states.keySet());
      CorrectionTables.stageSolar(transaction, solar);
      transaction.put(
          ReconcileFolder.REPORT,
          new ReconcileReport(run.info().settings(), List.copyOf(states.keySet()), notes)
              .biases(histories)
              .steps(steps)
              .maps(run.writer().reader(), showcases.values())
              .charts(histories, samples)
              .screens(histories)
              .physics(run.corrector().fits(), effects)
              .solar(solar)
              .corrections(corrections)
              .finish(bands));
      ReconcileFolder.stageConcluded(transaction, digest);
    }
    // The report has a table of these.
    steps.forEach(step -> notes.add(step.describe()));
    ReconcileSummary summary = summary(tally, notes);
    RunLog.stage(transaction, "reconcile", summary.started(), summary);
    transaction.commit();
    return summary;
  }

  private ReconcileSummary summary(ReconcileTally tally, List<String> notes) {
    Map<String, Integer> ids = new TreeMap<>();
    bands.forEach(band -> ids.put(band.platform(), Platforms.id(band.platform())));
    return new ReconcileSummary(
        tally.started,
        Duration.between(tally.started, Instant.now()).toMillis() / 1e3,
        run.inputs().all().stream()
            .map(input -> input.reader().dataset().root().toString())
            .toList(),
        run.info().recordedSettings(),
        names(tally.written),
        names(tally.unchanged),
        names(tally.kept.months()),
        tally.kept.lines(),
        tally.scansUsed,
        tally.scansPassedOver,
        tally.scansRepeated,
        tally.inputBytes,
        tally.mosaicTiles,
        tally.pairRows,
        tally.outputFiles,
        tally.outputBytes,
        ids,
        histories.stream().map(ReconcileSummary.Pair::of).toList(),
        notes);
  }

  private static List<String> names(Collection<YearMonth> months) {
    return months.stream().map(YearMonth::toString).toList();
  }
}

package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.error.JobException;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.solar.CloudClass;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.jobs.reconcile.compare.Comparison;
import org.fixedgrid.jobs.reconcile.compare.EffectMeter;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.correct.Corrector;
import org.fixedgrid.jobs.reconcile.correct.SolarLearning;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.ScanChoice;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStacks;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.jobs.reconcile.merge.Merging;
import org.fixedgrid.jobs.reconcile.overlap.SampledSlots;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.tasks.Meter;
import org.jspecify.annotations.Nullable;

/** Some months of the mosaic and the pairs, made together for one commit. */
final class MonthBatch {
  private final ReconcileRun run;
  private final ReconcileTally tally;
  private final Meter meter;
  private final Transaction transaction;

  /** The months to write, with their scans. */
  private final SortedMap<YearMonth, List<SourceScan>> todo = new TreeMap<>();

  private final Map<YearMonth, MonthFindings> findings = new HashMap<>();
  private final Map<YearMonth, MonthInput> inputs = new HashMap<>();
  private final Map<YearMonth, List<StagedFile>> pairFiles = new HashMap<>();

  MonthBatch(ReconcileRun run, ReconcileTally tally, Meter meter) {
    this.run = run;
    this.tally = tally;
    this.meter = meter;
    this.transaction = run.writer().transaction();
  }

  /** Has a month made, in the place of what it holds. */
  void add(YearMonth month, ScanChoice choice, MonthInput input) throws IOException {
    if (!choice.chosen().isEmpty() || !run.writer().month(month).files().isEmpty()) {
      tally.written.add(month);
    }
    run.writer().clear(month);
    run.output().pairFiles(month).keySet().forEach(transaction::remove);
    todo.put(month, choice.chosen());
    inputs.put(month, input);
    tally.inputBytes += run.inputs().bytes(month);
    tally.scansUsed += choice.chosen().size();
    tally.scansPassedOver += choice.others().size();
    tally.scansRepeated += choice.repeated();
  }

  void stage() throws IOException {
    List<SourceScan> scans = todo.values().stream().flatMap(List::stream).toList();
    if (!scans.isEmpty()) {
      requireDistinctIds(scans);
      write(scans);
    }
    for (Map.Entry<YearMonth, List<SourceScan>> each : todo.entrySet()) {
      YearMonth month = each.getKey();
      List<StagedFile> pairs = pairFiles.getOrDefault(month, List.of());
      MonthState state =
          new MonthState(
              inputs.get(month),
              digest(each.getValue()),
              each.getValue().size(),
              pairs.size(),
              pairs.stream().mapToLong(StagedFile::bytes).sum());
      run.output().states().put(transaction, month, state);
      run.output()
          .findings()
          .put(transaction, month, findings.getOrDefault(month, MonthFindings.NONE));
    }
  }

  private void write(List<SourceScan> scans) throws IOException {
    long tiles = scans.stream().mapToLong(SourceScan::tiles).sum();
    boolean pairs = scans.stream().map(SourceScan::platform).distinct().count() > 1;
    // A month's adjustment comes from all of its collocations, so they need a pass of their own.
    boolean twice = pairs && run.settings().adjustment() != null;
    meter.expect(tiles);
    double passShare = twice ? 0.5 : 1;
    Corrector corrector = run.settings().corrections().any() ? run.corrector() : null;
    Comparison comparison =
        new Comparison(
            run.settings().screening(),
            corrector == null ? null : effectMeter(corrector),
            transaction.area());
    try (ViewStacks stacks =
        run.inputs()
            .stacks(
                run.grid(),
                run.info(),
                scans,
                measure ->
                    corrector != null && corrector.settings().ofInfrared() && measure.infrared())) {
      double before = meter.counter().sum();
      if (twice) {
        record(
            comparison.run(
                stacks.rdd(ViewStacks.Wanted.SHARED, meter.counter(), passShare),
                scans,
                shared -> shared.forEachRemaining(tile -> {})));
        // That pass did not list the tiles that only one satellite sees.
        meter.counter().add(Math.max(0, before + tiles * passShare - meter.counter().sum()));
      } else if (!pairs) {
        record(Map.of());
      }
      Merging merging = merging(corrector);
      JavaRDD<TileSlot> all = stacks.rdd(ViewStacks.Wanted.ALL, meter.counter(), passShare);
      if (pairs && !twice) {
        record(comparison.run(all, scans, merging));
      } else {
        all.foreachPartition(merging);
      }
      DataFiles mosaic = merging.files(tiles);
      run.writer().add(mosaic);
      tally.mosaicTiles += mosaic.rows();
      tally.outputFiles += mosaic.count();
      tally.outputBytes += mosaic.bytes();
      for (YearMonth month : todo.keySet()) {
        findings.put(
            month,
            findings
                .getOrDefault(month, MonthFindings.NONE)
                .with(merging.warnings(month), addedClouds(month)));
      }
    }
  }

  /**
   * Of the satellites whose frozen solar fits have not seen this month, to show whether those still
   * hold.
   */
  private List<CloudClass> addedClouds(YearMonth month) throws IOException {
    Set<String> platforms =
        run.corrector().fits().solar().stream()
            .filter(
                fit ->
                    fit.months().stream().noneMatch(each -> each.month().equals(month.toString())))
            .map(SolarFit::platform)
            .collect(Collectors.toSet());
    return new SolarLearning(run.engine(), run.inputs(), run.grid(), run.info())
        .measure(
            month,
            todo.getOrDefault(month, List.of()).stream()
                .filter(scan -> platforms.contains(scan.platform()))
                .toList());
  }

  /** With the adjustments that have been recorded. */
  private Merging merging(@Nullable Corrector corrector) {
    Merger merger =
        new Merger(
            run.grid().toString(),
            run.settings().overlap(),
            findings.values().stream().flatMap(each -> each.corrections().stream()).toList());
    return new Merging(
        run.engine().context(), merger, corrector, run.writer().destination(run.info()));
  }

  private void add(StagedFile file) {
    transaction.add(file);
    tally.outputFiles++;
    tally.outputBytes += file.bytes();
  }

  private EffectMeter effectMeter(Corrector corrector) {
    return new EffectMeter(
        corrector,
        Screening.atAnyAngles(
            run.settings().screening(), corrector.settings().maxZenithDeg(), Screening.Sky.ANY),
        todo.values().stream()
            .flatMap(scans -> SampledSlots.of(scans).values().stream())
            .flatMap(List::stream)
            .collect(Collectors.toSet()));
  }

  private void record(Map<YearMonth, Comparison.Result> results) {
    todo.keySet()
        .forEach(month -> record(month, results.getOrDefault(month, Comparison.Result.NONE)));
  }

  private void record(YearMonth month, Comparison.Result result) {
    result.files().forEach(this::add);
    pairFiles.put(month, result.files());
    tally.pairRows += result.rows();
    List<PairDay> days = result.days();
    List<PairEffect> effects = result.effects();
    List<SourceScan> scans = todo.getOrDefault(month, List.of());
    Map<PlatformPair, Moments> collocations = new HashMap<>();
    days.forEach(day -> collocations.merge(day.series(), day.moments(), Moments::plus));
    // Where views are corrected, the month's adjustment is for the bias that they leave.
    effects.stream()
        .filter(each -> each.zenithGapDeg() == null)
        .forEach(each -> collocations.put(each.series(), each.after()));
    List<BiasCorrection> corrections = corrections(month, scans, collocations);
    findings.put(
        month,
        new MonthFindings(
            MonthFindings.bands(scans),
            MonthFindings.showcases(scans),
            days,
            result.samples(),
            corrections,
            scans.stream()
                .flatMap(
                    scan ->
                        run
                            .inputs()
                            .conversion(scan.id().dataset(), run.info())
                            .warning(scan)
                            .stream())
                .distinct()
                .toList(),
            effects.stream().map(effect -> BiasCorrection.onTopOf(effect, corrections)).toList(),
            List.of()));
  }

  private List<BiasCorrection> corrections(
      YearMonth month, List<SourceScan> scans, Map<PlatformPair, Moments> collocations) {
    BiasAdjustment adjustment = run.settings().adjustment();
    List<BiasCorrection> corrections = new ArrayList<>();
    if (adjustment != null) {
      Map<Measure, SortedSet<String>> platforms = new TreeMap<>();
      scans.stream()
          .filter(scan -> scan.measure().kind() != Kind.CLASS)
          .forEach(
              s -> platforms.computeIfAbsent(s.measure(), m -> new TreeSet<>()).add(s.platform()));
      platforms.forEach(
          (measure, own) -> corrections.addAll(adjustment.fit(month, measure, own, collocations)));
    }
    return corrections;
  }

  private static void requireDistinctIds(List<SourceScan> scans) {
    Map<Integer, String> names = new HashMap<>();
    for (SourceScan scan : scans) {
      String first = names.computeIfAbsent(Platforms.id(scan.platform()), id -> scan.platform());
      if (!first.equals(scan.platform())) {
        throw new JobException(
            "Cannot merge " + first + " and " + scan.platform() + ": they get one platform_id");
      }
    }
  }

  static String digest(List<SourceScan> scans) {
    return Hashes.digest(scans.stream().map(SourceScan::fingerprint));
  }
}

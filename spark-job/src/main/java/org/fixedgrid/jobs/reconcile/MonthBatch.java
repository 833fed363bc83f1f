package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.error.JobException;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.jobs.reconcile.compare.Comparison;
import org.fixedgrid.jobs.reconcile.compare.EffectMeter;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.correct.Corrector;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.InputDataset;
import org.fixedgrid.jobs.reconcile.match.ReflectanceConversion;
import org.fixedgrid.jobs.reconcile.match.ScanSurvey;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.SurveyedFile;
import org.fixedgrid.jobs.reconcile.match.ViewStacks;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.jobs.reconcile.merge.Merging;
import org.fixedgrid.jobs.reconcile.merge.PlatformIds;
import org.fixedgrid.jobs.reconcile.overlap.SampledSlots;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.write.DataFiles;
import org.jspecify.annotations.Nullable;

/** Some months whose input files have changed, surveyed together and committed at once. */
final class MonthBatch {
  private final ReconcileRun run;
  private final ReconcileTally tally;
  private final Transaction transaction;

  /** The months to write, with their scans. */
  private final SortedMap<YearMonth, List<SourceScan>> todo = new TreeMap<>();

  private final Map<YearMonth, MonthFindings> findings = new HashMap<>();
  private final Map<YearMonth, Integer> pairFiles = new HashMap<>();
  private final Map<Integer, ReflectanceConversion> conversions = new HashMap<>();

  MonthBatch(ReconcileRun run, ReconcileTally tally) {
    this.run = run;
    this.tally = tally;
    this.transaction = run.lock().begin();
  }

  /**
   * {@code whole} has the state of each month whose output is all there, and {@code mosaic} is the
   * one that the run found. The files are published while the next batch is made.
   */
  void run(List<YearMonth> months, Map<YearMonth, MonthState> whole, Optional<DatasetFolder> mosaic)
      throws IOException {
    List<InputDataset> sources = run.inputs().sources(months, run.info());
    sources.forEach(source -> conversions.put(source.index(), source.conversion()));
    ScanSurvey survey = run.surveys().of(months, run.info());
    for (YearMonth month : months) {
      List<SourceScan> scans = survey.chosen(month);
      MonthState old = whole.get(month);
      if (old != null && old.scansDigest().equals(digest(scans))) {
        ReconcileFolder.stage(transaction, month, state(month, scans, old.pairFiles()));
        if (!scans.isEmpty()) {
          tally.unchanged.add(month);
        }
        continue;
      }
      List<String> oldFiles = run.output().files(mosaic, month);
      oldFiles.forEach(transaction::remove);
      todo.put(month, scans);
      if (!scans.isEmpty() || !oldFiles.isEmpty()) {
        tally.written.add(month);
      }
      tally.inputBytes += run.inputs().bytes(month);
      tally.scansUsed += scans.size();
      tally.scansPassedOver += survey.passedOver(month);
      tally.scansRepeated += survey.repeated(month);
    }
    List<SourceScan> scans = todo.values().stream().flatMap(List::stream).toList();
    if (!scans.isEmpty()) {
      requireDistinctIds(scans);
      write(sources, survey.files(), scans);
    }
    for (Map.Entry<YearMonth, List<SourceScan>> each : todo.entrySet()) {
      YearMonth month = each.getKey();
      ReconcileFolder.stage(
          transaction, month, state(month, each.getValue(), pairFiles.getOrDefault(month, 0)));
      ReconcileFolder.stage(transaction, month, findings.getOrDefault(month, MonthFindings.NONE));
    }
    run.lock().awaitCommit();
    if (run.output().existing().isEmpty()) {
      transaction.put(ReconcileFolder.MOSAIC + "/" + DatasetInfo.FILE, run.info().json());
      if (run.fits() != null) {
        transaction.put(FrozenFits.FILE, run.fits().text().getBytes(StandardCharsets.UTF_8));
      }
    }
    transaction.commitInBackground();
  }

  private void write(List<InputDataset> sources, Set<SurveyedFile> files, List<SourceScan> scans) {
    LongAccumulator visits = run.engine().context().sc().longAccumulator();
    long tiles = scans.stream().mapToLong(SourceScan::tiles).sum();
    boolean pairs = scans.stream().map(SourceScan::platform).distinct().count() > 1;
    // A month's adjustment comes from all of its collocations, so they need a pass of their own.
    boolean twice = pairs && run.settings().adjustment() != null;
    tally.watch(visits, tiles, twice ? 2 : 1);
    Corrector corrector = run.settings().corrections().any() ? run.corrector() : null;
    Comparison comparison =
        new Comparison(
            run.settings().screening(),
            corrector == null ? null : meter(corrector),
            transaction.area());
    try (ViewStacks stacks =
        new ViewStacks(
            run.engine(), run.grid(), sources, files, scans, corrector != null, visits)) {
      if (twice) {
        record(
            comparison.run(
                stacks.rdd(ViewStacks.Wanted.SHARED),
                scans,
                all -> all.forEachRemaining(tile -> {})));
        // That pass did not list the tiles that only one satellite sees.
        visits.setValue(tiles);
      } else if (!pairs) {
        record(Map.of());
      }
      Merging merging = merging(corrector);
      if (pairs && !twice) {
        record(comparison.run(stacks.rdd(), scans, merging));
      } else {
        stacks.rdd().foreachPartition(merging);
      }
      for (DataFiles.File file : merging.files(tiles)) {
        add(file.staged());
        tally.mosaicTiles += file.rows();
      }
      findings.replaceAll((month, own) -> own.with(merging.warnings(month)));
    }
  }

  /** With the adjustments that have been recorded. */
  private Merging merging(@Nullable Corrector corrector) {
    Merger merger =
        new Merger(
            run.grid().toString(),
            run.settings().overlap(),
            findings.values().stream().flatMap(each -> each.corrections().stream()).toList());
    return new Merging(
        run.engine().context(),
        merger,
        corrector,
        transaction.area(),
        ReconcileFolder.MOSAIC + "/",
        run.info());
  }

  private void add(StagedFile file) {
    transaction.add(file);
    tally.outputFiles++;
    tally.outputBytes += file.bytes();
  }

  private EffectMeter meter(Corrector corrector) {
    return new EffectMeter(
        corrector,
        Screening.atAnyAngles(run.settings().screening(), corrector.settings().maxZenithDeg()),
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
    pairFiles.put(month, result.files().size());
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
                        Objects.requireNonNull(conversions.get(scan.id().dataset()))
                            .warning(scan)
                            .stream())
                .distinct()
                .toList(),
            effects.stream().map(effect -> BiasCorrection.onTopOf(effect, corrections)).toList()));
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
      String first = names.computeIfAbsent(PlatformIds.of(scan.platform()), id -> scan.platform());
      if (!first.equals(scan.platform())) {
        throw new JobException(
            "Cannot merge " + first + " and " + scan.platform() + ": they get one platform_id");
      }
    }
  }

  private MonthState state(YearMonth month, List<SourceScan> scans, int pairs) {
    return new MonthState(
        run.inputs().filesDigest(month),
        digest(scans),
        run.inputs().bytes(month) > 0,
        scans.size(),
        pairs);
  }

  private static String digest(List<SourceScan> scans) {
    return Hashes.digest(scans.stream().map(SourceScan::fingerprint));
  }
}

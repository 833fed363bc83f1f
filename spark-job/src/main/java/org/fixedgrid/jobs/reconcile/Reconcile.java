package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.reconcile.correct.FitLearning;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.input.CommonGrid;
import org.fixedgrid.jobs.reconcile.input.InputSettings;
import org.fixedgrid.jobs.reconcile.input.InputSurveys;
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.jspecify.annotations.Nullable;

/** One run: brings each month of the output up to date, then the biases and the report. */
public final class Reconcile {
  /** Small months share a commit, as each costs a few Spark jobs. These bound a crash's cost. */
  private static final long BATCH_BYTES_PER_CORE = 1L << 30;

  private static final int BATCH_MONTHS = 13;

  private final Engine engine;
  private final List<String> datasets;
  private final String out;
  private final ReconcileSettings asked;
  private final @Nullable FrozenFits earlier;

  /** The paths are as the user typed them. {@code earlier} holds the fits of --corrections. */
  public Reconcile(
      Engine engine,
      List<String> datasets,
      String out,
      ReconcileSettings settings,
      @Nullable FrozenFits earlier) {
    this.earlier = earlier;
    this.engine = engine;
    this.datasets = List.copyOf(datasets);
    this.out = out;
    this.asked = settings;
  }

  public ReconcileSummary run(PrintWriter progress) throws IOException {
    ReconcileTally tally = new ReconcileTally();
    Storage storage = engine.storage();
    Path root = storage.qualify(out);
    ReconcileFolder output = new ReconcileFolder(storage, root);
    ReconcileInputs inputs = new ReconcileInputs(engine, datasets);
    Grid grid = CommonGrid.of(engine, inputs);
    InputSettings inherited = InputSettings.of(engine, inputs);
    // A folder that is not ours is refused before the lock can leave a trace in it.
    Optional<DatasetInfo> existing =
        OutputFolder.isMidCommit(storage, root) ? Optional.empty() : output.existing();
    ReconcileSettings settings = withKnownReference(inputs, existing);
    try (OutputFolder lock = OutputFolder.lock(storage, root)) {
      Map<String, String> found = new TreeMap<>(inherited.settings());
      InputSurveys surveys =
          new InputSurveys(engine, inputs, settings.slots(), settings.channels());
      FrozenFits fits = fits(output, settings, inputs, surveys, grid, found, progress);
      if (fits != null) {
        found.put(FrozenFits.SETTING, fits.digest());
      }
      DatasetInfo info = output.describe(settings, grid, found);
      Grid named = Grid.parse(info.settings().getOrDefault(CommonGrid.SETTING, grid.toString()));
      ReconcileRun run =
          new ReconcileRun(engine, settings, inputs, surveys, named, info, fits, lock, output);
      Map<YearMonth, MonthState> whole = new HashMap<>();
      List<YearMonth> stale = staleMonths(run, whole, tally);
      Optional<DatasetFolder> mosaic = output.mosaic();
      tally.plan(stale.stream().mapToLong(inputs::bytes).sum());
      try (Progress unused = new Progress(progress, "tile", tally::tilesDone, tally::fraction)) {
        for (List<YearMonth> months : batches(stale, inputs)) {
          tally.startBatch(months.stream().mapToLong(inputs::bytes).sum());
          new MonthBatch(run, tally).run(months, whole, mosaic);
        }
      }
      lock.awaitCommit();
      return new ReconcileConclusion(run).commit(tally, inherited.notes());
    }
  }

  /** Those of --corrections, or of the mosaic that is there; only a new mosaic learns its own. */
  private @Nullable FrozenFits fits(
      ReconcileFolder output,
      ReconcileSettings settings,
      ReconcileInputs inputs,
      InputSurveys surveys,
      Grid grid,
      Map<String, String> found,
      PrintWriter progress)
      throws IOException {
    // Other settings are refused before any time is spent, and by their own names.
    DatasetInfo info = output.describe(settings, grid, found);
    if (earlier != null) {
      earlier.requireSuits(info.settings());
      return earlier;
    }
    if (!settings.corrections().needsFits()) {
      return null;
    }
    if (output.existing().isPresent()) {
      return FrozenFits.ofMosaic(engine.storage(), engine.storage().qualify(out), info);
    }
    progress.println("Fitting the corrections to a sample of the record.");
    progress.flush();
    return new FitLearning(engine, inputs, info, surveys).learn(grid, settings.screening());
  }

  /** Spells the platform of --adjust-to as the data does, or refuses one that is not there. */
  private ReconcileSettings withKnownReference(
      ReconcileInputs inputs, Optional<DatasetInfo> existing) {
    BiasAdjustment adjustment = asked.adjustment();
    if (adjustment == null) {
      return asked;
    }
    String typed = adjustment.reference().strip();
    NavigableSet<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    existing.map(info -> info.settings().get(BiasAdjustment.SETTING)).ifPresent(known::add);
    Optional.ofNullable(earlier).map(frozen -> frozen.fits().reference()).ifPresent(known::add);
    for (ReconcileInputs.Input input : inputs.all()) {
      if (!known.contains(typed)) {
        known.addAll(input.distinct(engine, "platform", typed));
      }
    }
    if (!known.contains(typed)) {
      throw new UsageException("--adjust-to: " + Suggestions.unknown("platform", typed, known));
    }
    return asked.with(
        new BiasAdjustment(known.tailSet(typed, true).first(), adjustment.minCollocations()));
  }

  /** Those that may need writing. Fills {@code whole} with the months whose output is intact. */
  private static List<YearMonth> staleMonths(
      ReconcileRun run, Map<YearMonth, MonthState> whole, ReconcileTally tally) throws IOException {
    Map<YearMonth, MonthState> states = run.output().states();
    SortedSet<YearMonth> own = run.inputs().months();
    SortedSet<YearMonth> months = new TreeSet<>(own);
    own.forEach(month -> months.add(month.plusMonths(1)));
    months.addAll(states.keySet());
    List<YearMonth> stale = new ArrayList<>();
    for (YearMonth month : months) {
      MonthState state = states.get(month);
      if (state == null) {
        stale.add(month);
      } else if (!own.contains(month)
          && (state.ownFiles() || !own.contains(month.minusMonths(1)))) {
        // Inputs are deleted to save space, and their results must outlive them.
        if (state.scans() > 0) {
          tally.kept.add(month);
        }
      } else if (!run.output().isWhole(month, state)) {
        stale.add(month);
      } else if (!state.filesDigest().equals(run.inputs().filesDigest(month))) {
        whole.put(month, state);
        stale.add(month);
      } else if (state.scans() > 0) {
        tally.unchanged.add(month);
      }
    }
    return stale;
  }

  private List<List<YearMonth>> batches(List<YearMonth> months, ReconcileInputs inputs) {
    long limit = BATCH_BYTES_PER_CORE * engine.context().defaultParallelism();
    List<List<YearMonth>> batches = new ArrayList<>();
    List<YearMonth> batch = new ArrayList<>();
    long bytes = 0;
    for (YearMonth month : months) {
      long more = inputs.bytes(month);
      if (batches.isEmpty() || batch.size() == BATCH_MONTHS || (more > 0 && bytes + more > limit)) {
        batch = new ArrayList<>();
        batches.add(batch);
        bytes = 0;
      }
      batch.add(month);
      bytes += more;
    }
    return batches;
  }
}

package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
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
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.Provenance;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/** One run: brings each month of the output up to date, then the biases and the report. */
public final class Reconcile {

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
    ReconcileInputs inputs = new ReconcileInputs(engine, datasets, asked.slots(), asked.channels());

    Grid grid = CommonGrid.of(engine, inputs);
    InputSettings inherited = InputSettings.of(inputs);
    // A folder that is not ours is refused before the lock can leave a trace in it.
    Optional<DatasetInfo> existing =
        OutputFolder.isMidCommit(storage, root) ? Optional.empty() : output.existing();
    DatasetFolder.requireOutside(storage, out, datasets);
    ReconcileSettings settings = withKnownReference(inputs, existing);
    try (OutputFolder lock = OutputFolder.lock(storage, root)) {
      Map<String, String> found = new TreeMap<>(inherited.settings());

      FrozenFits fits = fits(output, settings, inputs, grid, found, progress);
      if (fits != null) {
        found.put(FrozenFits.SETTING, fits.digest());
      }
      DatasetInfo info = output.describe(settings, grid, found);
      Grid named = Grid.parse(info.settings().getOrDefault(CommonGrid.SETTING, grid.toString()));
      DatasetWriter writer =
          new DatasetWriter(engine, lock, ReconcileFolder.MOSAIC + "/", info, progress);
      ReconcileRun run =
          new ReconcileRun(engine, settings, inputs, named, info, fits, lock, writer, output);
      new MosaicUpdate(run, tally).run(progress);
      ReconcileSummary summary = new ReconcileConclusion(run).commit(tally, inherited.notes());
      for (DatasetReader input : inputs.readers()) {
        Provenance.of(storage, input.dataset()).addTo(lock, ReconcileFolder.MOSAIC + "/");
      }
      return summary;
    }
  }

  /** Those of --corrections, or of the mosaic that is there; only a new mosaic learns its own. */
  private @Nullable FrozenFits fits(
      ReconcileFolder output,
      ReconcileSettings settings,
      ReconcileInputs inputs,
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
    return new FitLearning(engine, inputs, info).learn(grid, settings.screening());
  }

  /** Spells the platforms of --adjust-to as the data does, or refuses one that is not there. */
  private ReconcileSettings withKnownReference(
      ReconcileInputs inputs, Optional<DatasetInfo> existing) throws IOException {
    BiasAdjustment adjustment = asked.adjustment();
    if (adjustment == null) {
      return asked;
    }
    List<String> typed = adjustment.references();
    NavigableSet<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    existing
        .map(info -> info.settings().get(BiasAdjustment.SETTING))
        .ifPresent(names -> known.addAll(List.of(names.split(",", -1))));
    Optional.ofNullable(earlier).map(frozen -> frozen.fits().reference()).ifPresent(known::add);
    for (ReconcileInputs.Input input : inputs.all()) {
      if (!known.containsAll(typed)) {
        known.addAll(input.distinct(SeriesKey::platform));
      }
    }
    // A record that grows from its start does not have its later satellites yet.
    boolean hasAny = typed.stream().anyMatch(known::contains);
    List<String> spelt = new ArrayList<>();
    for (String name : typed) {
      if (!known.contains(name) && !(hasAny && Platforms.isListed(name))) {
        throw new UsageException("--adjust-to: " + Suggestions.unknown("platform", name, known));
      }
      spelt.add(known.contains(name) ? known.tailSet(name, true).first() : name);
    }
    return asked.with(new BiasAdjustment(spelt, adjustment.minCollocations()));
  }
}

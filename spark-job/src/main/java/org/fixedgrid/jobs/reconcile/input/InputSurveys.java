package org.fixedgrid.jobs.reconcile.input;

import java.time.YearMonth;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.fixedgrid.jobs.reconcile.match.ScanSurvey;
import org.fixedgrid.jobs.reconcile.match.Slots;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/** Surveys a run's inputs, and keeps the last survey: the months that are fitted come up again. */
public final class InputSurveys {
  private final Engine engine;
  private final ReconcileInputs inputs;
  private final Slots slots;
  private final Channels channels;
  private final Set<YearMonth> surveyed = new HashSet<>();
  private @Nullable ScanSurvey last;

  public InputSurveys(Engine engine, ReconcileInputs inputs, Slots slots, Channels channels) {
    this.engine = engine;
    this.inputs = inputs;
    this.slots = slots;
    this.channels = channels;
  }

  /** Of these months, and perhaps of others. */
  public ScanSurvey of(Collection<YearMonth> months, DatasetInfo mosaic) {
    if (last == null || !surveyed.containsAll(months)) {
      last = null;
      surveyed.clear();
      surveyed.addAll(months);
      // A month without files may still get a slot from the month before, and costs nothing more.
      months.stream()
          .map(month -> month.plusMonths(1))
          .filter(next -> inputs.bytes(next) == 0)
          .forEach(surveyed::add);
      last =
          new ScanSurvey(
              engine.context(), inputs.sources(months, mosaic), surveyed, slots, channels);
    }
    return last;
  }
}

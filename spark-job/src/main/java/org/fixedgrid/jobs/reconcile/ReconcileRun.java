package org.fixedgrid.jobs.reconcile;

import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.jobs.reconcile.correct.Corrector;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/**
 * What is settled once a run holds the lock.
 *
 * @param grid under the name that the mosaic has for it
 * @param fits null if the corrections, if any, need none
 */
record ReconcileRun(
    Engine engine,
    ReconcileSettings settings,
    ReconcileInputs inputs,
    Grid grid,
    DatasetInfo info,
    @Nullable FrozenFits fits,
    OutputFolder lock,
    DatasetWriter writer,
    ReconcileFolder output) {

  Corrector corrector() {
    return new Corrector(settings.corrections(), fits == null ? CorrectionFits.NONE : fits.fits());
  }
}

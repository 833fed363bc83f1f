package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.Absences;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.tasks.Engine;

/**
 * Tells the files that may hold a scan which was lost or allowed back, and must be opened again.
 */
final class DueFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final NavigableSet<Instant> minutes = new TreeSet<>();

  /** Those whose names give another time. */
  private final Set<String> misnamed = new HashSet<>();

  DueFiles(Engine engine, Path root) throws IOException {
    Absences absences = new Absences(engine.storage(), root);
    Ledger ledger = new Ledger(engine.storage(), root);
    for (YearMonth month : absences.months(Absence.State.LOST, Absence.State.READMITTED)) {
      Map<ScanId, Absence> absent = absences.of(month);
      for (SceneEntry scene : ledger.scenes(engine.workers(), month)) {
        Absence absence = absent.get(scene.scanId());
        if (absence != null && absence.state() != Absence.State.REMOVED) {
          minutes.add(absence.scan().time().truncatedTo(ChronoUnit.MINUTES));
          scene.paths().stream().filter(path -> !mayHoldOne(path)).forEach(misnamed::add);
        }
      }
    }
  }

  boolean mayHoldOne(String path) {
    return !minutes.isEmpty()
        && (misnamed.contains(path)
            || Formats.hint(new InputFile(path, 0, 0).name())
                .map(
                    hint ->
                        !minutes
                            .subSet(
                                hint.slot().minus(Selection.NAME_SLACK),
                                true,
                                hint.slot().plus(Selection.NAME_SLACK),
                                true)
                            .isEmpty())
                .orElse(true));
  }
}

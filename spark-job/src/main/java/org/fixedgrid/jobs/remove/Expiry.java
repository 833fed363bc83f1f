package org.fixedgrid.jobs.remove;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.Absences;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.write.DatasetPlace;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;

/**
 * Deletes the oldest months of a dataset, one in each commit. Results keep what they made of them.
 */
public final class Expiry {
  private final Engine engine;
  private final String path;
  private final YearMonth until;

  /** What a run deleted, or would delete. */
  public record Summary(SortedSet<String> months, long files, long bytes) {}

  /** {@code until} is the first month to keep. */
  public Expiry(Engine engine, String path, YearMonth until) {
    if (until.isAfter(YearMonth.now(ZoneOffset.UTC).plusMonths(1))) {
      throw new UsageException(
          "--until " + until + " lies in the future, so it is taken for a mistake");
    }
    this.engine = engine;
    this.path = path;
    this.until = until;
  }

  public Summary plan() throws IOException {
    return summary(due(ScanDataset.find(engine.storage(), path, "expire").open(engine.storage())));
  }

  public Summary run(PrintWriter progress) throws IOException {
    Instant started = Instant.now();
    Storage storage = engine.storage();
    DatasetPlace place = ScanDataset.find(storage, path, "expire");
    try (OutputFolder lock = place.lock(storage)) {
      DatasetFolder dataset = place.open(storage);
      List<DatasetMonth> due = due(dataset);
      Summary summary = summary(due);
      if (!due.isEmpty()) {
        DatasetWriter writer = new DatasetWriter(engine, lock, "", dataset.info(), progress);
        for (DatasetMonth month : due) {
          Absences absences = writer.absences();
          absences.stage(
              writer.transaction(),
              month.month(),
              absences.of(month.month()).values().stream()
                  .filter(each -> each.state() != Absence.State.REMOVED)
                  .map(Absence::scan)
                  .toList(),
              List.of());
          writer.expire(month);
          if (month.equals(due.get(due.size() - 1))) {
            RunLog.stage(writer.transaction(), "expire", started, summary);
          }
          writer.commit();
        }
        writer.dropEmptyFolders(due.stream().map(DatasetMonth::month).toList());
      }
      return summary;
    }
  }

  // The ledger knows the months that were deleted by hand before the dataset had manifests.
  private List<DatasetMonth> due(DatasetFolder dataset) throws IOException {
    Ledger ledger = new Ledger(engine.storage(), dataset.root());
    SortedSet<YearMonth> months = new TreeSet<>(dataset.months());
    for (YearMonth month : ledger.months().headSet(until)) {
      if (!months.contains(month)
          && !dataset.hasExpired(month)
          && !ledger.scenes(engine.workers(), month).isEmpty()) {
        months.add(month);
      }
    }
    dataset.list(months.headSet(until));
    List<DatasetMonth> due = new ArrayList<>();
    for (YearMonth month : months.headSet(until)) {
      DatasetMonth found = dataset.unchecked(month);
      if (!found.hasExpired() || found.hasFolders()) {
        due.add(found);
      }
    }
    return due;
  }

  private static Summary summary(List<DatasetMonth> months) {
    List<DataFile> files = months.stream().flatMap(month -> month.files().stream()).toList();
    return new Summary(
        new TreeSet<>(months.stream().map(month -> month.month().toString()).toList()),
        files.size(),
        DataFile.totalBytes(files));
  }
}

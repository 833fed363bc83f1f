package org.fixedgrid.jobs.check;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.InFlight;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.Absences;
import org.fixedgrid.store.dataset.Checked;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.dataset.Faults;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.write.DatasetPlace;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Checks a dataset of any kind, month by month, and repairs each in a commit of its own. */
public final class DatasetCheck implements Checked {
  /** A climatology or an anomaly keeps its monthly means there. */
  private static final String INNER = "_monthly";

  private final Engine engine;
  private final Storage storage;
  private final DatasetPlace place;

  /** The summary of a harmonise run. */
  private record Run(@Nullable String fixedgridVersion, long scenesBlank) {}

  private record Summary(
      long faults, long unmended, List<Faults.Fault> first, List<String> notes) {}

  public DatasetCheck(Engine engine, String path) throws IOException {
    this.engine = engine;
    storage = engine.storage();
    place = DatasetPlace.of(storage, path);
  }

  @Override
  public DatasetKind kind() throws IOException {
    return place.open(storage).info().kind();
  }

  DatasetReader reader() throws IOException {
    return new DatasetReader(engine, place.open(storage));
  }

  @Override
  public Faults check(Predicate<YearMonth> deep, Remedy remedy, PrintWriter progress)
      throws IOException {
    Faults faults = new Faults();
    Path root = storage.qualify(place.path());
    if (remedy == Remedy.NONE) {
      if (hasList(root, faults)) {
        checkMonths(place.open(storage), deep, null, faults, progress);
      }
    } else if (OutputFolder.isMidCommit(storage, place.lockedRoot()) || hasList(root, faults)) {
      repair(deep, remedy, faults, progress);
    }
    if (!faults.isListLost()) {
      addNotes(place.open(storage), faults);
    }
    if (DatasetInfo.read(storage, new Path(root, INNER)).isPresent()) {
      faults.add(INNER, new DatasetCheck(engine, root + "/" + INNER).check(deep, remedy, progress));
    }
    return faults;
  }

  private boolean hasList(Path root, Faults faults) throws IOException {
    if (DatasetInfo.read(storage, root).isPresent()
        && DatasetInfo.version(storage, root).hasManifests()
        && !OutputFolder.isMidCommit(storage, place.lockedRoot())) {
      try {
        ManifestList unused = ManifestList.read(storage, root);
      } catch (JobException e) {
        faults.addLostList(ManifestList.FILE, ManifestList.ADVICE);
        return false;
      }
    }
    return true;
  }

  private void repair(Predicate<YearMonth> deep, Remedy remedy, Faults faults, PrintWriter progress)
      throws IOException {
    Instant started = Instant.now();
    try (OutputFolder lock = place.lock(storage)) {
      DatasetFolder dataset = place.open(storage);
      DatasetWriter writer = DatasetWriter.forRepair(engine, lock, place.prefix(), dataset.info());
      checkMonths(dataset, deep, writer, faults, progress);
      lock.awaitCommit();
      boolean gaveUp = remedy == Remedy.ACCEPT_LOSS && acceptLoss(writer, faults);
      if (gaveUp || faults.unmended() < faults.count()) {
        RunLog.stage(
            writer.transaction(),
            "check",
            started,
            new Summary(faults.count(), faults.unmended(), faults.named(), faults.notes()));
        writer.commit();
      }
    }
  }

  private SortedSet<YearMonth> months(DatasetFolder dataset, Ledger ledger) throws IOException {
    SortedSet<YearMonth> months = ledger.months();
    months.addAll(dataset.months());
    months.removeIf(dataset::hasExpired);
    dataset.list(months);
    return months;
  }

  private void checkMonths(
      DatasetFolder dataset,
      Predicate<YearMonth> deep,
      @Nullable DatasetWriter writer,
      Faults faults,
      PrintWriter progress)
      throws IOException {
    Ledger ledger = new Ledger(storage, dataset.root());
    Absences absences = new Absences(storage, dataset.root());
    SortedSet<YearMonth> months = months(dataset, ledger);
    boolean areOldGapsBlank = areOldGapsBlank(dataset, ledger, absences);
    AtomicInteger done = new AtomicInteger();
    try (Progress unused =
        new Progress(progress, "month", done::get, () -> (double) done.get() / months.size())) {
      for (YearMonth month : months) {
        MonthCheck check =
            new MonthCheck(engine, dataset, month, absences.of(month), deep.test(month));
        check.addLost(
            check.unexplained(ledger.scenes(engine.workers(), month)).stream()
                .filter(scene -> scene.blank() != null || !areOldGapsBlank)
                .toList());
        faults.looked(check.found().files().size(), DataFile.totalBytes(check.found().files()));
        check.faults.forEach(
            (at, cause) ->
                faults.add(new Faults.Fault(at, cause, writer != null && check.canMend(at))));
        if (writer != null && check.faults.keySet().stream().anyMatch(check::canMend)) {
          check.stageRepair(writer, dataset.info().kind());
          writer.commit();
        }
        done.incrementAndGet();
      }
    }
  }

  /**
   * Release 1.1.0 counted the scenes that gave no row, but its ledger does not say which they are.
   */
  private boolean areOldGapsBlank(DatasetFolder dataset, Ledger ledger, Absences absences)
      throws IOException {
    AtomicLong blank = new AtomicLong();
    InFlight.forEach(
        ledger.isEmpty() ? List.of() : storage.list(new Path(dataset.root(), RunLog.FOLDER)),
        file -> {
          try {
            Run run = Json.read(storage.readText(file.getPath()), Run.class);
            blank.addAndGet(run.fixedgridVersion == null ? run.scenesBlank : 0);
          } catch (JsonProcessingException e) {
            // A summary that cannot be read explains nothing.
          }
        });
    long left = blank.get();
    for (YearMonth month : left == 0 ? Set.<YearMonth>of() : months(dataset, ledger)) {
      left -=
          new MonthCheck(engine, dataset, month, absences.of(month), false)
              .unexplained(ledger.scenes(engine.workers(), month)).stream()
                  .filter(scene -> scene.blank() == null)
                  .count();
    }
    return blank.get() > 0 && left >= 0;
  }

  private boolean acceptLoss(DatasetWriter writer, Faults faults) throws IOException {
    DatasetReader dataset = writer.reader();
    SortedSet<YearMonth> months = waiting(dataset.dataset()).navigableKeySet();
    for (YearMonth month : months) {
      Set<ScanId> withRows = dataset.storedManifest(month).digests().keySet();
      List<Absence> lost = writer.absences().of(month, Absence.State.LOST);
      writer.changeAbsences(
          month,
          lost.stream().map(Absence::scan).toList(),
          lost.stream()
              .filter(each -> !withRows.contains(each.scan()))
              .map(
                  each ->
                      Absence.now(
                          each.scan(),
                          Absence.State.REMOVED,
                          each.digest(),
                          "It was lost: " + each.reason()))
              .toList());
      writer.recordLost(month, 0);
    }
    if (!months.isEmpty()) {
      faults.note(
          "Gave up the lost scans of "
              + Words.months(months)
              + ". At their next run, results follow what is left.");
    }
    return !months.isEmpty();
  }

  /** How many lost scans each month has, if it has any. */
  private static NavigableMap<YearMonth, Integer> waiting(DatasetFolder dataset)
      throws IOException {
    NavigableMap<YearMonth, Integer> lost = new TreeMap<>();
    for (YearMonth month : dataset.months()) {
      lost.put(
          month, DatasetMonth.withoutFiles(month, dataset.manifests().orElse(null)).lostScans());
    }
    lost.values().removeIf(scans -> scans == 0);
    return lost;
  }

  private static void addNotes(DatasetFolder dataset, Faults faults) throws IOException {
    NavigableMap<YearMonth, Integer> lost = waiting(dataset);
    if (!lost.isEmpty()) {
      faults.note(
          "Run "
              + dataset.info().kind()
              + " to restore "
              + Words.count(lost.values().stream().mapToLong(each -> each).sum(), "lost scan")
              + " of "
              + Words.months(lost.navigableKeySet())
              + ". Until then nothing is made from those months; check --accept-loss gives the"
              + " scans up.");
    }
    if (dataset.manifests().isEmpty()) {
      faults.note(
          "An earlier release wrote this dataset without manifests, so a file that is missing shows"
              + " only if a whole scan went with it.");
    }
  }

  @Override
  public Instant keptFrom() throws IOException {
    return place
        .open(storage)
        .manifests()
        .map(ManifestList::expiredBefore)
        .map(month -> TimeSpan.of(YearMonth.parse(month)).from())
        .orElse(Instant.MIN);
  }

  @Override
  public void forEachScan(BiConsumer<ScanId, @Nullable String> action) throws IOException {
    DatasetFolder dataset = place.open(storage);
    Absences absences = new Absences(storage, dataset.root());
    for (YearMonth month : dataset.months()) {
      if (!dataset.hasExpired(month)) {
        new MonthCheck(engine, dataset, month, absences.of(month), false).forEachScan(action);
      }
    }
  }
}

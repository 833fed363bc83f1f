package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.FateTable;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.Provenance;
import org.fixedgrid.store.dataset.Rejections;
import org.fixedgrid.store.dataset.ScreenedTable;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.write.DatasetWriter;
import org.jspecify.annotations.Nullable;

/** The dataset that a run holds, and the bookkeeping that goes into each of its commits. */
final class HarmoniseOutput {

  private final OutputFolder folder;
  private final DatasetWriter writer;
  private final GsicsLedger gsics;
  private final @Nullable ShiftLedger shifts;
  private final @Nullable ScreenedTable screened;
  private final Ledger ledger;
  private final List<String> pagesWithRejections = new ArrayList<>();

  /** Of the months that have been looked at since the last commit. */
  private final Map<YearMonth, Map<ScanId, Long>> digests = new HashMap<>();

  HarmoniseOutput(
      OutputFolder folder,
      DatasetWriter writer,
      GsicsLedger gsics,
      @Nullable ShiftLedger shifts,
      @Nullable ScreenedTable screened) {
    this.screened = screened;
    this.folder = folder;
    this.writer = writer;
    this.gsics = gsics;
    this.shifts = shifts;
    this.ledger = new Ledger(folder.storage(), folder.root());
  }

  Ledger ledger() {
    return ledger;
  }

  /** The run's regridding, made ready for the scenes of the next commit. */
  Regridding regridding(Regridding asked, List<Scene> scenes) throws IOException {
    return shifts == null ? asked : shifts.regridding(scenes);
  }

  /** With what the dataset knows of a scene's removal or loss. */
  HeldScene withAbsence(HeldScene held) throws IOException {
    for (ScanId scan : held.scans()) {
      Absence absence = writer.absences().of(scan.month()).get(scan);
      if (absence != null && !writer.hasExpired(scan.month())) {
        return held.with(
            absence,
            absence.state() != Absence.State.REMOVED && digests(scan.month()).containsKey(scan));
      }
    }
    return held;
  }

  boolean hasExpired(Scene scene, HeldScene held) {
    return writer.hasExpired(TileLabel.monthOf(scene.time()))
        || held.scans().stream().anyMatch(scan -> writer.hasExpired(scan.month()));
  }

  /** Of the rows that a scene has or, if it was removed, had. */
  long digest(HeldScene held) throws IOException {
    Absence absence = held.absence();
    if (absence != null) {
      return absence.digest();
    }
    long digest = 0;
    for (ScanId scan : held.scans()) {
      digest ^= digests(scan.month()).getOrDefault(scan, 0L);
    }
    return digest;
  }

  private Map<ScanId, Long> digests(YearMonth month) throws IOException {
    Map<ScanId, Long> known = digests.get(month);
    if (known == null) {
      known = writer.manifest(month).digests();
      digests.put(month, known);
    }
    return known;
  }

  DatasetWriter writer() {
    return writer;
  }

  /** The transaction that the next commit ends. */
  Transaction transaction() {
    return writer.transaction();
  }

  /** Starts this run's table of fates with the files that it will not open. */
  void start(Plan plan) throws IOException {
    FateTable.clear(folder.storage(), folder.root(), transaction());
    long unopened = plan.listedFiles() - plan.plannedFiles();
    if (unopened > 0) {
      FateTable.stage(transaction(), plan.unopened(), unopened);
    }
  }

  void add(Collection<FileFate> fates) throws IOException {
    if (!fates.isEmpty()) {
      String page = FateTable.stage(transaction(), fates);
      if (fates.stream().anyMatch(file -> file.fate() == Fate.REJECTED)) {
        pagesWithRejections.add(page);
      }
    }
  }

  /** Commits if the ledger gains by it. The files are published while the run goes on. */
  void commit(List<SceneFate> written, List<Ledger.FileEntry> finished) throws IOException {
    if (!written.isEmpty() || !finished.isEmpty()) {
      Transaction transaction = transaction();
      ledger.stage(
          transaction,
          written.parallelStream()
              .map(each -> each.held().with(each.scene(), each.blank()))
              .toList(),
          finished);
      gsics.stage(transaction, written.stream().map(SceneFate::scene).toList());
      if (shifts != null) {
        shifts.stage(transaction, written);
      }
      if (screened != null && !written.isEmpty()) {
        recordScreening(screened, written);
      }
      endAbsences(written);
      // The meanings come first, so that no run leaves rows without them.
      written.stream()
          .map(SceneFate::scene)
          .filter(scene -> !scene.band().meanings().isEmpty())
          .map(
              scene ->
                  Provenance.ofClass(
                      scene.scan().platform(), scene.band().name(), scene.band().meanings()))
          .reduce(Provenance.NONE, Provenance::plus)
          .addTo(folder, "");
      writer.commit();
      digests.clear();
    }
  }

  private void recordScreening(ScreenedTable table, List<SceneFate> compared) throws IOException {
    Set<ScanId> remade = new HashSet<>();
    List<ScreenedTable.Entry> added = new ArrayList<>();
    for (SceneFate each : compared) {
      if (each.fate() == Fate.WRITTEN) {
        // What was taken from files that are no longer at hand still stands.
        if (each.scene().coverage().covers(each.held().coverage())) {
          remade.addAll(each.held().scans());
        }
        ScanId scan = each.held().with(each.scene(), each.blank()).scanId();
        each.quality()
            .screened()
            .masked()
            .forEach(
                (test, pixels) ->
                    added.add(new ScreenedTable.Entry(scan, test.toString(), pixels)));
      }
    }
    table.stage(transaction(), remade, added, TileLabel.monthOf(compared.get(0).scene().time()));
  }

  // A scene that has come back only in part is still due.
  private void endAbsences(List<SceneFate> written) throws IOException {
    Map<YearMonth, List<ScanId>> back =
        written.stream()
            .filter(each -> each.held().absence() != null)
            .filter(
                each ->
                    !each.held().isDue()
                        || !each.held().charted()
                        || each.held().isWithin(each.scene()))
            .flatMap(each -> each.held().scans().stream())
            .collect(Collectors.groupingBy(ScanId::month));
    for (Map.Entry<YearMonth, List<ScanId>> month : back.entrySet()) {
      writer.changeAbsences(month.getKey(), month.getValue(), List.of());
    }
  }

  // A rejected file is never in the ledger, so a run that dies before this loses no rejection.
  void conclude(Plan plan, HarmoniseSummary summary) throws IOException {
    if (!pagesWithRejections.isEmpty()) {
      writer.commit();
    }
    folder.awaitCommit();
    // An archive that was cut short may have been fetched again.
    JavaRDD<String> tried =
        plan.planned()
            .flatMap(
                file -> Stream.concat(Stream.of(file.path()), file.archives().stream()).iterator());
    Transaction last = transaction();
    Rejections.update(folder.storage(), folder.root(), last, tried, pagesWithRejections);
    RunLog.stage(last, "harmonise", summary.started(), summary);
    writer.commit();
    folder.awaitCommit();
  }
}

package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.FateTable;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.Rejections;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/** The dataset that a run holds, and the bookkeeping that goes into each of its commits. */
final class HarmoniseOutput {
  private static final String RUNS = "_runs";
  private static final DateTimeFormatter RUN_TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final OutputFolder folder;
  private final DatasetWriter writer;
  private final GsicsLedger gsics;
  private final @Nullable ShiftLedger shifts;
  private final Ledger ledger;
  private final List<String> pagesWithRejections = new ArrayList<>();

  HarmoniseOutput(
      OutputFolder folder, DatasetWriter writer, GsicsLedger gsics, @Nullable ShiftLedger shifts) {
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
          written.parallelStream().map(each -> each.held().with(each.scene())).toList(),
          finished);
      gsics.stage(transaction, written.stream().map(SceneFate::scene).toList());
      if (shifts != null) {
        shifts.stage(transaction, written);
      }
      writer.commit();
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
    String name = RUN_TIME.format(summary.started()) + "-" + last.id() + ".json";
    last.put(RUNS + "/" + name, Json.bytes(summary));
    writer.commit();
    folder.awaitCommit();
  }
}

package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.ContentDigest;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.place.Terrain;
import org.fixedgrid.read.plan.FinishedFile;
import org.fixedgrid.read.plan.HeaderBatches;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.source.VerifiedOffsets;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.Rejections;
import org.fixedgrid.store.dataset.ScreenedTable;
import org.fixedgrid.store.dataset.ShiftTable;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.store.write.EmptyOutput;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.tasks.Partitions;

/** One run of the main job. */
public final class Harmonise {
  private final Engine engine;
  private final Storage storage;
  private final Path root;
  private HarmoniseRequest request;

  public Harmonise(Engine engine, HarmoniseRequest request) throws IOException {
    this.engine = engine;
    this.request = request;
    this.storage = engine.storage();
    this.root = storage.qualify(request.out());
  }

  /** Lists and sorts the inputs, less those already done. It writes nothing. */
  public Plan plan() throws IOException {
    if (request.inputs().size() == 1 && !storage.qualify(request.inputs().get(0)).equals(root)) {
      DatasetInfo.refuseAsScenes(
          storage, request.inputs(), "harmonise reads scenes; export turns a dataset into scenes");
    }
    if (!OutputFolder.isMidCommit(storage, root)) {
      checkOutput();
    }
    String bands = request.selection().bandsKey();
    boolean replaces = request.replace();
    DueFiles due = new DueFiles(engine, root);
    Partitions<String> finished =
        new Ledger(storage, root)
            .files(engine.workers())
            .map(
                files ->
                    files
                        .filter(
                            file -> file.bands().equals(bands) && (file.compared() || !replaces))
                        .filter(file -> !due.mayHoldOne(file.path()))
                        .map(
                            file ->
                                new FinishedFile(
                                        file.bytes(),
                                        file.modifiedMillis(),
                                        file.recordedMillis() > 0,
                                        file.recordedMillis())
                                    .line(file.path())))
            .orElse(null);
    return new Plan(
        engine.workers(),
        storage,
        new Plan.Request(
            request.inputs(),
            request.selectionWithHeights(),
            hint -> true,
            request.reading(),
            request.batchSize(),
            root,
            finished));
  }

  public HarmoniseSummary run(PrintWriter progress) throws IOException {
    HarmoniseTally tally = new HarmoniseTally();
    SceneShifts navigation = request.regridding().placing().navigation();
    VerifiedOffsets offsets =
        navigation == null ? null : new VerifiedOffsets(engine.context(), storage, navigation);
    if (OutputFolder.isMidCommit(storage, root)) {
      // The plan skips what the ledger has, and a rollback would take that out again.
      OutputFolder.lock(storage, root).close();
    }
    if (EmptyOutput.givesWayTo(storage, root, request.info())) {
      try (OutputFolder folder = OutputFolder.lock(storage, root)) {
        EmptyOutput.restart(
            folder,
            request.info(),
            Ledger.FOLDER,
            GsicsLedger.FOLDER,
            ShiftTable.FOLDER,
            ScreenedTable.FOLDER);
      }
    }
    try (Plan plan = plan()) {
      if (plan.listedFiles() == 0) {
        throw new JobException("There are no files in " + String.join(", ", request.inputs()));
      }
      HeaderBatches batches = plan.headers();
      tally.planned();
      try (OutputFolder folder = OutputFolder.lock(storage, root)) {
        if (folder.rolledBack()) {
          throw new JobException(
              "Another run failed in " + root + " while this one listed its files; run it again");
        }
        checkOutput();
        GsicsLedger gsics = GsicsLedger.read(storage, root, request);
        request = gsics.request();
        ShiftLedger shifts =
            offsets == null ? null : new ShiftLedger(folder, offsets, request.regridding());
        HarmoniseOutput output =
            new HarmoniseOutput(
                folder,
                new DatasetWriter(engine, folder, "", request.info(), progress),
                gsics,
                shifts,
                request.reading().screen() ? new ScreenedTable(folder) : null);
        output.start(plan);
        Terrain terrain = request.regridding().placing().terrain();
        if (terrain != null) {
          output.transaction().put(ContentDigest.NOTE, terrain.note(storage));
        }

        HeightSupply heights = new HeightSupply(plan, request);
        WaitingSegments waiting = new WaitingSegments(heights);
        try (Meter meter = new Meter(engine.context(), progress, "scene", plan.plannedBytes())) {
          SceneWriter writer = new SceneWriter(engine, request, output, tally, meter);
          for (Iterator<Headers> each = batches.iterator(); each.hasNext(); ) {
            Headers headers = each.next();
            meter.startBatch(headers.files().stream().mapToLong(InputFile::bytes).sum());
            heights.take(headers);
            new HarmoniseBatch(
                    engine, request, output, heights, waiting.exchange(headers, !each.hasNext()))
                .run(plan, writer, tally);
          }
        }
        folder.awaitCommit();
        HarmoniseSummary summary =
            tally.summary(plan, batches.absentBands(), shifts == null ? null : shifts.summary());
        output.conclude(plan, summary);
        return summary;
      }
    }
  }

  private void checkOutput() throws IOException {
    Optional<DatasetInfo> existing = DatasetInfo.read(storage, root);
    boolean hasData = false;
    boolean hasOurNames = false;
    for (FileStatus entry : storage.list(root)) {
      String name = entry.getPath().getName();
      hasData |= name.startsWith("month=");
      hasOurNames |= name.equals(Ledger.FOLDER) || name.equals(Rejections.FOLDER);
    }
    if (existing.isEmpty()) {
      if (hasData || hasOurNames) {
        throw new JobException(
            root + " holds data but no " + DatasetInfo.FILE + "; choose another --out");
      }
      return;
    }
    boolean hasLedger = !new Ledger(storage, root).isEmpty();
    if (hasLedger || hasData) {
      request = request.continuing(existing.get());
    }
    if (hasLedger || hasData || existing.get().kind() != DatasetKind.SCANS) {
      request.info().requireSameAs(existing.get(), root);
    }
    if (hasData && !hasLedger) {
      throw new JobException(
          root + " has lost its " + Ledger.FOLDER + ", so adding to it would repeat rows");
    }
  }
}

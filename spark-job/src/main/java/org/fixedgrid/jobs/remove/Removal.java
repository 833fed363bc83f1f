package org.fixedgrid.jobs.remove;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.Absences;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.StoredRows;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.store.write.DatasetPlace;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Takes wrong scans out of a dataset, a month in each commit, or allows them back. */
public final class Removal {
  private final Engine engine;
  private final Request request;

  /** What the user asked of remove. The dataset is as it was typed. */
  public record Request(
      String dataset, ScanFilter filter, String reason, boolean undo, boolean dryRun) {}

  /** The chosen scans of one series. */
  public record Chosen(long scans, Instant first, Instant last) {
    Chosen plus(Chosen other) {
      return new Chosen(
          scans + other.scans,
          first.isBefore(other.first) ? first : other.first,
          last.isAfter(other.last) ? last : other.last);
    }
  }

  /**
   * What a run did, or would do.
   *
   * @param series by their titles
   * @param scansDoneBefore those that match, and were already as the run would leave them
   * @param notes sentences on what could not be done
   */
  public record Summary(
      boolean undo,
      String reason,
      SortedMap<String, Chosen> series,
      long scansDoneBefore,
      List<String> notes) {
    public long scans() {
      return series.values().stream().mapToLong(Chosen::scans).sum();
    }
  }

  public Removal(Engine engine, Request request) {
    this.engine = engine;
    this.request = request;
  }

  public Summary run(PrintWriter progress) throws IOException {
    Storage storage = engine.storage();
    Instant started = Instant.now();
    DatasetPlace place = ScanDataset.find(storage, request.dataset, "remove");
    if (request.dryRun) {
      return choose(new DatasetReader(engine, place.open(storage)), new TreeSet<>());
    }
    try (OutputFolder lock = place.lock(storage)) {
      DatasetFolder dataset = place.open(storage);
      SortedSet<YearMonth> months = new TreeSet<>();
      // Every month is looked at first, so that a mistake stops the run before it deletes anything.
      Summary summary = choose(new DatasetReader(engine, dataset), months);
      if (!months.isEmpty()) {
        DatasetWriter writer = new DatasetWriter(engine, lock, "", dataset.info(), progress);
        AtomicInteger done = new AtomicInteger();
        try (Progress unused =
            new Progress(progress, "month", done::get, () -> (double) done.get() / months.size())) {
          for (YearMonth month : months) {
            stage(writer, month);
            if (done.incrementAndGet() == months.size()) {
              RunLog.stage(writer.transaction(), "remove", started, summary);
            }
            writer.commit();
          }
        }
        writer.dropEmptyFolders(months);
      }
      return summary;
    }
  }

  /** Adds the months that have something to do to {@code due}. */
  private Summary choose(DatasetReader dataset, SortedSet<YearMonth> due) throws IOException {
    Absences absences = new Absences(engine.storage(), dataset.dataset().root());
    SortedMap<String, Chosen> series = new TreeMap<>();
    SortedSet<YearMonth> expired = new TreeSet<>();
    long doneBefore = 0;
    for (YearMonth month :
        dataset.months().stream().filter(request.filter::mayChooseFrom).toList()) {
      if (dataset.dataset().hasExpired(month)) {
        expired.add(month);
        continue;
      }
      if (dataset.month(month).isAbsent()) {
        throw new JobException(
            "Cannot change "
                + month
                + " in "
                + request.dataset
                + ": the month is absent. Mount or restore it, or run check --repair");
      }
      Map<ScanId, Absence> absent = absences.of(month);
      for (ScanId scan : matches(dataset.storedManifest(month), absent)) {
        if (isDue(absent.get(scan))) {
          series.merge(scan.title(), new Chosen(1, scan.time(), scan.time()), Chosen::plus);
          due.add(month);
        } else if (absent.containsKey(scan)) {
          doneBefore++;
        }
      }
    }
    List<String> notes = new ArrayList<>(request.filter.misses());
    if (!expired.isEmpty()) {
      notes.add(
          "The scans of "
              + Words.months(expired)
              + " have expired, and results keep what was made from them.");
    }
    return new Summary(request.undo, request.reason, series, doneBefore, notes);
  }

  private Set<ScanId> matches(Manifest manifest, Map<ScanId, Absence> absent) {
    Map<ScanId, ScanFilter.Candidate> all = new HashMap<>();
    for (ScanId scan : absent.keySet()) {
      all.put(
          scan,
          new ScanFilter.Candidate(
              scan,
              Channels.BUILT_IN
                  .find(scan.platform(), scan.instrument(), scan.band())
                  .orElse(scan.band())));
    }
    manifest
        .scans()
        .forEach(
            scan ->
                all.put(
                    scan.scanId(),
                    new ScanFilter.Candidate(scan.scanId(), scan.series().channel())));
    return request.filter.choose(all.values());
  }

  private boolean isDue(@Nullable Absence absence) {
    return request.undo == (absence != null && absence.state() == Absence.State.REMOVED);
  }

  private void stage(DatasetWriter writer, YearMonth month) throws IOException {
    DatasetReader dataset = writer.reader();
    Manifest manifest = dataset.storedManifest(month);
    Map<ScanId, Absence> absent = writer.absences().of(month);
    Set<ScanId> scans =
        matches(manifest, absent).stream()
            .filter(scan -> isDue(absent.get(scan)))
            .collect(Collectors.toSet());
    Map<ScanId, Long> digests = manifest.digests();
    // What is left of a scan that was partly lost would not tell its file again.
    absent.forEach((scan, absence) -> digests.put(scan, absence.digest()));
    Absence.State state = request.undo ? Absence.State.READMITTED : Absence.State.REMOVED;
    StoredRows rows = new StoredRows(dataset, scans);
    if (!rows.files().isEmpty()) {
      writer.remove(rows.files());
      SortedTiles.of(rows.besides(scans), TileExtent.of(manifest.scans()), dataset.info())
          .stage(writer, Set.of());
    }
    writer.changeAbsences(
        month,
        List.of(),
        scans.stream()
            .map(scan -> Absence.now(scan, state, digests.getOrDefault(scan, 0L), request.reason))
            .toList());
  }
}

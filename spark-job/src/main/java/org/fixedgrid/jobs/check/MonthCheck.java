package org.fixedgrid.jobs.check;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** One month of a dataset, compared with its manifest and with the ledger. */
final class MonthCheck {
  private final Engine engine;
  private final DatasetRows rows;
  private final DatasetMonth found;
  private final Map<ScanId, Absence> absent;
  private final String folder;

  /** The causes, by their places. */
  final SortedMap<String, String> faults = new TreeMap<>();

  /** With the digests that they had, or 0. */
  private final Map<ScanId, Long> lost = new HashMap<>();

  private final Optional<Manifest> listed;
  private Manifest sound;

  /** Whether rows are gone, and nothing tells of which scans. */
  private boolean isLossUnknown;

  MonthCheck(
      Engine engine,
      DatasetFolder dataset,
      YearMonth month,
      Map<ScanId, Absence> absent,
      boolean deep)
      throws IOException {
    this.engine = engine;
    this.absent = absent;
    rows = DatasetRows.of(engine.storage(), dataset);
    found = dataset.unchecked(month);
    folder = "month=" + month;
    listed = readManifest();
    faults.putAll(
        found.isAbsent()
            ? Map.of(folder, "is absent: deleted, or not mounted")
            : found.faults(listed));
    sound = listed.isPresent() && faults.isEmpty() && !deep ? listed.get() : survey(deep);
    ManifestList.Month recorded = found.recorded();
    if (listed.isPresent()) {
      Map<ScanId, Long> left = sound.digests();
      lost.putAll(listed.get().digests());
      lost.entrySet().removeIf(scan -> scan.getValue().equals(left.get(scan.getKey())));
      if (faults.isEmpty() && !sound.digest().equals(listed.get().digest())) {
        faults.put(folder, "holds other rows than its manifest lists");
      }
      adoptRestoredFiles(deep);
    } else {
      isLossUnknown =
          recorded == null ? !faults.isEmpty() : !sound.digest().equals(recorded.digest());
    }
  }

  private Optional<Manifest> readManifest() throws IOException {
    ManifestList.Month recorded = found.recorded();
    if (recorded == null) {
      return Optional.empty();
    }
    try {
      Optional<Manifest> manifest =
          Manifest.read(engine.storage(), new Path(rows.root(), recorded.manifest()));
      if (manifest.isEmpty()) {
        faults.put(recorded.manifest(), "is missing");
      }
      return manifest;
    } catch (JobException e) {
      faults.put(recorded.manifest(), "is damaged");
      return Optional.empty();
    }
  }

  private Manifest survey(boolean deep) {
    FileSurvey survey =
        FileSurvey.of(
            engine,
            rows,
            found.files().stream().filter(file -> !faults.containsKey(file.place())).toList(),
            deep);
    faults.putAll(survey.damaged);
    return survey.sound.build(found.month());
  }

  // Files that a repair forgot may since have been restored, or their disk mounted again.
  private void adoptRestoredFiles(boolean deep) {
    List<DataFile> unlisted =
        found.files().stream()
            .filter(file -> DatasetMonth.UNLISTED.equals(faults.get(file.place())))
            .toList();
    if (unlisted.isEmpty() || found.lostScans() == 0) {
      return;
    }
    FileSurvey survey = FileSurvey.of(engine, rows, unlisted, deep);
    Manifest joined = new ManifestBuilder().add(sound).add(survey.sound).build(found.month());
    Map<ScanId, Long> digests = joined.digests();
    if (survey.damaged.isEmpty()
        && survey.sound.build(found.month()).digests().keySet().stream()
            .allMatch(scan -> isWholeAgain(scan, digests))) {
      sound = joined;
      unlisted.forEach(
          file -> faults.put(file.place(), "was lost and is back, but is not yet in the manifest"));
    }
  }

  private boolean isWholeAgain(ScanId scan, Map<ScanId, Long> digests) {
    Absence absence = absent.get(scan);
    return absence != null
        && absence.state() == Absence.State.LOST
        && Objects.equals(digests.get(scan), absence.digest());
  }

  /** Those of the ledger's scenes that have no row, although nothing says why. */
  List<SceneEntry> unexplained(List<SceneEntry> scenes) {
    Set<ScanId> known = new HashSet<>(sound.digests().keySet());
    known.addAll(lost.keySet());
    known.addAll(absent.keySet());
    // Release 1.0.0 gave some scenes other names than their rows have now.
    Set<List<Object>> times =
        known.stream().map(MonthCheck::platformAndTime).collect(Collectors.toSet());
    Set<String> rewritten =
        scenes.stream()
            .filter(scene -> !scene.fromFirstRelease())
            .flatMap(scene -> scene.paths().stream())
            .collect(Collectors.toSet());
    return scenes.stream()
        .filter(scene -> !Boolean.TRUE.equals(scene.blank()) && !known.contains(scene.scanId()))
        .filter(
            scene ->
                !scene.fromFirstRelease()
                    || (Collections.disjoint(scene.paths(), rewritten)
                        && (rewritten.isEmpty()
                            || !times.contains(platformAndTime(scene.scanId())))))
        .toList();
  }

  private static List<Object> platformAndTime(ScanId scan) {
    return List.of(scan.platform(), scan.time());
  }

  /** Takes the ledger's scenes that lack rows for lost. */
  void addLost(List<SceneEntry> withoutRows) {
    withoutRows.forEach(scene -> lost.put(scene.scanId(), 0L));
    if (!withoutRows.isEmpty()) {
      faults.merge(
          folder,
          "has no rows of "
              + Words.count(withoutRows.size(), "scan")
              + " that harmonise wrote, such as "
              + withoutRows.get(0).scanId(),
          (first, second) -> first);
    }
  }

  /** Whether a repair ends a fault. It never deletes a file that fixedgrid did not write. */
  boolean canMend(String place) {
    return !DatasetMonth.UNLISTED.equals(faults.get(place));
  }

  void stageRepair(DatasetWriter writer, DatasetKind kind) throws IOException {
    YearMonth month = found.month();
    Set<DataFile> kept = Set.copyOf(sound.dataFiles());
    writer.keepOnly(
        month,
        listed.orElse(Manifest.EMPTY),
        sound,
        found.files().stream()
            .filter(file -> !kept.contains(file) && canMend(file.place()))
            .toList());
    Map<ScanId, Long> digests = sound.digests();
    if (isLossUnknown) {
      digests.keySet().forEach(scan -> lost.putIfAbsent(scan, 0L));
    }
    if (kind != DatasetKind.SCANS) {
      writer.recordLost(month, Math.max(found.lostScans() + lost.size(), isLossUnknown ? 1 : 0));
      return;
    }
    String reason = faults.firstKey() + " " + faults.get(faults.firstKey());
    writer.changeAbsences(
        month,
        absent.keySet().stream().filter(scan -> isWholeAgain(scan, digests)).toList(),
        lost.entrySet().stream()
            .filter(scan -> !absent.containsKey(scan.getKey()))
            .map(scan -> Absence.now(scan.getKey(), Absence.State.LOST, scan.getValue(), reason))
            .toList());
  }

  DatasetMonth found() {
    return found;
  }

  /** Tells of each scan, as in {@link Checked#forEachScan}. */
  void forEachScan(BiConsumer<ScanId, @Nullable String> action) {
    Map<ScanId, @Nullable String> all = new HashMap<>();
    sound.digests().keySet().forEach(scan -> all.put(scan, null));
    lost.keySet().forEach(scan -> all.put(scan, "lost"));
    absent.forEach(
        (scan, absence) -> all.put(scan, absence.state().name().toLowerCase(Locale.ROOT)));
    all.forEach(action);
  }
}

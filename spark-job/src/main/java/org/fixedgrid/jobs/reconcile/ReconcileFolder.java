package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.reconcile.compare.Comparison;
import org.fixedgrid.jobs.reconcile.correct.CorrectionTables;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.input.CommonGrid;
import org.fixedgrid.jobs.reconcile.report.BiasTables;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.text.Json;

/** What lies where in the folder that reconcile writes. */
final class ReconcileFolder {
  static final String MOSAIC = "mosaic";
  private static final String PAIRS = Comparison.FOLDER;
  static final String REPORT = "report.html";
  private static final String MONTHS = "_months";

  /** Holds the digest of the months that the biases and the report were made from. */
  private static final String CONCLUDED = MONTHS + "/concluded";

  private final Storage storage;
  private final Path root;

  ReconcileFolder(Storage storage, Path root) {
    this.storage = storage;
    this.root = root;
  }

  /** Empty if reconcile has written nothing here; then nothing may be in its way. */
  Optional<DatasetInfo> existing() throws IOException {
    if (DatasetInfo.read(storage, root).isPresent()) {
      throw new JobException(root + " is a dataset; choose another --out");
    }
    Optional<DatasetInfo> info = DatasetInfo.read(storage, new Path(root, MOSAIC));
    if (info.isEmpty()) {
      for (String name :
          List.of(MOSAIC, PAIRS, BiasTables.FOLDER, REPORT, MONTHS, FrozenFits.FILE)) {
        if (!storage.list(new Path(root, name)).isEmpty()) {
          throw new JobException(
              root + " holds a " + name + " that reconcile did not write; choose another --out");
        }
      }
    }
    return info;
  }

  /** The description to write under: the one that is there, if these settings agree with it. */
  DatasetInfo describe(ReconcileSettings settings, Grid grid, Map<String, String> found)
      throws IOException {
    Optional<DatasetInfo> existing = existing();
    String name =
        existing.map(info -> info.settings().get(CommonGrid.SETTING)).orElse(grid.toString());
    Map<String, String> recorded = new TreeMap<>(found);
    // A mosaic of release 1.0.0 keeps to its reflectances, lest it mix two kinds.
    if (existing.map(DatasetInfo::hasSunDistance).orElse(true)) {
      recorded.put(Calibration.SUN_DISTANCE, "included");
    }
    existing
        .map(info -> info.settings().get(FrozenFits.SETTING))
        .ifPresent(digest -> recorded.putIfAbsent(FrozenFits.SETTING, digest));
    DatasetInfo ours = settings.info(name, recorded);
    if (existing.isPresent()) {
      ours.requireSameAs(existing.get(), root);
    }
    if (!Grid.parse(name).equals(grid)) {
      throw new JobException(
          root + " is on " + name + ", and these datasets on " + grid + "; choose another --out");
    }
    return ours;
  }

  MonthPages<MonthState> states() {
    return new MonthPages<>(storage, root, MONTHS, MonthState.class);
  }

  MonthPages<MonthFindings> findings() {
    return new MonthPages<>(storage, root, MONTHS, "-findings.json", MonthFindings.class);
  }

  /** The size of each file that reconcile wrote in a month of the pairs, by its place. */
  Map<String, Long> pairFiles(YearMonth month) throws IOException {
    Map<String, Long> files = new TreeMap<>();
    for (FileStatus file : storage.list(new Path(root, Comparison.folder(month)))) {
      if (file.getPath().getName().matches(Comparison.FILE_PATTERN)) {
        files.put(Comparison.folder(month) + "/" + file.getPath().getName(), file.getLen());
      }
    }
    return files;
  }

  /** False if any of the month's pairs or findings was lost. */
  boolean hasPairsAndFindings(YearMonth month, MonthState state) throws IOException {
    Collection<Long> sizes = pairFiles(month).values();
    return sizes.size() == state.pairFiles()
        && !sizes.contains(0L)
        && (state.pairBytes() == 0
            || sizes.stream().mapToLong(each -> each).sum() == state.pairBytes())
        && has(findings().place(month));
  }

  /** Whether the biases and the report are there, and were made from months with this digest. */
  boolean isConcluded(String digest) throws IOException {
    for (String place :
        Stream.of(BiasTables.PLACES, CorrectionTables.PLACES).flatMap(List::stream).toList()) {
      if (!has(place)) {
        return false;
      }
    }
    return has(REPORT)
        && has(CONCLUDED)
        && storage.readText(new Path(root, CONCLUDED)).equals(Json.text(digest));
  }

  static void stageConcluded(Transaction transaction, String digest) throws IOException {
    transaction.put(CONCLUDED, Json.bytes(digest));
  }

  private boolean has(String place) throws IOException {
    return storage.exists(new Path(root, place));
  }
}

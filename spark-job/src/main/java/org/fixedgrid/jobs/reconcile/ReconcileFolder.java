package org.fixedgrid.jobs.reconcile;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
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
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.text.Json;

/** What lies where in the folder that reconcile writes. */
final class ReconcileFolder {
  static final String MOSAIC = "mosaic";
  private static final String PAIRS = Comparison.FOLDER;
  static final String REPORT = "report.html";
  private static final String MONTHS = "_months";
  private static final String STATE_NAME = "\\d{4}-(0[1-9]|1[0-2])\\.json";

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

  Optional<DatasetFolder> mosaic() throws IOException {
    return DatasetFolder.find(storage, new Path(root, MOSAIC));
  }

  /**
   * The places of a month's files in the mosaic and the pairs; those that reconcile wrote. The
   * mosaic is passed in because it cannot be opened while other months are being published.
   */
  List<String> files(Optional<DatasetFolder> mosaic, YearMonth month) throws IOException {
    List<String> places = new ArrayList<>();
    if (mosaic.isPresent()) {
      mosaic.get().files(month).forEach(file -> places.add(MOSAIC + "/" + file.place()));
    }
    for (FileStatus file : storage.list(new Path(root, Comparison.folder(month)))) {
      if (file.getPath().getName().matches(Comparison.FILE_PATTERN)) {
        places.add(Comparison.folder(month) + "/" + file.getPath().getName());
      }
    }
    return places;
  }

  SortedMap<YearMonth, MonthState> states() throws IOException {
    SortedMap<YearMonth, MonthState> states = new TreeMap<>();
    for (FileStatus file : storage.list(new Path(root, MONTHS))) {
      String name = file.getPath().getName();
      if (name.matches(STATE_NAME)) {
        YearMonth month = YearMonth.parse(name.replace(".json", ""));
        states.put(month, read(statePlace(month), MonthState.class));
      }
    }
    return states;
  }

  /** False if the month was deleted from the mosaic, the pairs or the bookkeeping. */
  boolean isWhole(YearMonth month, MonthState state) throws IOException {
    List<String> files = files(mosaic(), month);
    return files.stream().filter(place -> place.startsWith(PAIRS)).count() == state.pairFiles()
        && (state.scans() == 0 || files.size() > state.pairFiles())
        && has(findingsPlace(month));
  }

  MonthFindings findings(YearMonth month) throws IOException {
    return read(findingsPlace(month), MonthFindings.class);
  }

  static void stage(Transaction transaction, YearMonth month, MonthState state) throws IOException {
    transaction.put(statePlace(month), Json.bytes(state));
  }

  static void stage(Transaction transaction, YearMonth month, MonthFindings findings)
      throws IOException {
    transaction.put(findingsPlace(month), Json.bytes(findings));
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

  private <T> T read(String place, Class<T> type) throws IOException {
    Path file = new Path(root, place);
    try {
      return Json.read(storage.readText(file), type);
    } catch (JsonProcessingException e) {
      throw new JobException(file + " is damaged; delete it, and its month will be made again", e);
    }
  }

  private static String statePlace(YearMonth month) {
    return MONTHS + "/" + month + ".json";
  }

  private static String findingsPlace(YearMonth month) {
    return MONTHS + "/" + month + "-findings.json";
  }
}

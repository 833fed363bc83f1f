package org.fixedgrid.jobs.aggregate;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.MonthRecord;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.text.Json;

/**
 * What lies where in the folder that aggregate writes. All but the data have names that start with
 * "_", which readers of Parquet pass over.
 */
final class AggregateFolder {
  static final String SERIES = "_series/series.parquet";
  static final String REPORT = "_report/report.html";

  /** The dataset of monthly means that a climatology or an anomaly is made from. */
  static final String MONTHLY = "_monthly";

  // Folders with a page of JSON for each month.
  static final String SURVEYS = "_months/input";
  static final String RECORDS = MonthRecord.FOLDER;
  static final String AREAS = "_months/areas";

  /** Holds the path of the input. */
  static final String INPUT = "_months/input.json";

  /** Holds the digest of the months that the series and the report were made from. */
  static final String CONCLUDED = "_months/concluded.json";

  private static final String PAGE_NAME = "\\d{4}-(0[1-9]|1[0-2])\\.json";

  private final Storage storage;
  private final Path root;

  AggregateFolder(Storage storage, Path root) {
    this.storage = storage;
    this.root = root;
  }

  /** Empty if no dataset is here; then nothing may be in its way. */
  Optional<DatasetInfo> existing() throws IOException {
    Optional<DatasetInfo> info = DatasetInfo.read(storage, root);
    if (info.isEmpty()) {
      for (FileStatus entry : storage.list(root)) {
        String name = entry.getPath().getName();
        if (name.matches("month=.*|_series|_report|_months")) {
          throw new JobException(
              root + " holds a " + name + " that aggregate did not write; choose another --out");
        }
      }
    }
    return info;
  }

  /** Refuses to mix means made in different ways. The years of a default base may grow. */
  void requireSameAs(DatasetInfo ours) throws IOException {
    Optional<DatasetInfo> existing = existing();
    if (existing.isPresent()) {
      withoutYears(ours).requireSameAs(withoutYears(existing.get()), root);
    }
  }

  private static DatasetInfo withoutYears(DatasetInfo info) {
    SortedMap<String, String> settings = new TreeMap<>(info.settings());
    settings.remove(AggregatePeriods.YEARS);
    return new DatasetInfo(
        info.kind(), info.layout(), info.partitioning(), info.layers(), settings);
  }

  DatasetFolder dataset() throws IOException {
    return DatasetFolder.find(storage, root)
        .orElseThrow(() -> new JobException(root + " was deleted while aggregate wrote to it"));
  }

  /** The data files of each month that has any. */
  static SortedMap<YearMonth, List<DataFile>> files(DatasetFolder dataset) throws IOException {
    SortedMap<YearMonth, List<DataFile>> files = new TreeMap<>();
    for (YearMonth month : dataset.months()) {
      files.put(month, dataset.files(month));
    }
    files.values().removeIf(List::isEmpty);
    return files;
  }

  <T> SortedMap<YearMonth, T> pages(String folder, Class<T> type) throws IOException {
    SortedMap<YearMonth, T> pages = new TreeMap<>();
    for (FileStatus file : storage.list(new Path(root, folder))) {
      String name = file.getPath().getName();
      if (name.matches(PAGE_NAME)) {
        read(folder + "/" + name, type)
            .ifPresent(page -> pages.put(YearMonth.parse(name.replace(".json", "")), page));
      }
    }
    return pages;
  }

  static String page(String folder, YearMonth month) {
    return folder + "/" + month + ".json";
  }

  <T> Optional<T> read(String place, Class<T> type) throws IOException {
    Path file = new Path(root, place);
    try {
      return has(place) ? Optional.of(Json.read(storage.readText(file), type)) : Optional.empty();
    } catch (JsonProcessingException e) {
      throw new JobException(file + " is damaged; delete it, and it will be made again", e);
    }
  }

  boolean has(String place) throws IOException {
    return storage.exists(new Path(root, place));
  }

  static void put(Transaction transaction, String place, Object value) throws IOException {
    transaction.put(place, Json.bytes(value));
  }
}

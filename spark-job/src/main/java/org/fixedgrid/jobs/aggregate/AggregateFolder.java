package org.fixedgrid.jobs.aggregate;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.aggregate.input.InputMonth;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.write.EmptyOutput;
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

  /** Holds the path of the input. */
  static final String INPUT = "_months/input.json";

  /** Holds the digest of the months that the series and the report were made from. */
  static final String CONCLUDED = "_months/concluded.json";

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
  void requireTakes(DatasetInfo ours) throws IOException {
    Optional<DatasetInfo> existing = existing();
    if (existing.isPresent() && !EmptyOutput.givesWayTo(storage, root, ours)) {
      withoutYears(ours).requireSameAs(withoutYears(existing.get()), root);
    }
  }

  /** The same under the lock. A folder that has never had a mean starts afresh. */
  void makeReady(OutputFolder lock, DatasetInfo ours) throws IOException {
    requireTakes(ours);
    if (existing().filter(info -> !withoutYears(info).equals(withoutYears(ours))).isPresent()) {
      EmptyOutput.restart(lock, ours, "_months", MONTHLY);
    }
  }

  private static DatasetInfo withoutYears(DatasetInfo info) {
    SortedMap<String, String> settings = new TreeMap<>(info.settings());
    settings.remove(AggregatePeriods.YEARS);
    return new DatasetInfo(
        info.kind(), info.layout(), info.partitioning(), info.layers(), settings);
  }

  MonthPages<InputMonth> inputs() {
    return pages("input", InputMonth.class);
  }

  MonthPages<MonthRecord> records() {
    return pages("made", MonthRecord.class);
  }

  <T> MonthPages<T> pages(String name, Class<T> type) {
    return new MonthPages<>(storage, root, "_months/" + name, type);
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
}

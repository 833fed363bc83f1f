package org.fixedgrid.store.dataset;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.text.Json;

/**
 * What a month of an aggregate was made from, to tell which of its periods must be made again.
 *
 * @param periods by ISO date of their start: each day, or the month as one
 * @param files how many data files the month has
 */
public record MonthRecord(SortedMap<String, Period> periods, long files) {
  /** Holds a page of JSON for each month. */
  public static final String FOLDER = "_months/made";

  public static final MonthRecord NONE = new MonthRecord(new TreeMap<>(), 0);

  /**
   * A period's input.
   *
   * @param series the titles of those that had scans, and so should have a mean
   */
  public record Period(String digest, List<String> series) {}

  /** Keeps a month whole whose rows are moved into more files, or fewer. It may have no record. */
  public static void recount(
      Storage storage, Path root, YearMonth month, long moreFiles, Transaction transaction)
      throws IOException {
    String place = FOLDER + "/" + month + ".json";
    Path file = new Path(root, place);
    if (moreFiles != 0 && storage.exists(file)) {
      try {
        MonthRecord before = Json.read(storage.readText(file), MonthRecord.class);
        transaction.put(
            place, Json.bytes(new MonthRecord(before.periods, before.files + moreFiles)));
      } catch (JsonProcessingException e) {
        throw new JobException(
            file + " is damaged; delete it, and aggregate will make it again", e);
      }
    }
  }
}

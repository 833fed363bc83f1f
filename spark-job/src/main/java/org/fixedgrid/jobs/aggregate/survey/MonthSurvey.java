package org.fixedgrid.jobs.aggregate.survey;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import org.fixedgrid.store.schema.SeriesKey;

/**
 * What one month's folder of the input holds. It is kept, so that a later run opens no file of a
 * month that has not changed.
 *
 * @param filesDigest of the files' names, which compact changes too
 */
public record MonthSurvey(String filesDigest, List<Series> series) implements Serializable {

  /**
   * One series in the month.
   *
   * @param tiles how many rows it has
   * @param classes the values that a band of classes has
   * @param days by ISO date; a scan that starts just before the month's end is on the next one's
   */
  public record Series(
      SeriesKey key,
      long tiles,
      Cadence cadence,
      List<Integer> classes,
      SortedMap<String, Day> days)
      implements Serializable {}

  /** A day's scans. The digest is of their rows' content, whatever files hold them. */
  public record Day(int scans, long digest) implements Serializable {
    Day plus(Day other) {
      return new Day(scans + other.scans, digest + other.digest);
    }
  }
}

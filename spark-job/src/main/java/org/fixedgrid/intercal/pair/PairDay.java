package org.fixedgrid.intercal.pair;

import java.io.Serializable;
import java.time.LocalDate;

/** The collocations of a series in one day's slots. There may be none left after screening. */
public record PairDay(PlatformPair series, long epochDay, Moments moments, ScreenedCounts removed)
    implements Serializable {

  public LocalDate date() {
    return LocalDate.ofEpochDay(epochDay);
  }

  public PairDay plus(PairDay other) {
    return new PairDay(series, epochDay, moments.plus(other.moments), removed.plus(other.removed));
  }
}

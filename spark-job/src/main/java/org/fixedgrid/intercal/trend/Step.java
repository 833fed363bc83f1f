package org.fixedgrid.intercal.trend;

import java.io.Serializable;
import java.time.LocalDate;

/**
 * A jump in a daily series.
 *
 * @param epochDay the first with a value at the new level
 * @param size the new level less the old
 * @param stderr one standard error of the size, given the day
 */
public record Step(long epochDay, double size, double stderr) implements Serializable {
  public LocalDate date() {
    return LocalDate.ofEpochDay(epochDay);
  }
}

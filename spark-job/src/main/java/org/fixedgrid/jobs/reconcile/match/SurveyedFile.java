package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.Instant;
import java.util.NavigableMap;
import org.fixedgrid.store.dataset.DataFile;

/**
 * Where the rows of an input file lie.
 *
 * @param dataset its dataset's place among the inputs
 */
public record SurveyedFile(
    int dataset,
    DataFile file,
    Instant firstSlot,
    Instant lastSlot,
    NavigableMap<Integer, Integer> rowsByTileX)
    implements Serializable {
  long rows() {
    return rowsByTileX.values().stream().mapToLong(rows -> rows).sum();
  }
}

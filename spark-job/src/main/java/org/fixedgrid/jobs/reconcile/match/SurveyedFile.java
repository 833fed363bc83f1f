package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.Instant;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.fixedgrid.store.manifest.DataFile;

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
    NavigableMap<Integer, Integer> rowsByTileX,
    Map<String, BitSet> tileXsByPlatform)
    implements Serializable {
  Stream<String> platformsAt(int tileX) {
    return tileXsByPlatform.entrySet().stream()
        .filter(each -> each.getValue().get(tileX))
        .map(Map.Entry::getKey);
  }

  long rows() {
    return rowsByTileX.values().stream().mapToLong(rows -> rows).sum();
  }
}

package org.fixedgrid.store.read;

import java.io.Serializable;
import java.util.List;
import org.fixedgrid.store.schema.TimeSpan;

/**
 * Neighbouring tiles of one row, over some time, for one piece of a job's work.
 *
 * @param tileXs from west to east
 * @param files those that may hold its rows
 * @param bytes that its rows are thought to take in them
 */
public record ReadTask<W extends Serializable>(
    W work, int tileY, List<Integer> tileXs, TimeSpan times, List<PlannedFile> files, double bytes)
    implements Serializable {

  /** A part of this one, with only the files that it needs. */
  ReadTask<W> part(List<Integer> someTileXs, TimeSpan someTimes, double ownBytes) {
    List<PlannedFile> own =
        files.stream()
            .filter(
                file -> file.times().overlaps(someTimes) && someTileXs.stream().anyMatch(file::has))
            .toList();
    return new ReadTask<>(work, tileY, List.copyOf(someTileXs), someTimes, own, ownBytes);
  }
}

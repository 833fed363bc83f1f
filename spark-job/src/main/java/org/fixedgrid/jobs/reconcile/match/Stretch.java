package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/**
 * Neighbouring tiles of one row, over a month or some of its days: about one file of the mosaic.
 *
 * @param files those that may hold its rows
 * @param bytes that its rows are thought to take in them
 */
record Stretch(
    int tileY,
    List<Integer> tileXs,
    LocalDate firstDay,
    LocalDate lastDay,
    List<SurveyedFile> files,
    double bytes)
    implements Serializable {
  boolean covers(Instant firstSlot, Instant lastSlot) {
    return !Slots.dayOf(lastSlot).isBefore(firstDay) && !Slots.dayOf(firstSlot).isAfter(lastDay);
  }

  /** How many have rows of a tile in these files, in any slot. */
  long platformsAt(int tileX) {
    return files.stream().flatMap(file -> file.platformsAt(tileX)).distinct().count();
  }

  /** A part of this one, with only the files that it needs. */
  Stretch part(List<Integer> someTileXs, LocalDate first, LocalDate last, double ownBytes) {
    Stretch bare = new Stretch(tileY, List.copyOf(someTileXs), first, last, List.of(), ownBytes);
    List<SurveyedFile> own =
        files.stream()
            .filter(file -> bare.covers(file.firstSlot(), file.lastSlot()))
            .filter(file -> someTileXs.stream().anyMatch(file.rowsByTileX()::containsKey))
            .toList();
    return new Stretch(tileY, bare.tileXs, first, last, own, ownBytes);
  }
}

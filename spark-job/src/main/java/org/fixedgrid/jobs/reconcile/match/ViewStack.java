package org.fixedgrid.jobs.reconcile.match;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.pair.Measure;

/**
 * All satellites' views of one tile, in one channel and slot.
 *
 * @param views in order of platform
 */
public record ViewStack(
    Grid grid, int tileY, int tileX, Measure measure, Instant slot, List<SatelliteView> views) {

  public Window window() {
    return grid.tile(tileY, tileX);
  }

  /** Of a pixel of the tile, counted row by row. */
  public LonLat ground(int pixel) {
    Window window = window();
    int line = window.firstLine() + pixel / window.width();
    return grid.lonLat(line, window.firstCol() + pixel % window.width());
  }

  /** Row by row, through the tiles of the grid. */
  public int tileNumber() {
    return tileY * grid.tileCols() + tileX;
  }

  /** Of the slot, in UTC. */
  public LocalDate day() {
    return Slots.dayOf(slot);
  }
}

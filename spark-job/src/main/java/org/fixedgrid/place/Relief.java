package org.fixedgrid.place;

import java.io.Closeable;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.elevation.ElevationGrid;

/**
 * The height of the ground anywhere: bilinear between the centres of a model's cells, and 0 at sea
 * and outside the model. For one thread.
 *
 * <p>Heights above sea level stand for heights above the ellipsoid. The geoid, which is left out,
 * is within 107 m of it.
 */
public final class Relief implements Closeable {
  /** How far the model reaches beyond its outer centres, in cells; rounding stays inside. */
  private static final double RIM = 0.500001;

  private final ElevationGrid grid;
  private final HeightBlocks blocks;
  private final double colsPerTurn;
  private final boolean cyclic;
  private final int lastRow;
  // Without the columns that repeat the first ones.
  private final int lastCol;

  Relief(ElevationGrid grid, HeightBlocks blocks) {
    this.grid = grid;
    this.blocks = blocks;
    colsPerTurn = grid.colsPerTurn();
    cyclic = grid.isCyclic();
    lastRow = grid.lat().count() - 1;
    lastCol = (cyclic ? (int) Math.round(colsPerTurn) : grid.lon().count()) - 1;
  }

  /** For a longitude in any convention; 0 for NaN. */
  public double heightM(double lonDeg, double latDeg) {
    return heightAtCellM(grid.lat().cell(latDeg), grid.lon().cell(lonDeg));
  }

  /** The fractional row of a latitude. */
  double row(double latDeg) {
    return grid.lat().cell(latDeg);
  }

  /** The fractional column of a longitude, in the turn of the globe that holds the model. */
  double col(double lonDeg) {
    return wrap(grid.lon().cell(lonDeg));
  }

  double colsPerDegree() {
    return 1 / grid.lon().stepDeg();
  }

  private double wrap(double col) {
    double from = cyclic ? 0 : -RIM;
    return col >= from && col < from + colsPerTurn
        ? col
        : Math.max(from, col - colsPerTurn * Math.floor((col - from) / colsPerTurn));
  }

  /** The column may be in any turn of the globe. */
  double heightAtCellM(double row, double anyCol) {
    double col = wrap(anyCol);
    if (!(row >= -RIM && row <= lastRow + RIM && col <= (cyclic ? colsPerTurn : lastCol + RIM))) {
      return 0;
    }
    int top = Math.min((int) row, lastRow);
    int bottom = Math.min(top + 1, lastRow);
    int left = Math.min((int) col, lastCol);
    int right = left + 1;
    double across = Math.max(0, col - left);
    if (left == lastCol) {
      right = cyclic ? 0 : left;
      across = cyclic ? across / (colsPerTurn - left) : 0;
    }
    double upper = between(blocks.heightM(top, left), blocks.heightM(top, right), across);
    double lower = between(blocks.heightM(bottom, left), blocks.heightM(bottom, right), across);
    return between(upper, lower, Math.max(0, row - top));
  }

  static double between(double from, double to, double fraction) {
    return from + fraction * (to - from);
  }

  /** No ground in a box is higher than this. East is more than west, and may pass 180. */
  int ceilingM(double westDeg, double southDeg, double eastDeg, double northDeg) {
    int firstRow = (int) Math.floor(Math.min(row(southDeg), row(northDeg)));
    int endRow = (int) Math.ceil(Math.max(row(southDeg), row(northDeg))) + 1;
    double firstCol = col(colsPerDegree() > 0 ? westDeg : eastDeg);
    double cols = (eastDeg - westDeg) * Math.abs(colsPerDegree());
    int ceilingM = 0;
    // A box that passes the end of the turn comes in again at the model's start.
    for (double from = firstCol; from + cols > -2; from -= colsPerTurn) {
      int endCol = (int) Math.ceil(from + cols) + 2;
      ceilingM =
          blocks.ceilingM(
              Window.between(firstRow, (int) Math.floor(from) - 1, endRow, endCol), ceilingM);
    }
    return ceilingM;
  }

  @Override
  public void close() {
    blocks.close();
  }
}

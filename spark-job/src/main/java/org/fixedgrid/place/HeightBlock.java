package org.fixedgrid.place;

import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;

/** A rectangle of a model's cells, in whole metres, with sea floor and no data at sea level. */
final class HeightBlock {
  /** The highest cell of each square of 8 by 8 is kept. */
  private static final int SQUARE_BITS = 3;

  private static final int OVERHEAD_BYTES = 300;

  private final Window cells;
  private final int squaresAcross;
  private final int highestM;
  // Both are empty if all is sea.
  private final short[] heightsM;
  private final short[] squaresM;

  HeightBlock(Window cells, float[][] rowsM) {
    this.cells = cells;
    squaresAcross = ((cells.width() - 1) >> SQUARE_BITS) + 1;
    short[] heights = new short[(int) cells.pixels()];
    short[] squares = new short[(((cells.height() - 1) >> SQUARE_BITS) + 1) * squaresAcross];
    int highest = 0;
    for (int i = 0; i < rowsM.length; i++) {
      float[] row = rowsM[i];
      for (int j = 0; j < row.length; j++) {
        if (row[j] > 0) {
          short height = whole(row[j]);
          int square = (i >> SQUARE_BITS) * squaresAcross + (j >> SQUARE_BITS);
          heights[i * row.length + j] = height;
          squares[square] = (short) Math.max(squares[square], height);
          highest = Math.max(highest, height);
        }
      }
    }
    highestM = highest;
    heightsM = highest == 0 ? new short[0] : heights;
    squaresM = highest == 0 ? new short[0] : squares;
  }

  private static short whole(float heightM) {
    if (heightM > Terrain.MAX_HEIGHT_M) {
      throw new BadInputException(
          "It has a height of "
              + heightM
              + " m, and the limit is "
              + Terrain.MAX_HEIGHT_M
              + "; if that value means no data, declare it with gdal_edit.py -a_nodata or as the"
              + " _FillValue");
    }
    return (short) (heightM + 0.5f);
  }

  Window cells() {
    return cells;
  }

  long bytes() {
    return OVERHEAD_BYTES + (long) Short.BYTES * (heightsM.length + squaresM.length);
  }

  /** By the model's own row and column. */
  int heightM(int row, int col) {
    return highestM == 0
        ? 0
        : heightsM[(row - cells.firstLine()) * cells.width() + col - cells.firstCol()];
  }

  /** No less than {@code leastM}, nor than any of this block's cells in the box. */
  int ceilingM(Window box, int leastM) {
    Window part = box.intersection(cells);
    if (highestM <= leastM || part.equals(cells)) {
      return Math.max(highestM, leastM);
    }
    int ceiling = leastM;
    int left = (part.firstCol() - cells.firstCol()) >> SQUARE_BITS;
    int right = (part.endCol() - 1 - cells.firstCol()) >> SQUARE_BITS;
    int bottom = (part.endLine() - 1 - cells.firstLine()) >> SQUARE_BITS;
    for (int i = (part.firstLine() - cells.firstLine()) >> SQUARE_BITS; i <= bottom; i++) {
      for (int j = left; j <= right; j++) {
        ceiling = Math.max(ceiling, squaresM[i * squaresAcross + j]);
      }
    }
    return ceiling;
  }
}

package org.fixedgrid.place;

import java.util.Arrays;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;

/**
 * For each small block of an image of heights, the greatest that a vertical which stands in it can
 * cross. Starting there, and not at 20 km, saves most of the way down.
 */
final class Ceilings {
  private static final int BLOCK_BITS = 2;
  private static final int BLOCK = 1 << BLOCK_BITS;

  /**
   * A point at height h is at most h/R × (1 + R/range) further from the disk's centre than its
   * foot, as a share of the foot's distance.
   */
  private static final double SPREAD_PER_M = 1.2 / 6.35e6;

  private short[] ceilings = new short[0];
  private short[] blockTops = new short[0];
  private int blockCols;

  /** At a line and column counted from the area's corner. */
  int at(int line, int col) {
    return ceilings[(line >> BLOCK_BITS) * blockCols + (col >> BLOCK_BITS)];
  }

  /** {@code tops} has an area of the lattice row by row, in metres or a little more. */
  void find(short[] tops, Window area, ScanLattice lattice) {
    int blockRows = (area.height() + BLOCK - 1) >> BLOCK_BITS;
    blockCols = (area.width() + BLOCK - 1) >> BLOCK_BITS;
    if (ceilings.length < blockRows * blockCols) {
      ceilings = new short[blockRows * blockCols];
      blockTops = new short[ceilings.length];
    }
    double spread = SPREAD_PER_M * Math.max(0, findBlockTops(tops, area));
    int[] rows = crossed(blockRows, lattice.centreLine() + 0.5 - area.firstLine(), spread);
    int[] cols = crossed(blockCols, lattice.centreCol() + 0.5 - area.firstCol(), spread);
    int[] inRows = new int[blockCols];
    for (int i = 0; i < blockRows; i++) {
      greatestByCol(blockTops, blockCols, rows[2 * i], rows[2 * i + 1], inRows);
      for (int j = 0; j < blockCols; j++) {
        int top = inRows[j];
        for (int k = cols[2 * j]; k < cols[2 * j + 1]; k++) {
          top = Math.max(top, inRows[k]);
        }
        ceilings[i * blockCols + j] = (short) top;
      }
    }
  }

  /** Returns the greatest of all. A block that overhangs the area repeats its last pixels. */
  private int findBlockTops(short[] tops, Window area) {
    int width = area.width();
    int[] inRows = new int[blockCols * BLOCK];
    int highest = Short.MIN_VALUE;
    for (int first = 0; first < area.height(); first += BLOCK) {
      int last = (area.height() - 1) * width;
      int a = first * width;
      int b = Math.min(a + width, last);
      int c = Math.min(b + width, last);
      int d = Math.min(c + width, last);
      for (int j = 0; j < width; j++) {
        inRows[j] = greatest(tops[a + j], tops[b + j], tops[c + j], tops[d + j]);
      }
      Arrays.fill(inRows, width, inRows.length, inRows[width - 1]);
      for (int j = 0, k = 0; j < blockCols; j++, k += BLOCK) {
        int top = greatest(inRows[k], inRows[k + 1], inRows[k + 2], inRows[k + 3]);
        blockTops[(first >> BLOCK_BITS) * blockCols + j] = (short) top;
        highest = Math.max(highest, top);
      }
    }
    return highest;
  }

  private static int greatest(int a, int b, int c, int d) {
    return Math.max(Math.max(a, b), Math.max(c, d));
  }

  /** The greatest number in each column of some rows. */
  private static void greatestByCol(short[] image, int width, int firstRow, int endRow, int[] out) {
    Arrays.fill(out, Short.MIN_VALUE);
    for (int i = firstRow; i < endRow; i++) {
      for (int j = 0; j < width; j++) {
        out[j] = Math.max(out[j], image[i * width + j]);
      }
    }
  }

  /** Along one axis, the first and the end of the blocks that each block's verticals cross. */
  private static int[] crossed(int blocks, double centre, double spread) {
    int[] ranges = new int[2 * blocks];
    for (int i = 0; i < blocks; i++) {
      double first = i * BLOCK + Math.min(0, (i * BLOCK - centre) * spread);
      double end = (i + 1) * BLOCK + Math.max(0, ((i + 1) * BLOCK - centre) * spread);
      ranges[2 * i] = Math.max(0, (int) Math.floor(first / BLOCK));
      ranges[2 * i + 1] = Math.min(blocks, (int) Math.ceil(end / BLOCK));
    }
    return ranges;
  }
}

package org.fixedgrid.io.bzip2;

import java.util.Arrays;

/**
 * Undoes the sorting of a block (Burrows and Wheeler 1994, algorithm D).
 *
 * <p>Each row leads to that of the byte before, anywhere in some megabytes, so one walk would wait
 * for memory at every step. Here many walks take turns, and their waits overlap. Each begins at an
 * evenly spaced row and stops at the next such row that it meets; the pieces are joined afterwards.
 */
final class InverseSort {
  private static final int LANES = 32;
  private static final int SPACING_BITS = 9;
  private static final int SPACING_MASK = (1 << SPACING_BITS) - 1;

  /** A stretch for each lane, filled from its top down, as the text is. */
  private final byte[] pieces;

  private final int laneBytes;

  // Of the piece from each spaced row: where it ends and begins, and the row that it leads to.
  private final int[] tops;
  private final int[] bottoms;
  private final int[] nextRows;

  InverseSort(int maxSize) {
    // Pieces share no row, and all lanes take the same number of steps.
    laneBytes = maxSize / LANES + 1;
    pieces = new byte[LANES * laneBytes];
    tops = new int[(maxSize >>> SPACING_BITS) + 1];
    bottoms = new int[tops.length];
    nextRows = new int[tops.length];
  }

  /** Writes the text whose own rotation is the row {@code origin}. */
  void restore(LastColumn column, int origin, byte[] text) {
    int[] rows = column.rows();
    int[] firstRows = column.firstRows();
    int size = column.size();
    Arrays.fill(tops, 0);
    int starts = (size + SPACING_MASK) >>> SPACING_BITS;
    if (starts > LANES) {
      walk(rows, firstRows, starts);
    }
    int row = origin;
    for (int end = size; end > 0; ) {
      int piece = row >>> SPACING_BITS;
      if ((row & SPACING_MASK) == 0 && tops[piece] > bottoms[piece]) {
        int count = Math.min(end, tops[piece] - bottoms[piece]);
        end -= count;
        System.arraycopy(pieces, tops[piece] - count, text, end, count);
        row = nextRows[piece];
      } else {
        text[--end] = (byte) rows[row];
        row = before(rows[row], firstRows);
      }
    }
  }

  private static int before(int content, int[] firstRows) {
    return firstRows[content & 0xFF] + (content >>> Byte.SIZE);
  }

  /** Stops when a lane finds no row to start from. The joining walks what little is left. */
  private void walk(int[] rows, int[] firstRows, int starts) {
    int[] laneRows = new int[LANES];
    int[] lanePieces = new int[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      laneRows[lane] = lane << SPACING_BITS;
      lanePieces[lane] = lane;
      tops[lane] = (lane + 1) * laneBytes;
    }
    int started = LANES;
    int height = laneBytes;
    for (boolean idle = false; !idle; ) {
      height = stepUntilMeeting(rows, firstRows, laneRows, height);
      for (int lane = 0; lane < LANES; lane++) {
        int reached = lane * laneBytes + height;
        bottoms[lanePieces[lane]] = reached;
        nextRows[lanePieces[lane]] = laneRows[lane];
        boolean met = (laneRows[lane] & SPACING_MASK) == 0;
        if (met && started < starts) {
          tops[started] = reached;
          bottoms[started] = reached;
          laneRows[lane] = started << SPACING_BITS;
          lanePieces[lane] = started++;
        } else {
          idle |= met;
        }
      }
    }
  }

  /** Steps all lanes down until any meets a spaced row, and returns the height that they reach. */
  private int stepUntilMeeting(int[] rows, int[] firstRows, int[] laneRows, int from) {
    int height = from;
    for (int signs = 0; signs >= 0; ) {
      height--;
      for (int lane = 0; lane < LANES; lane++) {
        int content = rows[laneRows[lane]];
        pieces[lane * laneBytes + height] = (byte) content;
        int row = before(content, firstRows);
        laneRows[lane] = row;
        signs |= (row & SPACING_MASK) - 1;
      }
    }
    return height;
  }
}

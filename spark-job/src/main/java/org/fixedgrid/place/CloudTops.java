package org.fixedgrid.place;

import java.util.Arrays;
import java.util.List;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;

/**
 * A patch of a scan's cloud heights, and what they put above each place on the ground.
 *
 * <p>Each pixel is a level plate at its height. A vertical is followed down through the pixels that
 * it crosses in the image, until it meets a plate: so the highest cloud wins, and the answer for a
 * place does not depend on how the image is cut up. For one thread.
 */
public final class CloudTops {
  /** Whole metres. It leaves 0 for {@link #UNKNOWN}, and as a short its missing value is -1. */
  public static final Packing PACKING = new Packing(1, -1);

  /** In place of a cloud's height: the ground was seen. */
  public static final int GROUND = Integer.MIN_VALUE;

  /** In place of a cloud's height: nothing on this vertical was seen. */
  public static final int UNSEEN = Integer.MIN_VALUE + 1;

  /** Heights along a vertical are counted in these, so that a step needs no branch. */
  public static final double TICK_M = 1.0 / 1024;

  private static final int TICK_BITS = 10;
  private static final int NEVER = 1 << 29;

  /** Enough to carry a position over a pixel's edge, whatever the rounding. */
  private static final int NUDGE_TICKS = 128;

  private static final short UNKNOWN = 0;
  private static final short CLEAR = (short) Packing.MISSING;
  private static final int BLOCK_BITS = 2;

  /** Neighbours that differ by more are two clouds, however wide the pixels are. */
  private static final double GREATEST_STEP_M = 3000;

  private final ScanLattice lattice;
  private final ScanLattice bandLattice;
  private final List<Window> known;
  private final boolean missingIsClear;
  private final double lineScale;
  private final double colScale;

  private Window area = Window.EMPTY;
  private short[] tops = new short[0];
  private short[] blockTops = new short[0];
  private int blockCols;
  private int highestM;

  // Where the band's line 0 and column 0 lie, in pixels from the area's north-west corner.
  private double lineOrigin;
  private double colOrigin;

  public CloudTops(CloudHeight option, Scene heights, FixedGrid band) {
    lattice = heights.grid().lattice();
    bandLattice = band.lattice();
    known = heights.parts().stream().map(Part::window).toList();
    missingIsClear = !option.isEstimate();
    lineScale = bandLattice.lineStepUrad() / lattice.lineStepUrad();
    colScale = bandLattice.colStepUrad() / lattice.colStepUrad();
  }

  /** The pixels of the heights that lie under a window of the band, with one more on each side. */
  public Window under(Window band) {
    return Window.between(
        (int) Math.floor(lattice.line(bandLattice.yRad(band.firstLine()))) - 1,
        (int) Math.floor(lattice.col(bandLattice.xRad(band.firstCol()))) - 1,
        (int) Math.ceil(lattice.line(bandLattice.yRad(band.endLine()))) + 2,
        (int) Math.ceil(lattice.col(bandLattice.xRad(band.endCol()))) + 2);
  }

  /**
   * Takes the heights under a window of the band, which must hold the whole of every vertical.
   *
   * @param rows in {@link #PACKING}, counted from the corner of {@code held}
   */
  public void load(Window band, Window held, short[][] rows) {
    area = under(band);
    lineOrigin = lattice.line(bandLattice.yRad(0)) + 0.5 - area.firstLine();
    colOrigin = lattice.col(bandLattice.xRad(0)) + 0.5 - area.firstCol();
    int pixels = Math.toIntExact(area.pixels());
    tops = tops.length < pixels ? new short[pixels] : tops;
    Arrays.fill(tops, 0, pixels, UNKNOWN);
    for (Window part : known) {
      Window shared = part.intersection(area);
      for (int line = shared.firstLine(); line < shared.endLine(); line++) {
        System.arraycopy(
            rows[line - held.firstLine()],
            shared.firstCol() - held.firstCol(),
            tops,
            (line - area.firstLine()) * area.width() + shared.firstCol() - area.firstCol(),
            shared.width());
      }
    }
    if (!missingIsClear) {
      for (int i = 0; i < pixels; i++) {
        tops[i] = (short) (tops[i] & ~(tops[i] >> 15));
      }
    }
    findBlockTops();
  }

  private void findBlockTops() {
    int side = 1 << BLOCK_BITS;
    int width = area.width();
    blockCols = (width >> BLOCK_BITS) + 1;
    int blocks = ((area.height() >> BLOCK_BITS) + 1) * blockCols;
    blockTops = blockTops.length < blocks ? new short[blocks] : blockTops;
    int[] colTops = new int[blockCols * side];
    highestM = 0;
    for (int first = 0; first < area.height(); first += side) {
      Arrays.fill(colTops, CLEAR);
      for (int i = first; i < Math.min(first + side, area.height()); i++) {
        for (int j = 0; j < width; j++) {
          colTops[j] = Math.max(colTops[j], tops[i * width + j]);
        }
      }
      for (int block = 0; block < blockCols; block++) {
        int top = CLEAR;
        for (int j = 0; j < side; j++) {
          top = Math.max(top, colTops[block * side + j]);
        }
        blockTops[(first >> BLOCK_BITS) * blockCols + block] = (short) top;
        highestM = Math.max(highestM, top);
      }
    }
  }

  /**
   * Finds the highest cloud on each vertical: its height in ticks, {@link #GROUND} or {@link
   * #UNSEEN}. False, with nothing written, if all is clear.
   */
  public boolean meet(Plumbs plumbs, int[] ticks) {
    int ceilingM = ceiling(plumbs);
    if (ceilingM == CLEAR) {
      return false;
    }
    double linesPerM = plumbs.linesPerM * lineScale;
    double colsPerM = plumbs.colsPerM * colScale;
    // A step that would open a gap of less than a pixel is a slope of one cloud.
    double pixelM = 1 / Math.sqrt(linesPerM * linesPerM + colsPerM * colsPerM);
    int stepTicks = (int) (Math.min(pixelM, GREATEST_STEP_M) / TICK_M);
    for (int k = 0; k < plumbs.count; k++) {
      int groundM = plumbs.groundM[k];
      int startM = Math.max(ceilingM, groundM);
      ticks[k] =
          descend(
              lineOrigin + plumbs.lineAt(k, startM) * lineScale,
              colOrigin + plumbs.colAt(k, startM) * colScale,
              linesPerM + k * plumbs.linesPerMStep * lineScale,
              colsPerM + k * plumbs.colsPerMStep * colScale,
              startM << TICK_BITS,
              groundM << TICK_BITS,
              stepTicks);
    }
    return true;
  }

  /** The greatest stored number that any of the verticals may cross. */
  private int ceiling(Plumbs plumbs) {
    int last = plumbs.count - 1;
    double firstLine = Double.MAX_VALUE;
    double firstCol = Double.MAX_VALUE;
    double lastLine = -Double.MAX_VALUE;
    double lastCol = -Double.MAX_VALUE;
    int groundM = 0;
    for (int k = 0; k <= last; k++) {
      groundM = Math.max(groundM, plumbs.groundM[k]);
    }
    double riseM = Math.max(highestM, groundM);
    for (int corner = 0; corner < 4; corner++) {
      int k = corner < 2 ? 0 : last;
      double heightM = plumbs.pointM[k] + (corner % 2 == 0 ? 0 : riseM);
      double line = plumbs.lineAt(k, heightM);
      double col = plumbs.colAt(k, heightM);
      firstLine = line < firstLine ? line : firstLine;
      firstCol = col < firstCol ? col : firstCol;
      lastLine = line > lastLine ? line : lastLine;
      lastCol = col > lastCol ? col : lastCol;
    }
    int top = CLEAR;
    int west = (int) (colOrigin + firstCol * colScale) >> BLOCK_BITS;
    int east = (int) (colOrigin + lastCol * colScale) >> BLOCK_BITS;
    int south = (int) (lineOrigin + lastLine * lineScale) >> BLOCK_BITS;
    for (int i = (int) (lineOrigin + firstLine * lineScale) >> BLOCK_BITS; i <= south; i++) {
      for (int j = west; j <= east; j++) {
        top = Math.max(top, blockTops[i * blockCols + j]);
      }
    }
    return top;
  }

  /** From the position, in the area, at which a vertical has the height {@code start}. */
  private int descend(
      double y, double x, double linesPerM, double colsPerM, int start, int ground, int step) {
    int line = (int) y;
    int col = (int) x;
    double lineTicks = 1 / (Math.abs(linesPerM) * TICK_M + Double.MIN_NORMAL);
    double colTicks = 1 / (Math.abs(colsPerM) * TICK_M + Double.MIN_NORMAL);
    int perLine = ticks(lineTicks);
    int perCol = ticks(colTicks);
    int lineExit = start - ticks((linesPerM > 0 ? y - line : line + 1 - y) * lineTicks);
    int colExit = start - ticks((colsPerM > 0 ? x - col : col + 1 - x) * colTicks);
    int nextLine = linesPerM > 0 ? -area.width() : area.width();
    int nextCol = colsPerM > 0 ? -1 : 1;

    int at = line * area.width() + col;
    int entry = start;
    int previous = -1;
    while (true) {
      int exit = Math.max(Math.max(lineExit, colExit), ground);
      int top = (tops[at] - 1) << TICK_BITS;
      if (top >= exit && top > ground) {
        if (top <= entry) {
          return top;
        }
        // The vertical passed over one plate and under the next.
        if (previous >= 0 && previous <= entry && top - previous < step) {
          return entry - previous < top - entry ? entry + NUDGE_TICKS : entry - NUDGE_TICKS;
        }
        if (exit == ground) {
          return UNSEEN;
        }
      } else if (exit == ground) {
        return tops[at] == UNKNOWN ? UNSEEN : GROUND;
      }
      previous = top;
      entry = exit;
      int leavesLine = (colExit - lineExit) >> 31;
      at += (nextLine & leavesLine) | (nextCol & ~leavesLine);
      lineExit -= perLine & leavesLine;
      colExit -= perCol & ~leavesLine;
    }
  }

  private static int ticks(double count) {
    return count < NEVER ? (int) count : NEVER;
  }
}

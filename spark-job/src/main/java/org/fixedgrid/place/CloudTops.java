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

  private static final short UNKNOWN = 0;
  private static final short CLEAR = (short) Packing.MISSING;

  // Positions are in 32.32 fixed point: converting doubles would cost more than all the rest.
  private static final long ONE = 1L << 32;
  private static final long EDGE = ONE >> 10;
  private static final int SCALE_BITS = 52;

  /** Neighbours that differ by more are two clouds, however wide the pixels are. */
  private static final double GREATEST_STEP_M = 3000;

  private final ScanLattice lattice;
  private final ScanLattice bandLattice;
  private final List<Window> known;
  private final boolean missingIsClear;
  private final double lineScale;
  private final double colScale;
  private final long bandLines;
  private final long bandCols;
  private final Ceilings ceilings = new Ceilings();

  private Window area = Window.EMPTY;
  private short[] tops = new short[0];

  // Where the band's line 0 and column 0 lie, in pixels from the area's north-west corner.
  private long originY;
  private long originX;

  // Of the verticals at hand: -1 for a mirrored axis, and the greatest step within one cloud.
  private int flipY;
  private int flipX;
  private int stepM;

  public CloudTops(CloudHeight option, Scene heights, FixedGrid band) {
    lattice = heights.grid().lattice();
    bandLattice = band.lattice();
    known = heights.parts().stream().map(Part::window).toList();
    missingIsClear = !option.isEstimate();
    lineScale = bandLattice.lineStepUrad() / lattice.lineStepUrad();
    colScale = bandLattice.colStepUrad() / lattice.colStepUrad();
    bandLines = (long) Math.scalb(1 / lineScale, SCALE_BITS);
    bandCols = (long) Math.scalb(1 / colScale, SCALE_BITS);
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
    originY = fixed(lattice.line(bandLattice.yRad(0)) + 0.5 - area.firstLine());
    originX = fixed(lattice.col(bandLattice.xRad(0)) + 0.5 - area.firstCol());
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
    ceilings.find(tops, area, lattice);
  }

  /** Finds the highest cloud on each vertical. */
  public void meet(Plumbs plumbs) {
    int last = plumbs.count - 1;
    if (plumbs.linesPerM < 0 == plumbs.linesPerM + last * plumbs.linesPerMStep < 0
        && plumbs.colsPerM < 0 == plumbs.colsPerM + last * plumbs.colsPerMStep < 0) {
      meet(plumbs, 0, plumbs.count);
    } else {
      for (int k = 0; k <= last; k++) {
        meet(plumbs, k, k + 1);
      }
    }
  }

  /** For verticals that lean one way. The axes are mirrored so that both grow with height. */
  private void meet(Plumbs plumbs, int first, int end) {
    double linesPerM = (plumbs.linesPerM + first * plumbs.linesPerMStep) * lineScale;
    double colsPerM = (plumbs.colsPerM + first * plumbs.colsPerMStep) * colScale;
    flipY = linesPerM < 0 ? -1 : 0;
    flipX = colsPerM < 0 ? -1 : 0;
    // A step that would open a gap of less than a pixel is a slope of one cloud.
    double pixelM = 1 / Math.sqrt(linesPerM * linesPerM + colsPerM * colsPerM);
    stepM = (int) (pixelM < GREATEST_STEP_M ? pixelM : GREATEST_STEP_M);
    long y = (originY + fixed((plumbs.line + first * plumbs.lineStep) * lineScale)) ^ flipY;
    long x = (originX + fixed((plumbs.col + first * plumbs.colStep) * colScale)) ^ flipX;
    long yStep = fixed(plumbs.lineStep * lineScale) * (flipY | 1);
    long xStep = fixed(plumbs.colStep * colScale) * (flipX | 1);
    // Never 0, and the steps are rounded toward 0, so these stay positive.
    long dy = fixed(Math.abs(linesPerM)) + 2;
    long dx = fixed(Math.abs(colsPerM)) + 2;
    long dyStep = fixed(plumbs.linesPerMStep * lineScale) * (flipY | 1);
    long dxStep = fixed(plumbs.colsPerMStep * colScale) * (flipX | 1);
    for (int k = first; k < end; k++, y += yStep, x += xStep, dy += dyStep, dx += dxStep) {
      int ceilingM = ceilings.at(whole(y) ^ flipY, whole(x) ^ flipX);
      if (ceilingM == CLEAR) {
        plumbs.topLines[k] = Plumbs.GROUND;
      } else {
        int groundM = plumbs.groundM[k];
        int liftM = groundM - plumbs.pointM[k];
        descend(plumbs, k, y + liftM * dy, x + liftM * dx, dy, dx, Math.max(0, ceilingM - groundM));
      }
    }
  }

  /** Down one vertical, whose ground appears at (y, x). Heights count from that ground. */
  private void descend(Plumbs plumbs, int k, long y, long x, long dy, long dx, int startM) {
    int storedGround = plumbs.groundM[k] + 1;
    int i = whole(y + startM * dy);
    int j = whole(x + startM * dx);
    // The top that the vertical has just passed over, and -1 if it then left a line, not a column.
    int passed = CLEAR;
    int leftLine = 0;
    while (true) {
      int top = tops[(i ^ flipY) * area.width() + (j ^ flipX)];
      int topM = top - storedGround;
      // From the corner at which the vertical would leave this pixel on its way down.
      long toY = i * ONE - y;
      long toX = j * ONE - x;
      long beyond = (topM * dy - toY) | (topM * dx - toX);
      if ((beyond | (topM - 1)) < 0) {
        if (((toY - 1) & (toX - 1)) < 0) {
          plumbs.topLines[k] = top == UNKNOWN ? Plumbs.UNSEEN : Plumbs.GROUND;
          return;
        }
        passed = top;
      } else if (beyond < ONE) {
        found(plumbs, k, y + topM * dy, x + topM * dx);
        return;
      } else if (passed > UNKNOWN && top - passed < stepM) {
        // It is over one plate and under the next: each takes its half of the gap.
        int twiceM = topM + passed - storedGround;
        int outer =
            (int) (((2 * (toY + ONE) - twiceM * dy) | (2 * (toX + ONE) - twiceM * dx)) >> 63);
        topM += (passed - top) & outer;
        found(
            plumbs,
            k,
            inside(y + topM * dy, i - (leftLine & outer)),
            inside(x + topM * dx, j - (~leftLine & outer)));
        return;
      } else if (((toY - 1) & (toX - 1)) < 0) {
        plumbs.topLines[k] = Plumbs.UNSEEN;
        return;
      } else {
        passed = CLEAR;
      }
      // It leaves by the edge that it reaches at the greater height, but never passes the ground.
      leftLine = (int) (((((toX >> 12) * dy - (toY >> 12) * dx) | (toX - 1)) & -toY) >> 63);
      i += leftLine;
      j += ~leftLine;
    }
  }

  private void found(Plumbs plumbs, int k, long y, long x) {
    plumbs.topLines[k] = Math.multiplyHigh(((y ^ flipY) - originY) << (64 - SCALE_BITS), bandLines);
    plumbs.topCols[k] = Math.multiplyHigh(((x ^ flipX) - originX) << (64 - SCALE_BITS), bandCols);
  }

  /** The nearest position that is well inside a pixel, so that no rounding can leave it. */
  private static long inside(long position, int pixel) {
    long over = position - (pixel * ONE + EDGE);
    over &= ~(over >> 63);
    long excess = over - (ONE - 2 * EDGE);
    return pixel * ONE + EDGE + over - (excess & ~(excess >> 63));
  }

  private static int whole(long position) {
    return (int) (position >> 32);
  }

  private static long fixed(double pixels) {
    return (long) (pixels * ONE);
  }
}

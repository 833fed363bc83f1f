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

  private int width;
  private short[] tops = new short[0];

  // Where the band's line 0 and column 0 lie, in pixels from the area's north-west corner.
  private long originY;
  private long originX;

  // Of the verticals at hand: -1 for a mirrored axis, the way up through the array of tops, and
  // the greatest step within one cloud.
  private int flipY;
  private int flipX;
  private int nextLine;
  private int nextCol;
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
    Window area = under(band);
    width = area.width();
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
            (line - area.firstLine()) * width + shared.firstCol() - area.firstCol(),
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

  /** Finds the highest cloud on each vertical whose bit is set. The others count as ground. */
  public void meet(VerticalSamples samples, int wanted) {
    int last = samples.count - 1;
    if (samples.linesPerM < 0 == samples.linesPerM + last * samples.linesPerMStep < 0
        && samples.colsPerM < 0 == samples.colsPerM + last * samples.colsPerMStep < 0) {
      meet(samples, wanted, 0, samples.count);
    } else {
      for (int k = 0; k <= last; k++) {
        meet(samples, wanted, k, k + 1);
      }
    }
  }

  /** For verticals that lean one way. The axes are mirrored so that both grow with height. */
  private void meet(VerticalSamples samples, int wanted, int first, int end) {
    double linesPerM = (samples.linesPerM + first * samples.linesPerMStep) * lineScale;
    double colsPerM = (samples.colsPerM + first * samples.colsPerMStep) * colScale;
    flipY = linesPerM < 0 ? -1 : 0;
    flipX = colsPerM < 0 ? -1 : 0;
    nextLine = width * (flipY | 1);
    nextCol = flipX | 1;
    // A step that would open a gap of less than a pixel is a slope of one cloud.
    double pixelM = 1 / Math.sqrt(linesPerM * linesPerM + colsPerM * colsPerM);
    stepM = (int) (pixelM < GREATEST_STEP_M ? pixelM : GREATEST_STEP_M);
    long y = (originY + fixed((samples.line + first * samples.lineStep) * lineScale)) ^ flipY;
    long x = (originX + fixed((samples.col + first * samples.colStep) * colScale)) ^ flipX;
    long yStep = fixed(samples.lineStep * lineScale) * (flipY | 1);
    long xStep = fixed(samples.colStep * colScale) * (flipX | 1);
    // Never 0, and the steps are rounded toward 0, so these stay positive.
    long dy = fixed(Math.abs(linesPerM)) + 2;
    long dx = fixed(Math.abs(colsPerM)) + 2;
    long dyStep = fixed(samples.linesPerMStep * lineScale) * (flipY | 1);
    long dxStep = fixed(samples.colsPerMStep * colScale) * (flipX | 1);
    for (int k = first; k < end; k++, y += yStep, x += xStep, dy += dyStep, dx += dxStep) {
      int ceiling = ceilings.at(whole(y) ^ flipY, whole(x) ^ flipX);
      if (ceiling == CLEAR || ((wanted >> k) & 1) == 0) {
        samples.topLines[k] = VerticalSamples.GROUND;
        continue;
      }
      int groundM = samples.groundM[k];
      int liftM = groundM - samples.pointM[k];
      long groundY = y + liftM * dy;
      long groundX = x + liftM * dx;
      int startM = Math.max(0, ceiling - groundM);
      descend(samples, k, groundY, groundX, dy, dx, startM);
    }
  }

  /** Down one vertical, whose ground appears at (y, x). Heights count from that ground. */
  private void descend(
      VerticalSamples samples, int k, long y, long x, long dy, long dx, int startM) {
    int storedGround = samples.groundM[k] + 1;
    // From the ground to the corner of the pixel at hand that is nearest to it.
    long toY = ((y + startM * dy) & -ONE) - y;
    long toX = ((x + startM * dx) & -ONE) - x;
    int at = (whole(y + toY) ^ flipY) * width + (whole(x + toX) ^ flipX);
    // The top that the vertical has just passed over, and -1 if it then left a line, not a column.
    int passed = CLEAR;
    long leftLine = 0;
    while (true) {
      int top = tops[at];
      long topM = (long) top - storedGround;
      long beyond = (topM * dy - toY) | (topM * dx - toX);
      boolean isOver = (beyond | (topM - 1)) < 0;
      if (!isOver && (beyond < ONE || (passed > UNKNOWN && top - passed < stepM))) {
        long topY = topM * dy - toY;
        long topX = topM * dx - toX;
        if (beyond >= ONE) {
          join(
              samples,
              k,
              y + toY,
              x + toX,
              topY,
              topX,
              (top - passed) * dy,
              (top - passed) * dx,
              leftLine);
        } else {
          found(samples, k, y + topM * dy, x + topM * dx);
        }
        return;
      }
      if (((toY - 1) & (toX - 1)) < 0) {
        samples.topLines[k] =
            isOver && top != UNKNOWN ? VerticalSamples.GROUND : VerticalSamples.UNSEEN;
        return;
      }
      passed = isOver ? top : CLEAR;
      // It leaves by the edge that it reaches at the greater height, but never passes the ground.
      leftLine = ((((toX >> 12) * dy - (toY >> 12) * dx) | (toX - 1)) & -toY) >> 63;
      toY -= ONE & leftLine;
      toX -= ONE & ~leftLine;
      at -= nextCol + ((nextLine - nextCol) & (int) leftLine);
    }
  }

  /**
   * For a vertical that is over one plate and under the next: each takes its half of the gap. The
   * higher plate's pixel has its corner at (y, x). From there, the vertical has that plate's height
   * at (topY, topX), and the other's a gap earlier.
   */
  private void join(
      VerticalSamples samples,
      int k,
      long y,
      long x,
      long topY,
      long topX,
      long gapY,
      long gapX,
      long leftLine) {
    long lower = ((2 * (ONE - topY) + gapY) | (2 * (ONE - topX) + gapX)) >> 63;
    long overY = ONE & leftLine & lower;
    long overX = ONE & ~leftLine & lower;
    found(
        samples,
        k,
        y + overY + inside(topY - (gapY & lower) - overY),
        x + overX + inside(topX - (gapX & lower) - overX));
  }

  private void found(VerticalSamples samples, int k, long y, long x) {
    samples.topLines[k] =
        Math.multiplyHigh(((y ^ flipY) - originY) << (64 - SCALE_BITS), bandLines);
    samples.topCols[k] = Math.multiplyHigh(((x ^ flipX) - originX) << (64 - SCALE_BITS), bandCols);
  }

  /** The nearest fraction that is well inside a pixel, so that no rounding can leave it. */
  private static long inside(long fraction) {
    long over = fraction - EDGE;
    over &= ~(over >> 63);
    long excess = over - (ONE - 2 * EDGE);
    return EDGE + over - (excess & ~(excess >> 63));
  }

  private static int whole(long position) {
    return (int) (position >> 32);
  }

  private static long fixed(double pixels) {
    return (long) (pixels * ONE);
  }
}

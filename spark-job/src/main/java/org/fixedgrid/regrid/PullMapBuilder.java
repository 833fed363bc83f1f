package org.fixedgrid.regrid;

import java.util.function.IntPredicate;
import org.fixedgrid.geometry.Window;

/**
 * Navigates every pixel of a tile exactly, then packs the positions into straight runs.
 *
 * <p>A run grows only while one slope keeps all its pixels within bounds, so the error is limited
 * by construction, at the limb too: each position stays in the source pixel that exact navigation
 * picks, and within the tolerance of the exact position.
 */
final class PullMapBuilder {
  /** For nearest, only the pixel matters. */
  static final double SAME_PIXEL = 1;

  /** For bilinear, in source pixels. */
  static final double INTERPOLATION_TOLERANCE = 0.005;

  /**
   * For rough ground, where the other would end a run every few pixels, and the maps of a fine disk
   * outgrow their cache. For a 2 km pixel it is 50 m of height, which is less than the geoid's.
   */
  private static final double ROUGH_TOLERANCE = 0.025;

  private static final int ROUGH_LENGTH = 32;

  // A float step is good to 6e-8 of the distance covered, so over MAX_TRAVEL it drifts 3e-5 pixel:
  // less than the EDGE that positions keep from the border of their pixel.
  private static final double MAX_TRAVEL = 500;
  private static final double EDGE = 1e-4;

  /** From this length on, a run that copies neighbours is worth cutting short for. */
  private static final int MIN_COPY = 16;

  private static final double START_SCALE = 1 << PullMap.START_FRACTION_BITS;

  private final double tolerance;
  private final IntPredicate isRaised;
  private final IntList runs = new IntList();
  private final Slopes lineSlopes = new Slopes();
  private final Slopes colSlopes = new Slopes();
  private Window reach = Window.EMPTY;

  private PullMapBuilder(double tolerance, IntPredicate isRaised) {
    this.tolerance = tolerance;
    this.isRaised = isRaised;
  }

  static PullMap build(TileNavigation navigation, Window tile, double tolerance) {
    PullMapBuilder builder = new PullMapBuilder(tolerance, navigation::wasRaised);
    Strips.forEachLine(
        tile,
        navigation::toSource,
        (line, lines, cols, offset) ->
            builder.addRow(
                (line - tile.firstLine()) * tile.width() - offset,
                lines,
                cols,
                offset,
                offset + tile.width()));
    return new PullMap(builder.runs.toArray(), builder.reach);
  }

  /** For a target with the source's own pixels, which needs no navigation. */
  static PullMap identity(Window tile) {
    PullMapBuilder builder = new PullMapBuilder(SAME_PIXEL, index -> false);
    for (int i = 0; i < tile.height(); i++) {
      builder.add(i * tile.width(), tile.width(), tile.firstLine() + i, tile.firstCol(), 0, 1);
    }
    return new PullMap(builder.runs.toArray(), tile);
  }

  private void addRow(int indexShift, double[] lines, double[] cols, int from, int end) {
    int at = from;
    while (at < end) {
      if (Double.isNaN(lines[at])) {
        at++;
        continue;
      }
      int length = tolerance == SAME_PIXEL ? copyLength(lines, cols, at, end) : 0;
      // A short copy before a long one is kept too: a fitted run would walk through both.
      if (length >= MIN_COPY
          || (length > 0 && copyLength(lines, cols, at + length, end) >= MIN_COPY)) {
        add(indexShift + at, length, whole(lines[at]), whole(cols[at]), 0, 1);
      } else {
        length = fit(lines, cols, at, end, tolerance);
        if (length < ROUGH_LENGTH
            && tolerance < ROUGH_TOLERANCE
            && at + length < end
            && isRaised.test(at + length)) {
          length = fit(lines, cols, at, end, ROUGH_TOLERANCE);
        }
        add(
            indexShift + at,
            length,
            lineSlopes.start,
            colSlopes.start,
            lineSlopes.middle(),
            colSlopes.middle());
      }
      at += length;
    }
  }

  private static int copyLength(double[] lines, double[] cols, int from, int end) {
    int length = 0;
    while (from + length < end
        && whole(lines[from + length]) == whole(lines[from])
        && whole(cols[from + length]) == whole(cols[from]) + length) {
      length++;
    }
    return length;
  }

  private int fit(double[] lines, double[] cols, int from, int end, double within) {
    lineSlopes.begin(lines[from]);
    colSlopes.begin(cols[from]);
    int length = 1;
    while (from + length < end
        && lineSlopes.admits(lines[from + length], length, within)
        && colSlopes.admits(cols[from + length], length, within)) {
      lineSlopes.narrow();
      colSlopes.narrow();
      length++;
    }
    return length;
  }

  private void add(
      int index, int length, double line, double col, double lineStep, double colStep) {
    runs.add(index);
    runs.add(length);
    runs.add((int) (line * START_SCALE));
    runs.add((int) (col * START_SCALE));
    runs.add(Float.floatToRawIntBits((float) lineStep));
    runs.add(Float.floatToRawIntBits((float) colStep));
    double lastLine = line + lineStep * (length - 1);
    double lastCol = col + colStep * (length - 1);
    reach =
        reach.union(
            Window.between(
                (int) whole(Math.min(line, lastLine)) - 1,
                (int) whole(Math.min(col, lastCol)) - 1,
                (int) whole(Math.max(line, lastLine)) + 2,
                (int) whole(Math.max(col, lastCol)) + 2));
  }

  private static double whole(double position) {
    return Math.floor(position + 0.5);
  }

  /** The slopes, from a run's start, that satisfy every pixel so far in one coordinate. */
  private static final class Slopes {
    double start;
    private double least;
    private double most;
    private double nextLeast;
    private double nextMost;

    void begin(double exact) {
      double centre = whole(exact);
      double inside = Math.max(centre - 0.5 + EDGE, Math.min(centre + 0.5 - EDGE, exact));
      start = Math.rint(inside * START_SCALE) / START_SCALE;
      least = -2 * MAX_TRAVEL;
      most = 2 * MAX_TRAVEL;
    }

    /** False for NaN too. */
    boolean admits(double exact, int steps, double within) {
      double centre = whole(exact);
      double low = greater(exact - within, centre - 0.5 + EDGE);
      double high = lesser(exact + within, centre + 0.5 - EDGE);
      double perStep = 1.0 / steps;
      nextLeast = greater(least, (low - start) * perStep);
      nextMost = lesser(most, (high - start) * perStep);
      return Math.abs(exact - start) <= MAX_TRAVEL && nextLeast <= nextMost;
    }

    void narrow() {
      least = nextLeast;
      most = nextMost;
    }

    double middle() {
      return (least + most) / 2;
    }

    private static double greater(double one, double other) {
      return one > other ? one : other;
    }

    private static double lesser(double one, double other) {
      return one < other ? one : other;
    }
  }
}

package org.fixedgrid.place;

/**
 * The verticals through a few evenly spaced points of a band's image, and where the image shows
 * what is on top of each. One object is filled again and again, by one thread.
 */
public final class VerticalSamples {
  public static final int MAX_COUNT = Integer.SIZE;

  /** Every vertical, in a choice that has a bit for each. */
  public static final int ALL = -1;

  /** In place of a line: the ground itself was seen. */
  public static final long GROUND = Long.MAX_VALUE;

  /** In place of a line: nothing on this vertical was seen. It lies outside any image. */
  public static final long UNSEEN = Long.MIN_VALUE / 2;

  /** The height of the ground on each vertical; never negative. */
  public final int[] groundM = new int[MAX_COUNT];

  /** The height at which each vertical passes through its point; not above the ground. */
  public final int[] pointM = new int[MAX_COUNT];

  /** What {@link CloudTops#meet} found, in 32.32 fixed point. */
  public final long[] topLines = new long[MAX_COUNT];

  public final long[] topCols = new long[MAX_COUNT];

  private final double[] lean = new double[2];

  int count;

  // The first point and its lean, and what each further point adds to them.
  double line;
  double col;
  double linesPerM;
  double colsPerM;
  double lineStep;
  double colStep;
  double linesPerMStep;
  double colsPerMStep;

  /** The points must lie within {@link Verticals#evenPixels} of each other. */
  public void set(
      Verticals verticals, double line, double col, double lineStep, double colStep, int count) {
    this.count = count;
    this.line = line;
    this.col = col;
    this.lineStep = lineStep;
    this.colStep = colStep;
    double endLine = line + lineStep * (count - 1);
    double endCol = col + colStep * (count - 1);
    double perStep = 1.0 / Math.max(1, count - 1);
    verticals.lean(line, col, lean);
    linesPerM = lean[0];
    colsPerM = lean[1];
    verticals.lean(endLine, endCol, lean);
    linesPerMStep = (lean[0] - linesPerM) * perStep;
    colsPerMStep = (lean[1] - colsPerM) * perStep;
  }

  public int count() {
    return count;
  }
}

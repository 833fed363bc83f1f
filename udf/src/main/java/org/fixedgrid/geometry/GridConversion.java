package org.fixedgrid.geometry;

import java.io.Serializable;

/** Takes pixels of one grid to another through the ground (§3.3), keeping geodetic lon/lat. */
public final class GridConversion implements Serializable {
  private static final long serialVersionUID = 1;

  private final Grid from;
  private final Grid to;
  private final double cosTurn;
  private final double sinTurn;

  public GridConversion(Grid from, Grid to) {
    this.from = from;
    this.to = to;
    double turnRad = Math.toRadians(from.frameLonDeg() - to.frameLonDeg());
    this.cosTurn = Math.cos(turnRad);
    this.sinTurn = Math.sin(turnRad);
  }

  /** NaN if the pixel is in space, or its ground is out of the other grid's sight. */
  public Pixel convert(double line, double col) {
    double lineRad = from.lineAngleRad(line);
    double colRad = from.colAngleRad(col);
    Vector vector = new Vector();
    from.normal(Trig.cos(colRad), Trig.sin(colRad), Trig.cos(lineRad), Trig.sin(lineRad), vector);
    normalToPixel(vector);
    return new Pixel(vector.x, vector.y);
  }

  /** Converts every pixel centre of a window, row by row. */
  public void convert(Window window, double[] lines, double[] cols) {
    from.forEachNormal(
        window,
        (index, vector) -> {
          normalToPixel(vector);
          lines[index] = vector.x;
          cols[index] = vector.y;
        });
  }

  /**
   * A window of the other grid that is sure to hold all the ground of this one, with a margin. It
   * is empty only if the two share no ground. For a lat/lon grid it is the whole globe.
   */
  public Window reach(Window window) {
    return to instanceof FixedGrid fixed ? Outlines.reach(from, window, fixed) : to.window();
  }

  private void normalToPixel(Vector vector) {
    vector.turn(cosTurn, sinTurn);
    to.normalToPixel(vector);
  }
}

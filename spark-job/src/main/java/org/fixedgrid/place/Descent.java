package org.fixedgrid.place;

import static org.fixedgrid.place.Relief.between;

import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Viewpoint;

/**
 * Follows one line of sight down to the first ground that it meets.
 *
 * <p>The ray is cut into pieces that are straight in longitude, latitude and height. Along each,
 * the ground is tried at every row and column of the model, where any crest lies, and half way
 * between them, where its edge does. In between, bilinear ground makes the clearance a parabola.
 */
final class Descent {
  /** Over 9 km, the Earth's curve takes a ray under 2 m from such a piece. */
  private static final double STRAIGHT_DEG = 0.08;

  private static final double CLOSE_M = 0.25;
  private static final int REFINEMENTS = 12;

  private final Relief relief;
  private final Viewpoint viewpoint;
  private double ceilingM;

  /** From its top, at 0, to its bottom, at 1. */
  private record Piece(double row, double rows, double col, double cols, double topM, double lowM) {
    double heightM(double along) {
      return between(topM, lowM, along);
    }
  }

  Descent(Relief relief, Viewpoint viewpoint) {
    this.relief = relief;
    this.viewpoint = viewpoint;
  }

  /**
   * The height at which a ray first meets the ground, or {@code lowM} if it is clear so far.
   *
   * @param seen where the ray meets the ellipsoid
   * @param low the point beneath the ray where it is at {@code lowM}
   */
  double firstGroundM(LonLat seen, double ceilingM, LonLat low, double lowM) {
    this.ceilingM = ceilingM;
    double metM =
        ceilingM > lowM ? follow(seen, beneath(seen, ceilingM), ceilingM, low, lowM) : Double.NaN;
    return Double.isNaN(metM) ? lowM : metM;
  }

  private LonLat beneath(LonLat seen, double heightM) {
    return viewpoint.parallax(seen.lonDeg(), seen.latDeg(), heightM);
  }

  /** The same longitude, within half a turn of another. */
  static double near(double otherDeg, double lonDeg) {
    return lonDeg - 360 * Math.rint((lonDeg - otherDeg) * (1.0 / 360));
  }

  /** NaN if the ray is clear. */
  private double follow(LonLat seen, LonLat top, double topM, LonLat low, double lowM) {
    double eastDeg = near(0, low.lonDeg() - top.lonDeg());
    double lengthDeg = Math.max(Math.abs(eastDeg), Math.abs(low.latDeg() - top.latDeg()));
    if (Double.isNaN(lengthDeg)) {
      return Double.NaN;
    }
    if (lengthDeg > STRAIGHT_DEG && topM - lowM > 1) {
      double middleM = (topM + lowM) / 2;
      LonLat middle = beneath(seen, middleM);
      double metM = follow(seen, top, topM, middle, middleM);
      return Double.isNaN(metM) ? follow(seen, middle, middleM, low, lowM) : metM;
    }
    double row = relief.row(top.latDeg());
    return walk(
        new Piece(
            row,
            relief.row(low.latDeg()) - row,
            relief.col(top.lonDeg()),
            eastDeg * relief.colsPerDegree(),
            topM,
            lowM));
  }

  private double walk(Piece piece) {
    double perRow = 0.5 / Math.abs(piece.rows);
    double perCol = 0.5 / Math.abs(piece.cols);
    double nextRow = perRow * toHalfCell(piece.row, piece.rows);
    double nextCol = perCol * toHalfCell(piece.col, piece.cols);
    double above = 0;
    double aboveM = clearanceM(piece, 0);
    if (aboveM <= 0) {
      return piece.topM;
    }
    while (above < 1) {
      double along = Math.min(1, Math.min(nextRow, nextCol));
      double clearM = clearanceM(piece, along);
      // The parabola sags by a quarter of the cell's twist, which is under twice the ceiling.
      double mostSagM =
          ceilingM / 2 * Math.abs(piece.rows * piece.cols) * (along - above) * (along - above);
      if (mostSagM > CLOSE_M && Math.min(aboveM, clearM) < mostSagM) {
        double lowest = lowest(piece, above, aboveM, along, clearM);
        double lowestM = lowest > above && lowest < along ? clearanceM(piece, lowest) : Double.NaN;
        if (lowestM <= 0) {
          return piece.heightM(refine(piece, above, aboveM, lowest, lowestM));
        }
      }
      if (clearM <= 0) {
        return piece.heightM(refine(piece, above, aboveM, along, clearM));
      }
      nextRow += nextRow <= along ? perRow : 0;
      nextCol += nextCol <= along ? perCol : 0;
      above = along;
      aboveM = clearM;
    }
    return Double.NaN;
  }

  /** Where the parabola through two clearances and the one midway is least; NaN if it arches. */
  private double lowest(Piece piece, double from, double fromM, double to, double toM) {
    double bendM = fromM + toM - 2 * clearanceM(piece, (from + to) / 2);
    return bendM > 0 ? between(from, to, 0.5 + (fromM - toM) / (4 * bendM)) : Double.NaN;
  }

  /** The way to the next whole or half cell, in half cells: over 0, and at most 1. */
  private static double toHalfCell(double cell, double direction) {
    double halves = direction < 0 ? -2 * cell : 2 * cell;
    return Math.floor(halves) + 1 - halves;
  }

  /** Regula falsi, with every other step a bisection: a model's edge may be a cliff. */
  private double refine(Piece piece, double above, double aboveM, double under, double underM) {
    for (int step = 0; step < REFINEMENTS && underM < -CLOSE_M; step++) {
      double along = between(above, under, step % 2 == 0 ? aboveM / (aboveM - underM) : 0.5);
      double clearM = clearanceM(piece, along);
      if (clearM > CLOSE_M) {
        above = along;
        aboveM = clearM;
      } else {
        under = along;
        underM = clearM;
      }
    }
    return under;
  }

  private double clearanceM(Piece piece, double along) {
    return piece.heightM(along)
        - relief.heightAtCellM(piece.row + along * piece.rows, piece.col + along * piece.cols);
  }
}

package org.fixedgrid.read.formats.xrit;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.binary.RecordFields;

/** The image navigation record. What its signs and offsets mean is each mission's own affair. */
record NavigationRecord(
    double lonDeg, int colFactor, int lineFactor, int colOffset, int lineOffset) {
  private static final Pattern PROJECTION =
      Pattern.compile("(?i)GEOS\\(\\s*([+-]?\\d{1,3}(?:\\.\\d*)?)\\s*\\)");
  // Above any factor for degrees (a 250 m step has 1.6e8), and below any for radians.
  private static final double RADIAN_FACTORS_FROM = 2e8;

  static NavigationRecord of(XritHeader header) {
    RecordFields record = header.record(XritHeader.NAVIGATION);
    String name = record.text(3, 32);
    Matcher projection = PROJECTION.matcher(name);
    if (!projection.matches()) {
      throw new BadInputException(
          "The image is in the projection '" + name + "', not on a geostationary fixed grid");
    }
    return new NavigationRecord(
        Double.parseDouble(projection.group(1)),
        perDegree(record.i32(35)),
        perDegree(record.i32(39)),
        record.i32(43),
        record.i32(47));
  }

  private static int perDegree(int factor) {
    return Math.abs((double) factor) < RADIAN_FACTORS_FROM
        ? factor
        : (int) Math.round(Math.toRadians(factor));
  }

  /** This record, if its factors have the signs by which a mission means its first corner. */
  NavigationRecord signed(int colSign, int lineSign, String corner, String mission) {
    if (Integer.signum(colFactor) == -colSign || Integer.signum(lineFactor) == -lineSign) {
      throw new BadInputException(
          "The image does not start at the " + corner + ", as " + mission + "'s do");
    }
    return this;
  }

  /** The Earth and orbit of the CGMS specification, for files that give none of their own. */
  static Viewpoint standardViewpoint(double lonDeg) {
    return new Viewpoint(lonDeg, 42164000, 6378169, 6356583.8);
  }

  /** The steps over a whole disk, with nadir at a line and column that count from 0. */
  ScanLattice lattice(int size, double nadirLine, double nadirCol) {
    return new ScanLattice(
        size, stepUrad(size, colFactor), stepUrad(size, lineFactor), nadirLine, nadirCol);
  }

  private static double stepUrad(int size, int factor) {
    double stepUrad = ScanLattice.stepUradOf(factor);
    double spanDeg = Math.toDegrees(size * stepUrad * 1e-6);
    // The Earth spans 17.4 degrees, and every mission's disk a little more.
    if (!(spanDeg > 17 && spanDeg < 19)) {
      throw RecordFields.contradiction(
          String.format(
              Locale.ROOT,
              "%d pixels with a scaling factor of %d span %.1f degrees, not the Earth's disk",
              size,
              factor,
              spanDeg));
    }
    return stepUrad;
  }
}

package org.fixedgrid.geometry;

import java.util.Optional;

/** Bounds of a window: on the ground, and in another satellite's image. */
final class Outlines {
  private static final int CELLS = 16;

  private Outlines() {}

  /** Whether any part of the window, out to its pixels' edges, looks at the Earth. */
  private static boolean seesEarth(Grid grid, Window window) {
    if (window.isEmpty() || !(grid instanceof FixedGrid fixed)) {
      return !window.isEmpty();
    }
    ScanLattice lattice = fixed.lattice();
    return fixed.onEarth(
        clamp(lattice.centreLine(), window.firstLine() - 0.5, window.endLine() - 0.5),
        clamp(lattice.centreCol(), window.firstCol() - 0.5, window.endCol() - 0.5));
  }

  private static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }

  // Neither pole is in sight, so the extremes lie on the window's edge or on the limb inside it.
  static Optional<GeoBox> groundBounds(FixedGrid grid, Window window) {
    if (!seesEarth(grid, window)) {
      return Optional.empty();
    }
    Extent extent = new Extent();
    double top = window.firstLine() - 0.5;
    double left = window.firstCol() - 0.5;
    for (int i = 0; i <= window.height(); i++) {
      addGround(grid, window, top + i, left, extent);
      addGround(grid, window, top + i, left + window.width(), extent);
    }
    for (int j = 0; j <= window.width(); j++) {
      addGround(grid, window, top, left + j, extent);
      addGround(grid, window, top + window.height(), left + j, extent);
    }
    double lonDeg = grid.viewpoint().lonDeg();
    return Optional.of(
        new GeoBox(
            Trig.wrapDeg(lonDeg + extent.leastX),
            extent.leastY,
            Trig.wrapDeg(lonDeg + extent.mostX),
            extent.mostY));
  }

  private static void addGround(
      FixedGrid grid, Window window, double line, double col, Extent extent) {
    Vector point = new Vector();
    grid.normalOrLimb(line, col, point);
    double lonDeg = point.lonDeg();
    double latDeg = point.latDeg();
    grid.viewpoint().normalToGround(point);
    groundToPixel(grid, point);
    // A point in space moves to the limb, which counts only where it passes by the window.
    if (point.x >= window.firstLine() - 2
        && point.x <= window.endLine() + 1
        && point.y >= window.firstCol() - 2
        && point.y <= window.endCol() + 1) {
      extent.add(lonDeg, latDeg, 0);
    }
  }

  // Without the test of visibility, so that it is continuous across the horizon.
  private static void groundToPixel(FixedGrid grid, Vector ground) {
    ground.x = grid.viewpoint().distanceM() - ground.x;
    grid.sightToPixel(ground);
  }

  /**
   * A window of {@code to} that holds every pixel which looks into the window of {@code from}.
   *
   * <p>The window is cut into cells. All ground in a cell lies within the cell's diameter of a
   * corner, and moving d metres turns a line of sight by at most d over the satellite's height.
   */
  static Window reach(Grid from, Window window, FixedGrid to) {
    if (!seesEarth(from, window)) {
      return Window.EMPTY;
    }
    Viewpoint viewpoint = to.viewpoint();
    ScanLattice lattice = to.lattice();
    double metresPerPixel =
        (viewpoint.distanceM() - viewpoint.equatorialRadiusM())
            * 1e-6
            * Math.min(lattice.colStepUrad(), lattice.lineStepUrad());
    Vector[][] corners = groundCorners(from, window, viewpoint);
    Extent extent = new Extent();
    Vector pixel = new Vector();
    for (int i = 0; i < CELLS; i++) {
      for (int j = 0; j < CELLS; j++) {
        Vector[] cell = {
          corners[i][j], corners[i][j + 1], corners[i + 1][j], corners[i + 1][j + 1]
        };
        double diameterM = diameterM(cell);
        for (Vector corner : cell) {
          if (corner.x + diameterM >= viewpoint.horizonM()) {
            pixel.set(corner.x, corner.y, corner.z);
            groundToPixel(to, pixel);
            extent.add(pixel.x, pixel.y, diameterM / metresPerPixel + 1);
          }
        }
      }
    }
    if (extent.leastX > extent.mostX) {
      return Window.EMPTY;
    }
    return Window.between(
            (int) Math.floor(extent.leastX),
            (int) Math.floor(extent.leastY),
            (int) Math.ceil(extent.mostX) + 1,
            (int) Math.ceil(extent.mostY) + 1)
        .intersection(to.window());
  }

  private static Vector[][] groundCorners(Grid from, Window window, Viewpoint viewpoint) {
    double turnRad = Math.toRadians(from.frameLonDeg() - viewpoint.lonDeg());
    double cos = Math.cos(turnRad);
    double sin = Math.sin(turnRad);
    Vector[][] corners = new Vector[CELLS + 1][CELLS + 1];
    for (int i = 0; i <= CELLS; i++) {
      for (int j = 0; j <= CELLS; j++) {
        Vector corner = new Vector();
        from.normalOrLimb(
            window.firstLine() - 0.5 + (double) i * window.height() / CELLS,
            window.firstCol() - 0.5 + (double) j * window.width() / CELLS,
            corner);
        corner.turn(cos, sin);
        viewpoint.normalToGround(corner);
        corners[i][j] = corner;
      }
    }
    return corners;
  }

  private static double diameterM(Vector[] points) {
    double most = 0;
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        double dx = points[i].x - points[j].x;
        double dy = points[i].y - points[j].y;
        double dz = points[i].z - points[j].z;
        most = Math.max(most, dx * dx + dy * dy + dz * dz);
      }
    }
    return Math.sqrt(most);
  }

  private static final class Extent {
    double leastX = Double.POSITIVE_INFINITY;
    double leastY = Double.POSITIVE_INFINITY;
    double mostX = Double.NEGATIVE_INFINITY;
    double mostY = Double.NEGATIVE_INFINITY;

    void add(double x, double y, double margin) {
      leastX = Math.min(leastX, x - margin);
      leastY = Math.min(leastY, y - margin);
      mostX = Math.max(mostX, x + margin);
      mostY = Math.max(mostY, y + margin);
    }
  }
}

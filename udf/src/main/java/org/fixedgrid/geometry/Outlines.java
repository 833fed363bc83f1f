package org.fixedgrid.geometry;

import java.util.Optional;

/** Bounds of a window: on the ground, and in another satellite's image. */
final class Outlines {
  private static final int CELLS = 16;
  private static final int BISECTIONS = 52;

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

  // Within a quadrant of the disk, longitude and latitude change one way along every line, every
  // column and the limb. So the extremes lie where the window's edges and the two axes end or
  // cross.
  static Optional<GeoBox> groundBounds(FixedGrid grid, Window window) {
    if (!seesEarth(grid, window)) {
      return Optional.empty();
    }
    double top = window.firstLine() - 0.5;
    double bottom = window.endLine() - 0.5;
    double left = window.firstCol() - 0.5;
    double right = window.endCol() - 0.5;
    double innerLine = clamp(grid.lattice().centreLine(), top, bottom);
    double innerCol = clamp(grid.lattice().centreCol(), left, right);
    Extent extent = new Extent();
    for (double line : new double[] {top, innerLine, bottom}) {
      addFarthestGround(grid, new Pixel(line, innerCol), new Pixel(line, left), extent);
      addFarthestGround(grid, new Pixel(line, innerCol), new Pixel(line, right), extent);
    }
    for (double col : new double[] {left, innerCol, right}) {
      addFarthestGround(grid, new Pixel(innerLine, col), new Pixel(top, col), extent);
      addFarthestGround(grid, new Pixel(innerLine, col), new Pixel(bottom, col), extent);
    }
    double lonDeg = grid.viewpoint().lonDeg();
    double eastDeg = Trig.wrapDeg(lonDeg + extent.mostX);
    return Optional.of(
        new GeoBox(
            Trig.wrapDeg(lonDeg + extent.leastX),
            extent.leastY,
            eastDeg == -180 ? 180 : eastDeg,
            extent.mostY));
  }

  /** Going away from an axis, adds the ground at the end, or at the limb if that comes first. */
  private static void addFarthestGround(FixedGrid grid, Pixel start, Pixel end, Extent extent) {
    if (!grid.onEarth(start.line(), start.col())) {
      return;
    }
    Pixel inside = start;
    Pixel last = end;
    if (!grid.onEarth(end.line(), end.col())) {
      for (int i = 0; i < BISECTIONS; i++) {
        Pixel middle =
            new Pixel((inside.line() + last.line()) / 2, (inside.col() + last.col()) / 2);
        if (grid.onEarth(middle.line(), middle.col())) {
          inside = middle;
        } else {
          last = middle;
        }
      }
    }
    Vector normal = new Vector();
    grid.normalOrLimb(last.line(), last.col(), normal);
    extent.add(normal.lonDeg(), normal.latDeg(), 0);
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

package org.fixedgrid.geometry;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A geostationary fixed grid: a viewpoint, a definition of the scan angles, and equal steps of
 * them. A pixel on the Earth goes to the ground and back to within 1e-6 pixel.
 */
public final class FixedGrid extends Grid {
  private static final long serialVersionUID = 1;
  static final int DEFAULT_TILE_SIZE = 512;
  private static final int MIN_TILE_SIZE = 16;

  private final String preset;
  private final Definition definition;
  private final Viewpoint viewpoint;
  private final ScanLattice lattice;
  private final int tileSize;

  FixedGrid(
      String preset, Definition definition, Viewpoint viewpoint, ScanLattice lattice, int tile) {
    Decimals.requireWithin("tile", tile, MIN_TILE_SIZE, MAX_TILE_SIZE);
    this.preset = preset;
    this.definition = definition;
    this.viewpoint = viewpoint;
    this.lattice = lattice;
    this.tileSize = tile;
  }

  /** A grid of its own, named after no preset. */
  public static FixedGrid of(Definition definition, Viewpoint viewpoint, ScanLattice lattice) {
    return new FixedGrid(GridStrings.CUSTOM, definition, viewpoint, lattice, DEFAULT_TILE_SIZE);
  }

  /** Like {@link Grid#parse}, but refuses a lat/lon grid. */
  public static FixedGrid parse(String text) {
    if (Grid.parse(text) instanceof FixedGrid grid) {
      return grid;
    }
    throw new IllegalArgumentException(
        "Grid '" + text + "' has no satellite: a fixed grid such as fy4a-2km is needed here");
  }

  public Definition definition() {
    return definition;
  }

  public Viewpoint viewpoint() {
    return viewpoint;
  }

  public ScanLattice lattice() {
    return lattice;
  }

  /** Takes the sweep, ellipsoid and distance of a definition; keeps longitude, step and size. */
  public FixedGrid withDefinition(Definition other) {
    return with(other, other.viewpoint(viewpoint.lonDeg()), lattice);
  }

  /** Other parameters, with the same tile size and written as overrides of the same preset. */
  public FixedGrid with(Definition sweep, Viewpoint newViewpoint, ScanLattice newLattice) {
    return new FixedGrid(preset, sweep, newViewpoint, newLattice, tileSize);
  }

  @Override
  public int lines() {
    return lattice.size();
  }

  @Override
  public int cols() {
    return lattice.size();
  }

  @Override
  public int tileSize() {
    return tileSize;
  }

  /** The scan angles of a ground point; NaN out of sight. */
  public ScanAngles angles(double lonDeg, double latDeg) {
    Vector sight = viewpoint.sightTo(lonDeg, latDeg);
    return new ScanAngles(definition.xRad(sight), definition.yRad(sight));
  }

  /** The ground that two scan angles look at; NaN in space. */
  public LonLat anglesLonLat(double xRad, double yRad) {
    Vector point = new Vector();
    anglesToLonLat(xRad, yRad, point);
    return new LonLat(point.x, point.y);
  }

  /**
   * The scan angles of a point straight above the ground that two scan angles look at. Angles that
   * look into space stand for the limb on their side of the disk.
   */
  public ScanAngles anglesAbove(double xRad, double yRad, double heightM) {
    Vector point = new Vector();
    definition.sight(xRad, yRad, point);
    viewpoint.sightToNormalOrLimb(point);
    double rise = heightM / point.length();
    double towardM = rise * point.x;
    double eastM = rise * point.y;
    double northM = rise * point.z;
    viewpoint.normalToGround(point);
    point.set(viewpoint.distanceM() - point.x - towardM, point.y + eastM, point.z + northM);
    return new ScanAngles(definition.xRad(point), definition.yRad(point));
  }

  /** Whether a pixel position looks at the Earth. */
  public boolean onEarth(double line, double col) {
    Vector vector = new Vector();
    anglesToNormal(lattice.xRad(col), lattice.yRad(line), vector);
    return !Double.isNaN(vector.x);
  }

  /** The pixels of one line whose centres look at the Earth. */
  public Window earthSpan(int line) {
    int middle = (int) Math.round(lattice.centreCol());
    if (!onEarth(line, middle)) {
      return Window.EMPTY;
    }
    return Window.between(
        line, lastOnEarth(line, middle, -1), line + 1, lastOnEarth(line, middle, cols()) + 1);
  }

  // Bisection, not the limb's formula, so that the span agrees with lonLat in every pixel.
  private int lastOnEarth(int line, int earthCol, int spaceCol) {
    int inside = earthCol;
    int outside = spaceCol;
    while (Math.abs(outside - inside) > 1) {
      int between = (inside + outside) / 2;
      if (onEarth(line, between)) {
        inside = between;
      } else {
        outside = between;
      }
    }
    return inside;
  }

  @Override
  public void lonLat(Window window, double[] lonsDeg, double[] latsDeg) {
    forEachNormal(
        window,
        (index, normal) -> {
          lonsDeg[index] = Trig.wrapDeg(viewpoint.lonDeg() + normal.lonDeg());
          latsDeg[index] = normal.latDeg();
        });
  }

  @Override
  public Optional<GeoBox> bounds(Window window) {
    return Outlines.groundBounds(this, window);
  }

  String preset() {
    return preset;
  }

  private void anglesToNormal(double xRad, double yRad, Vector out) {
    // Beyond a right angle the sines repeat, and would find the Earth again.
    if (Math.abs(xRad) < Math.PI / 2 && Math.abs(yRad) < Math.PI / 2) {
      definition.sight(xRad, yRad, out);
      viewpoint.sightToNormal(out);
    } else {
      out.clear();
    }
  }

  private void anglesToLonLat(double xRad, double yRad, Vector out) {
    anglesToNormal(xRad, yRad, out);
    out.set(Trig.wrapDeg(viewpoint.lonDeg() + out.lonDeg()), out.latDeg(), 0);
  }

  @Override
  void toLonLat(double line, double col, Vector out) {
    anglesToLonLat(lattice.xRad(col), lattice.yRad(line), out);
  }

  @Override
  void toPixel(double lonDeg, double latDeg, Vector out) {
    out.setNormal(lonDeg - viewpoint.lonDeg(), latDeg);
    normalToPixel(out);
  }

  @Override
  double frameLonDeg() {
    return viewpoint.lonDeg();
  }

  @Override
  double lineAngleRad(double line) {
    return forward(lattice.yRad(line));
  }

  @Override
  double colAngleRad(double col) {
    return forward(lattice.xRad(col));
  }

  private static double forward(double angleRad) {
    return Math.abs(angleRad) < Math.PI / 2 ? angleRad : Double.NaN;
  }

  @Override
  void normal(double cosCol, double sinCol, double cosLine, double sinLine, Vector out) {
    definition.sight(cosCol, sinCol, cosLine, sinLine, out);
    viewpoint.sightToNormal(out);
  }

  @Override
  void normalToPixel(Vector vector) {
    viewpoint.normalToSight(vector);
    if (!Double.isNaN(vector.x)) {
      sightToPixel(vector);
    }
  }

  void sightToPixel(Vector sight) {
    sight.set(lattice.line(definition.yRad(sight)), lattice.col(definition.xRad(sight)), 0);
  }

  @Override
  void normalOrLimb(double line, double col, Vector out) {
    definition.sight(lattice.xRad(col), lattice.yRad(line), out);
    viewpoint.sightToNormalOrLimb(out);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FixedGrid grid
        && definition == grid.definition
        && viewpoint.equals(grid.viewpoint)
        && lattice.equals(grid.lattice)
        && tileSize == grid.tileSize;
  }

  @Override
  public int hashCode() {
    return Objects.hash(definition.sweepAxis(), viewpoint, lattice, tileSize);
  }

  @Override
  public String toString() {
    return GridStrings.format(this);
  }
}

package org.fixedgrid.geometry;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Equal steps of longitude and latitude over the globe, from the corner 90N 180W. */
public final class LatLonGrid extends Grid {
  private static final long serialVersionUID = 1;
  private static final int TILES_POLE_TO_POLE = 30;

  private final int lines;
  private final int tileSize;

  LatLonGrid(int lines, int tileSize) {
    Decimals.requireWithin("tile", tileSize, 1, MAX_TILE_SIZE);
    this.lines = lines;
    this.tileSize = tileSize;
  }

  /** The pixels in 6°, rounded up; in 3° where that would be over the largest tile. */
  static int defaultTileSize(int lines) {
    int tiles = TILES_POLE_TO_POLE * (lines > TILES_POLE_TO_POLE * MAX_TILE_SIZE ? 2 : 1);
    return (lines + tiles - 1) / tiles;
  }

  public double stepDeg() {
    return 180.0 / lines;
  }

  @Override
  public int lines() {
    return lines;
  }

  @Override
  public int cols() {
    return 2 * lines;
  }

  @Override
  public int tileSize() {
    return tileSize;
  }

  /** The south pole belongs to the last line. */
  @Override
  public int wholeLine(double line) {
    return line == lines - 0.5 ? lines - 1 : super.wholeLine(line);
  }

  /** 180°E is 180°W, in the first column. */
  @Override
  public int wholeCol(double col) {
    return col == cols() - 0.5 ? 0 : super.wholeCol(col);
  }

  @Override
  public void lonLat(Window window, double[] lonsDeg, double[] latsDeg) {
    Vector point = new Vector();
    int index = 0;
    for (int line = window.firstLine(); line < window.endLine(); line++) {
      for (int col = window.firstCol(); col < window.endCol(); col++, index++) {
        toLonLat(line, col, point);
        lonsDeg[index] = point.x;
        latsDeg[index] = point.y;
      }
    }
  }

  @Override
  public Optional<GeoBox> bounds(Window window) {
    Window inside = window.intersection(window());
    return inside.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new GeoBox(
                lonDeg(inside.firstCol() - 0.5),
                latDeg(inside.endLine() - 0.5),
                lonDeg(inside.endCol() - 0.5),
                latDeg(inside.firstLine() - 0.5)));
  }

  // One division, last, so that 0.025 comes out as the double nearest 0.025.
  private double lonDeg(double col) {
    return (col + 0.5 - lines) * 180 / lines;
  }

  private double latDeg(double line) {
    return (lines / 2.0 - line - 0.5) * 180 / lines;
  }

  @Override
  void toLonLat(double line, double col, Vector out) {
    double latDeg = latDeg(line);
    if (Math.abs(latDeg) <= 90 && Double.isFinite(col)) {
      out.set(Trig.wrapDeg(lonDeg(col)), latDeg, 0);
    } else {
      out.clear();
    }
  }

  @Override
  void toPixel(double lonDeg, double latDeg, Vector out) {
    if (Math.abs(latDeg) <= 90 && Double.isFinite(lonDeg)) {
      double col = (Trig.wrapDeg(lonDeg) + 180) * lines / 180 - 0.5;
      out.set((90 - latDeg) * lines / 180 - 0.5, col, 0);
    } else {
      out.clear();
    }
  }

  @Override
  double frameLonDeg() {
    return 0;
  }

  @Override
  double lineAngleRad(double line) {
    double latDeg = latDeg(line);
    return Math.abs(latDeg) <= 90 ? Math.toRadians(latDeg) : Double.NaN;
  }

  @Override
  double colAngleRad(double col) {
    return Math.toRadians(lonDeg(col));
  }

  @Override
  void normal(double cosCol, double sinCol, double cosLine, double sinLine, Vector out) {
    out.set(cosLine * cosCol, cosLine * sinCol, sinLine);
  }

  @Override
  void normalToPixel(Vector vector) {
    toPixel(vector.lonDeg(), vector.latDeg(), vector);
  }

  @Override
  void normalOrLimb(double line, double col, Vector out) {
    out.setNormal(lonDeg(col), Math.max(-90, Math.min(90, latDeg(line))));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LatLonGrid grid && lines == grid.lines && tileSize == grid.tileSize;
  }

  @Override
  public int hashCode() {
    return Objects.hash(lines, tileSize);
  }

  @Override
  public String toString() {
    String preset = "latlon-" + Decimals.format(stepDeg());
    return tileSize == defaultTileSize(lines) ? preset : preset + ",tile=" + tileSize;
  }
}

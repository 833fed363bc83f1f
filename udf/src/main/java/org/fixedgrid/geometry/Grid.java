package org.fixedgrid.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Pixels over the whole disk or globe, north up and west left, cut into square tiles.
 *
 * <p>Grids are immutable and safe to share between threads. They are equal when their pixels and
 * tiles are, whichever preset they were named after; {@link #toString} parses back to an equal one.
 */
public abstract sealed class Grid implements Serializable permits FixedGrid, LatLonGrid {
  private static final long serialVersionUID = 1;
  static final int MAX_TILE_SIZE = 4096;

  Grid() {}

  /**
   * Reads a preset and its overrides, such as {@code fy4a-2km,definition=goes}.
   *
   * @throws IllegalArgumentException naming the mistake
   */
  public static Grid parse(String text) {
    return GridStrings.parse(text);
  }

  /** The names of the fixed-grid presets. */
  public static List<String> presets() {
    return List.copyOf(Presets.names());
  }

  public abstract int lines();

  public abstract int cols();

  /** The side of a tile in pixels. Tiles on the south and east edges may be smaller. */
  public abstract int tileSize();

  /** The ground under a pixel; NaN in space. */
  public final LonLat lonLat(double line, double col) {
    Vector point = new Vector();
    toLonLat(line, col, point);
    return new LonLat(point.x, point.y);
  }

  /** {@link #lonLat(double, double)} for each pair. The results may overwrite the arguments. */
  public final void lonLat(double[] lines, double[] cols, double[] lonsDeg, double[] latsDeg) {
    Vector point = new Vector();
    for (int i = 0; i < lines.length; i++) {
      toLonLat(lines[i], cols[i], point);
      lonsDeg[i] = point.x;
      latsDeg[i] = point.y;
    }
  }

  /** The ground under every pixel centre of a window, row by row. */
  public abstract void lonLat(Window window, double[] lonsDeg, double[] latsDeg);

  /** Where a ground point is on this grid; NaN out of sight. */
  public final Pixel pixel(double lonDeg, double latDeg) {
    Vector point = new Vector();
    toPixel(lonDeg, latDeg, point);
    return new Pixel(point.x, point.y);
  }

  /** {@link #pixel(double, double)} for each pair. The results may overwrite the arguments. */
  public final void pixel(double[] lonsDeg, double[] latsDeg, double[] lines, double[] cols) {
    Vector point = new Vector();
    for (int i = 0; i < lonsDeg.length; i++) {
      toPixel(lonsDeg[i], latsDeg[i], point);
      lines[i] = point.x;
      cols[i] = point.y;
    }
  }

  /** The line whose pixels hold a fractional line, or -1 if none does. */
  public int wholeLine(double line) {
    return line >= -0.5 && line < lines() - 0.5 ? (int) (line + 0.5) : -1;
  }

  /** The column whose pixels hold a fractional column, or -1 if none does. */
  public int wholeCol(double col) {
    return col >= -0.5 && col < cols() - 0.5 ? (int) (col + 0.5) : -1;
  }

  public final Window window() {
    return new Window(0, 0, lines(), cols());
  }

  public final int tileRows() {
    return (lines() + tileSize() - 1) / tileSize();
  }

  public final int tileCols() {
    return (cols() + tileSize() - 1) / tileSize();
  }

  /** The pixels of one tile; empty if the grid has no such tile. */
  public final Window tile(int tileY, int tileX) {
    if (tileY < 0 || tileY >= tileRows() || tileX < 0 || tileX >= tileCols()) {
      return Window.EMPTY;
    }
    int side = tileSize();
    return new Window(tileY * side, tileX * side, side, side).intersection(window());
  }

  /** The box around the ground in a window, out to its pixels' edges; empty if all is space. */
  public abstract Optional<GeoBox> bounds(Window window);

  /** Writes longitude to {@code out.x} and latitude to {@code out.y}. */
  abstract void toLonLat(double line, double col, Vector out);

  /** Writes the line to {@code out.x} and the column to {@code out.y}. */
  abstract void toPixel(double lonDeg, double latDeg, Vector out);

  // Conversions meet at the ground's upward normal, in a frame whose x axis is at frameLonDeg().
  // Each ground point has one angle that depends on its line alone and one on its column alone, so
  // that bulk forms take each sine once.

  abstract double frameLonDeg();

  abstract double lineAngleRad(double line);

  abstract double colAngleRad(double col);

  abstract void normal(double cosCol, double sinCol, double cosLine, double sinLine, Vector out);

  /** Replaces a normal by its line (x) and column (y). */
  abstract void normalToPixel(Vector vector);

  /** The normal under a pixel, or at the limb beside a pixel in space. */
  abstract void normalOrLimb(double line, double col, Vector out);

  /** Receives the normal of each pixel with its index in the window. */
  interface NormalSink {
    void accept(int index, Vector normal);
  }

  final void forEachNormal(Window window, NormalSink sink) {
    double[] cosCol = new double[window.width()];
    double[] sinCol = new double[window.width()];
    for (int j = 0; j < cosCol.length; j++) {
      double angle = colAngleRad(window.firstCol() + j);
      cosCol[j] = Trig.cos(angle);
      sinCol[j] = Trig.sin(angle);
    }
    Vector[] normals = new Vector[cosCol.length];
    Arrays.setAll(normals, j -> new Vector());
    for (int i = 0; i < window.height(); i++) {
      double angle = lineAngleRad(window.firstLine() + i);
      double cosLine = Trig.cos(angle);
      double sinLine = Trig.sin(angle);
      // Two short loops, in which the CPU overlaps the roots and divisions of several pixels.
      for (int j = 0; j < normals.length; j++) {
        normal(cosCol[j], sinCol[j], cosLine, sinLine, normals[j]);
      }
      for (int j = 0; j < normals.length; j++) {
        sink.accept(i * normals.length + j, normals[j]);
      }
    }
  }
}

package org.fixedgrid.jobs.aggregate.area;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.place.PixelOutlines;

/** The area that each pixel of a tile shares with each cell of a coarser grid. */
final class CellOverlaps {
  /** A fixed grid's pixel is cut into parts of about a quarter of a cell, within these bounds. */
  private static final int MIN_PARTS = 4;

  private static final int MAX_PARTS = 64;

  private final LatLonGrid target;
  private final Map<Integer, InTile> byTile = new TreeMap<>();

  /** The overlaps that fall in one tile of the coarser grid. */
  static final class InTile {
    final int tileY;
    final int tileX;
    Window cells = Window.EMPTY;
    int size;
    int[] pixels = new int[16];
    int[] lines = new int[16];
    int[] cols = new int[16];
    double[] areas = new double[16];

    InTile(int tileY, int tileX) {
      this.tileY = tileY;
      this.tileX = tileX;
    }

    private void add(int pixel, int line, int col, double area) {
      for (int i = size - 1; i >= 0 && pixels[i] == pixel; i--) {
        if (lines[i] == line && cols[i] == col) {
          areas[i] += area;
          return;
        }
      }
      if (size == pixels.length) {
        pixels = Arrays.copyOf(pixels, 2 * size);
        lines = Arrays.copyOf(lines, 2 * size);
        cols = Arrays.copyOf(cols, 2 * size);
        areas = Arrays.copyOf(areas, 2 * size);
      }
      if (!cells.contains(line, col)) {
        cells = cells.union(new Window(line, col, 1, 1));
      }
      pixels[size] = pixel;
      lines[size] = line;
      cols[size] = col;
      areas[size++] = area;
    }
  }

  CellOverlaps(Grid grid, Window tile, LatLonGrid target) {
    this.target = target;
    if (grid instanceof LatLonGrid) {
      addExactly(grid.lines(), tile);
    } else {
      addByParts(new PixelOutlines(grid, tile));
    }
  }

  Collection<InTile> tiles() {
    return byTile.values();
  }

  // In units of 180° / (pixelLines × cellLines), every edge of both grids is a whole number.
  private void addExactly(long pixelLines, Window tile) {
    long cellLines = target.lines();
    double unitDeg = 180.0 / (pixelLines * cellLines);
    for (int row = 0; row < tile.height(); row++) {
      long top = (tile.firstLine() + row) * cellLines;
      for (long line = top / pixelLines; line * pixelLines < top + cellLines; line++) {
        double northDeg = 90 - unitDeg * Math.max(top, line * pixelLines);
        double southDeg = 90 - unitDeg * Math.min(top + cellLines, (line + 1) * pixelLines);
        double unitArea = PixelOutlines.area(unitDeg, southDeg, northDeg);
        for (int j = 0; j < tile.width(); j++) {
          long left = (tile.firstCol() + j) * cellLines;
          for (long col = left / pixelLines; col * pixelLines < left + cellLines; col++) {
            long width =
                Math.min(left + cellLines, (col + 1) * pixelLines)
                    - Math.max(left, col * pixelLines);
            add(row * tile.width() + j, (int) line, (int) col, width * unitArea);
          }
        }
      }
    }
  }

  private void addByParts(PixelOutlines outlines) {
    double[] areas = outlines.areas();
    double[] cols = new double[4];
    double[] lines = new double[4];
    for (int pixel = 0; pixel < areas.length; pixel++) {
      if (areas[pixel] > 0) {
        outlines.corners(pixel, cols, lines);
        for (int k = 0; k < 4; k++) {
          cols[k] = (cols[k] + 180) / target.stepDeg();
          lines[k] = (90 - lines[k]) / target.stepDeg();
        }
        int parts = Math.max(parts(cols), parts(lines));
        for (int i = 0; i < parts; i++) {
          for (int j = 0; j < parts; j++) {
            double south = (i + 0.5) / parts;
            double east = (j + 0.5) / parts;
            add(
                pixel,
                (int) between(lines, south, east),
                Math.floorMod((int) Math.floor(between(cols, south, east)), target.cols()),
                areas[pixel] / (parts * parts));
          }
        }
      }
    }
  }

  /** Along each side of a pixel whose corners lie at these fractional cells. */
  private static int parts(double[] corners) {
    double low = Math.min(Math.min(corners[0], corners[1]), Math.min(corners[2], corners[3]));
    double high = Math.max(Math.max(corners[0], corners[1]), Math.max(corners[2], corners[3]));
    return Math.floor(low) == Math.floor(high)
        ? 1
        : (int) Math.min(MAX_PARTS, MIN_PARTS * Math.ceil(high - low));
  }

  private static double between(double[] corners, double south, double east) {
    double top = corners[0] + east * (corners[1] - corners[0]);
    return top + south * (corners[2] + east * (corners[3] - corners[2]) - top);
  }

  private void add(int pixel, int line, int col, double area) {
    int tileY = line / target.tileSize();
    int tileX = col / target.tileSize();
    byTile
        .computeIfAbsent(tileY * target.tileCols() + tileX, unused -> new InTile(tileY, tileX))
        .add(pixel, line, col, area);
  }
}

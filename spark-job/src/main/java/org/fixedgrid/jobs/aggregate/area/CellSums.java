package org.fixedgrid.jobs.aggregate.area;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.PixelSums;
import org.fixedgrid.jobs.aggregate.mean.TileMeans;
import org.fixedgrid.place.PixelOutlines;

/** Area-weighted sums of pixels' means, in some cells of a coarser grid. */
final class CellSums implements Serializable {
  private static final long serialVersionUID = 1;

  private final Window cells;
  private final double[] areas;
  private final double[] means;
  private final double[] squares;
  private final double[] counts;
  private final float[] minima;
  private final float[] maxima;

  private final double[][] further;

  CellSums(Window cells, int furtherLayers) {
    this.cells = cells;
    int size = (int) cells.pixels();
    areas = new double[size];
    further = new double[furtherLayers][size];
    means = new double[size];
    squares = new double[size];
    counts = new double[size];
    minima = new float[size];
    maxima = new float[size];
    Arrays.fill(minima, Float.POSITIVE_INFINITY);
    Arrays.fill(maxima, Float.NEGATIVE_INFINITY);
  }

  /** Adds a tile's pixels, with their areas times a weight. */
  void add(TileMeans tile, CellOverlaps.InTile overlaps, double weight) {
    PixelSums.Spread spread = tile.spread();
    for (int k = 0; k < overlaps.size; k++) {
      int pixel = overlaps.pixels[k];
      double mean = tile.means()[pixel];
      if (!Double.isNaN(mean)) {
        int cell = index(overlaps.lines[k], overlaps.cols[k]);
        double area = overlaps.areas[k] * weight;
        double stddev = spread.stddevs()[pixel];
        areas[cell] += area;
        means[cell] += area * mean;
        squares[cell] += area * (mean * mean + stddev * stddev);
        counts[cell] += area * tile.counts()[pixel];
        for (int layer = 0; layer < further.length; layer++) {
          further[layer][cell] += area * tile.further().get(layer)[pixel];
        }
        minima[cell] = Math.min(minima[cell], spread.minima()[pixel]);
        maxima[cell] = Math.max(maxima[cell], spread.maxima()[pixel]);
      }
    }
  }

  /** Adds the sums of some of these cells. */
  void add(CellSums part) {
    for (int i = 0; i < part.areas.length; i++) {
      int width = part.cells.width();
      int cell = index(part.cells.firstLine() + i / width, part.cells.firstCol() + i % width);
      areas[cell] += part.areas[i];
      means[cell] += part.means[i];
      squares[cell] += part.squares[i];
      counts[cell] += part.counts[i];
      for (int layer = 0; layer < further.length; layer++) {
        further[layer][cell] += part.further[layer][i];
      }
      minima[cell] = Math.min(minima[cell], part.minima[i]);
      maxima[cell] = Math.max(maxima[cell], part.maxima[i]);
    }
  }

  private int index(int line, int col) {
    return (line - cells.firstLine()) * cells.width() + col - cells.firstCol();
  }

  /** Of a whole tile's cells. One whose pixels with a mean cover under a share of it has none. */
  TileMeans finish(TileMeans.Heading heading, LatLonGrid grid, double minArea) {
    float[] cellMeans = new float[areas.length];
    float[] cellCounts = new float[areas.length];
    float[] stddevs = new float[areas.length];
    for (int i = 0; i < areas.length; i++) {
      int line = cells.firstLine() + i / cells.width();
      double northDeg = 90 - line * grid.stepDeg();
      double whole = PixelOutlines.area(grid.stepDeg(), northDeg - grid.stepDeg(), northDeg);
      double mean = means[i] / areas[i];
      cellMeans[i] = areas[i] >= minArea * whole * (1 - 1e-9) ? (float) mean : Float.NaN;
      cellCounts[i] = areas[i] > 0 ? (float) (counts[i] / areas[i]) : 0;
      stddevs[i] = (float) Math.sqrt(Math.max(0, squares[i] / areas[i] - mean * mean));
    }
    return new TileMeans(
        heading,
        cells.firstLine() / grid.tileSize(),
        cells.firstCol() / grid.tileSize(),
        cellMeans,
        cellCounts,
        new PixelSums.Spread(stddevs, minima, maxima),
        null,
        Stream.of(further).map(this::byArea).toList());
  }

  private float[] byArea(double[] sums) {
    float[] values = new float[sums.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (sums[i] / areas[i]);
    }
    return values;
  }

  int furtherLayers() {
    return further.length;
  }
}

package org.fixedgrid.jobs.aggregate.area;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.jobs.aggregate.mean.TileMeans;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Rdds;

/**
 * Averages pixels' means over the cells of a coarser grid, by area. Only the sums of each cell are
 * shuffled.
 *
 * @param minArea the share of a cell that pixels with a mean must cover
 */
public record Coarsening(LatLonGrid target, double minArea) implements Serializable {
  private record Key(SeriesKey series, Instant time, int tileY, int tileX)
      implements Serializable {}

  /** What one tile gives to one of the coarser grid. */
  public static final class Piece implements Serializable {
    private static final long serialVersionUID = 1;

    private final Key key;
    private final String origin;
    private final TileMeans.Heading heading;
    private final CellSums sums;

    private Piece(Key key, String origin, TileMeans.Heading heading, CellSums sums) {
      this.key = key;
      this.origin = origin;
      this.heading = heading;
      this.sums = sums;
    }
  }

  public void requireCoarserThan(Grid source) {
    double stepDeg = source instanceof LatLonGrid cells ? cells.stepDeg() : nadirStepDeg(source);
    if (target.stepDeg() < stepDeg) {
      throw new UsageException(
          "--to " + target + " is finer than " + source + ", and aggregate can only coarsen");
    }
  }

  private static double nadirStepDeg(Grid source) {
    FixedGrid grid = (FixedGrid) source;
    double line = grid.lattice().line(0);
    double col = grid.lattice().col(0);
    return grid.lonLat(line - 0.5, col).latDeg() - grid.lonLat(line + 0.5, col).latDeg();
  }

  /**
   * The pieces of one tile's means, each made when it is asked for.
   *
   * @param weight of the tile's grid among those of its platform, at a period's time
   */
  public Iterator<List<Piece>> pieces(
      TileHistory tile, Iterator<TileMeans> all, ToDoubleFunction<Instant> weight) {
    CellOverlaps overlaps = new CellOverlaps(tile.grid(), tile.window(), target);
    String origin = tile.grid() + " " + tile.window();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return all.hasNext();
      }

      @Override
      public List<Piece> next() {
        TileMeans means = all.next();
        TileMeans.Heading heading = means.heading().on(target);
        double share = weight.applyAsDouble(heading.time());
        List<Piece> pieces = new ArrayList<>();
        for (CellOverlaps.InTile part : overlaps.tiles()) {
          CellSums sums = new CellSums(part.cells, means.further().size());
          sums.add(means, part, share);
          Key key = new Key(heading.series(), heading.time(), part.tileY, part.tileX);
          pieces.add(new Piece(key, origin, heading, sums));
        }
        return pieces;
      }
    };
  }

  public JavaRDD<TileMeans> join(JavaRDD<List<Piece>> pieces) {
    JavaPairRDD<Key, Piece> keyed = pieces.flatMap(List::iterator).keyBy(piece -> piece.key);
    return Rdds.groupByKey(keyed, pieces.getNumPartitions()).values().map(this::finish);
  }

  private TileMeans finish(Iterable<Piece> group) {
    List<Piece> pieces = new ArrayList<>();
    group.forEach(pieces::add);
    // In a fixed order, so that the last bits do not depend on the cluster.
    pieces.sort(Comparator.comparing(piece -> piece.origin));
    Piece first = pieces.get(0);
    CellSums all =
        new CellSums(target.tile(first.key.tileY, first.key.tileX), first.sums.furtherLayers());
    pieces.forEach(piece -> all.add(piece.sums));
    return all.finish(first.heading, target, minArea);
  }
}

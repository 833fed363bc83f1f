package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.PixelOutlines;
import org.fixedgrid.read.scene.Kind;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Polygons, whose edges are straight in longitude and latitude. A pixel weighs by the area that it
 * shares.
 */
public final class Regions extends Places {
  private static final long serialVersionUID = 1;

  /** A region is cut to blocks of so many pixels a side before it is cut to each pixel. */
  private static final int BLOCK = 16;

  /** Under this share of a pixel, an overlap is only the rounding of a common edge. */
  private static final double SLIVER = 1e-9;

  private final List<Geometry> shapes;

  private Regions(Map<String, Geometry> shapes) {
    super(List.copyOf(shapes.keySet()));
    this.shapes = List.copyOf(shapes.values());
  }

  public static Regions read(Storage storage, String path) throws IOException {
    return new Regions(new GeoJson(path).read(storage));
  }

  /** In the unit of the weights. */
  double[] areas() {
    return shapes.stream().mapToDouble(Regions::area).toArray();
  }

  @Override
  boolean takes(Kind kind) {
    return kind != Kind.CLASS;
  }

  @Override
  BitSet tiles(Grid grid) {
    BitSet tiles = new BitSet();
    for (int tile = 0; tile < grid.tileRows() * grid.tileCols(); tile++) {
      tiles.set(
          tile,
          envelope(grid, grid.tile(tile / grid.tileCols(), tile % grid.tileCols()))
              .filter(
                  box -> shapes.stream().anyMatch(shape -> laps(shape, box).findAny().isPresent()))
              .isPresent());
    }
    return tiles;
  }

  private static Optional<Envelope> envelope(Grid grid, Window window) {
    return grid.bounds(window)
        .map(
            box ->
                new Envelope(
                    box.westDeg(), box.westDeg() + box.widthDeg(), box.southDeg(), box.northDeg()));
  }

  /** The shape, moved by each number of turns that brings it into a box. */
  private static Stream<Geometry> laps(Geometry shape, Envelope box) {
    return IntStream.rangeClosed(-2, 2)
        .filter(
            lap -> {
              Envelope moved = shape.getEnvelopeInternal().copy();
              moved.translate(360.0 * lap, 0);
              return moved.intersects(box);
            })
        .mapToObj(
            lap ->
                lap == 0
                    ? shape
                    : AffineTransformation.translationInstance(360.0 * lap, 0).transform(shape));
  }

  private static Geometry clip(Geometry shape, Geometry by) {
    return OverlayNGRobust.overlay(shape, by, OverlayNG.INTERSECTION);
  }

  private static Geometry within(Geometry shape, Envelope box) {
    Geometry frame = shape.getFactory().toGeometry(box);
    return shape
        .getFactory()
        .createMultiPolygon(
            laps(shape, box).flatMap(lap -> polygons(clip(lap, frame))).toArray(Polygon[]::new));
  }

  private static Stream<Polygon> polygons(Geometry shape) {
    return IntStream.range(0, shape.getNumGeometries())
        .mapToObj(shape::getGeometryN)
        .filter(Polygon.class::isInstance)
        .map(Polygon.class::cast);
  }

  @Override
  Cutout cut(Grid grid, int tileY, int tileX, Kind kind) {
    Window tile = grid.tile(tileY, tileX);
    Cutout.Builder cutout = new Cutout.Builder(tile);
    Optional<Envelope> box = envelope(grid, tile);
    Map<Window, Optional<Envelope>> blocks = new LinkedHashMap<>();
    for (int region = 0; region < shapes.size() && box.isPresent(); region++) {
      Geometry inTile = within(shapes.get(region), box.get());
      for (int line = tile.firstLine(); line < tile.endLine() && !inTile.isEmpty(); line += BLOCK) {
        for (int col = tile.firstCol(); col < tile.endCol(); col += BLOCK) {
          Window block = new Window(line, col, BLOCK, BLOCK).intersection(tile);
          blocks
              .computeIfAbsent(block, window -> envelope(grid, window))
              .ifPresent(
                  around ->
                      addBlock(grid, block, within(inTile, around), around.centre().x, cutout));
        }
      }
      cutout.endPlace(region);
    }
    return cutout.build();
  }

  private static void addBlock(
      Grid grid, Window block, Geometry shape, double middleDeg, Cutout.Builder cutout) {
    if (shape.isEmpty()) {
      return;
    }
    PreparedGeometry prepared = PreparedGeometryFactory.prepare(shape);
    PixelOutlines outlines = new PixelOutlines(grid, block);
    double[] lonsDeg = new double[4];
    double[] latsDeg = new double[4];
    for (int pixel = 0; pixel < block.pixels(); pixel++) {
      if (!Double.isNaN(outlines.latDeg(pixel))) {
        outlines.corners(pixel, lonsDeg, latsDeg);
        double lapDeg = 360 * Math.rint((middleDeg - lonsDeg[0]) / 360);
        Geometry cell =
            shape
                .getFactory()
                .createMultiPointFromCoords(
                    IntStream.range(0, 4)
                        .mapToObj(k -> new Coordinate(lonsDeg[k] + lapDeg, latsDeg[k]))
                        .toArray(Coordinate[]::new))
                .convexHull();
        double whole = area(cell);
        double shared =
            prepared.covers(cell) ? whole : prepared.intersects(cell) ? area(clip(shape, cell)) : 0;
        if (shared > SLIVER * whole) {
          cutout.add(
              block.firstLine() + pixel / block.width(),
              block.firstCol() + pixel % block.width(),
              shared);
        }
      }
    }
  }

  /** On a sphere, in the unit of {@link PixelOutlines}. */
  private static double area(Geometry shape) {
    return polygons(shape)
        .mapToDouble(
            polygon ->
                area(polygon.getExteriorRing().getCoordinates())
                    - IntStream.range(0, polygon.getNumInteriorRing())
                        .mapToDouble(hole -> area(polygon.getInteriorRingN(hole).getCoordinates()))
                        .sum())
        .sum();
  }

  // By Green's theorem: the sum over the edges of their longitude times their mean sine of
  // latitude.
  private static double area(Coordinate[] ring) {
    double sum = 0;
    for (int i = 1; i < ring.length; i++) {
      double halfRad = Math.toRadians(ring[i].y - ring[i - 1].y) / 2;
      double meanSine =
          Math.sin(Math.toRadians(ring[i].y + ring[i - 1].y) / 2)
              * (halfRad == 0 ? 1 : Math.sin(halfRad) / halfRad);
      sum += (ring[i].x - ring[i - 1].x) * meanSine;
    }
    return Math.abs(sum);
  }
}

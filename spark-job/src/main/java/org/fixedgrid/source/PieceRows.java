package org.fixedgrid.source;

import java.io.Closeable;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.screen.ScreenLog;
import org.fixedgrid.regrid.CloudCover;
import org.fixedgrid.regrid.SceneTiles;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.regrid.Tile;
import org.fixedgrid.regrid.TileChoice;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** The dataset rows of one piece. */
public final class PieceRows implements Closeable {
  private static final Comparator<TileRow> NORTH_WEST_FIRST =
      Comparator.comparingInt((TileRow row) -> row.label().tileY())
          .thenComparingInt(row -> row.label().tileX());

  private final Scene scene;
  private final Band band;
  private final String channel;
  private final Instant time;
  private final Target target;
  private final ScreenLog screened = new ScreenLog();
  private final List<Layer> layers = new ArrayList<>();
  private final Deque<TileRow> joined = new ArrayDeque<>();

  public PieceRows(Recipe recipe, Sources sources, Piece piece, TileChoice.Filter filter) {
    scene = piece.scene();
    band = scene.band();
    channel = scene.channel();
    time = scene.time();
    target = recipe.regridding().target();
    TileChoice choice = new TileChoice(piece.share(), piece.shares(), filter);
    PartOpener opener = Formats.opener(recipe.options(), screened);
    for (Scene layer : scene.layers()) {
      CloudCover clouds = clouds(recipe, sources, layer.grid());
      layers.add(
          new Layer(
              layer, new SceneTiles(sources, layer, opener, recipe.regridding(), choice, clouds)));
    }
  }

  private @Nullable CloudCover clouds(Recipe recipe, Sources sources, FixedGrid grid) {
    CloudHeight option = recipe.regridding().placing().cloudHeight();
    if (option == null) {
      return null;
    }
    // A doubtful height is better than none, which would leave its cloud in the wrong place.
    ReadOptions asStored =
        new ReadOptions(Quality.ANY, recipe.options().assumed(), recipe.options().xritDecompress());
    return new CloudCover(
        sources, grid, Objects.requireNonNull(scene.heights()), option, Formats.opener(asStored));
  }

  /**
   * The next row with a valid pixel, or null at the end.
   *
   * @throws org.fixedgrid.read.scene.RejectedFileException if a file proves bad, which voids
   *     earlier rows
   */
  public @Nullable TileRow next() {
    if (layers.size() == 1) {
      return layers.get(0).take();
    }
    while (joined.isEmpty()) {
      Optional<TileRow> first =
          layers.stream().flatMap(layer -> Stream.ofNullable(layer.peek())).min(NORTH_WEST_FIRST);
      if (first.isEmpty()) {
        return null;
      }
      List<TileRow> ofOneTile = new ArrayList<>();
      for (Layer layer : layers) {
        TileRow row = layer.peek();
        if (row != null && NORTH_WEST_FIRST.compare(row, first.get()) == 0) {
          ofOneTile.add(row);
          layer.take();
        }
      }
      joined.addAll(TileOverlay.of(ofOneTile, scene.coverage(), target));
    }
    return joined.remove();
  }

  Scene scene() {
    return scene;
  }

  /** What screening has taken so far. */
  public ScreenLog screened() {
    return screened;
  }

  @Override
  public void close() {
    layers.forEach(layer -> layer.tiles.close());
  }

  /** The rows that come from one of the scene's grids. */
  private final class Layer {
    private final Scene onOneGrid;
    private final String sourceGrid;
    private final SceneTiles tiles;
    private @Nullable TileRow upcoming;

    Layer(Scene onOneGrid, SceneTiles tiles) {
      this.onOneGrid = onOneGrid;
      this.sourceGrid = onOneGrid.grid().toString();
      this.tiles = tiles;
    }

    @Nullable TileRow peek() {
      while (upcoming == null && tiles.hasNext()) {
        Tile tile = tiles.next();
        TileRow row = new TileRow(label(tile), tile.raster(), List.of());
        upcoming = row.isEmpty() ? null : row;
      }
      return upcoming;
    }

    @Nullable TileRow take() {
      TileRow row = peek();
      upcoming = null;
      return row;
    }

    private TileLabel label(Tile tile) {
      Part part = onOneGrid.partAt(tile.reach());
      return new TileLabel(
          scene.scan().platform(),
          scene.scan().instrument(),
          scene.scan().sector(),
          band.name(),
          channel,
          band.kind(),
          band.units(),
          band.wavelengthUm(),
          time,
          part.lineTimes().at(tile.reach().firstLine() + tile.reach().height() / 2),
          part.file().label(),
          sourceGrid,
          tile.tileY(),
          tile.tileX(),
          tile.bounds());
    }
  }
}

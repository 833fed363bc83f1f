package org.fixedgrid.regrid;

import java.io.Closeable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ThreadLocalRandom;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.place.Relief;
import org.fixedgrid.place.Terrain;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Footprint.Place;
import org.jspecify.annotations.Nullable;

/**
 * A scene as tiles of a target grid, made one at a time from north-west to south-east.
 *
 * <p>{@link #hasNext} throws a {@link org.fixedgrid.read.scene.RejectedFileException} for a bad
 * file. That can happen after some tiles, which are then not to be trusted.
 */
public final class SceneTiles implements Iterator<Tile>, Closeable {
  private final @Nullable Relief relief;
  private final @Nullable CloudCover clouds;
  private final TileKernel kernel;
  private final SourceRows rows;
  private final Iterator<List<Place>> tileRows;
  private final Deque<Pending> pending = new ArrayDeque<>();

  private record Pending(Place place, TileKernel.Maps maps, Window reach) {}

  public SceneTiles(
      Sources sources, Scene scene, PartOpener opener, Regridding regridding, TileChoice choice) {
    this(sources, scene, opener, regridding, choice, null);
  }

  /** Takes over {@code clouds}, and closes it. */
  public SceneTiles(
      Sources sources,
      Scene scene,
      PartOpener opener,
      Regridding regridding,
      TileChoice choice,
      @Nullable CloudCover clouds) {
    this.clouds = clouds;
    Terrain terrain = regridding.placing().terrain();
    relief = terrain == null ? null : terrain.open(sources.storage());
    kernel = new TileKernel(scene, regridding, relief, clouds);
    rows = new SourceRows(sources, scene, opener, kernel.sourcePacking());
    tileRows = share(places(scene, regridding.bbox(), choice.filter()), choice).iterator();
  }

  private List<List<Place>> places(Scene scene, @Nullable GeoBox bbox, TileChoice.Filter filter) {
    Window near = TileNavigation.widen(rows.window(), kernel.marginPixels());
    List<List<Place>> byRow = new ArrayList<>();
    for (int tileY = 0; tileY < kernel.target().tileRows(); tileY++) {
      List<Place> row = new ArrayList<>();
      for (Place place : Footprint.of(scene.grid(), kernel.target(), tileY).places()) {
        if (!place.reach().intersection(near).isEmpty()
            && (bbox == null || bbox.intersects(place.bounds()))
            && filter.keeps(tileY, place.tileX())) {
          row.add(place);
        }
      }
      byRow.add(row);
    }
    return byRow;
  }

  // Each row goes to the share in which its middle tile falls.
  private static List<List<Place>> share(List<List<Place>> byRow, TileChoice choice) {
    long total = byRow.stream().mapToLong(List::size).sum();
    List<List<Place>> chosen = new ArrayList<>();
    long before = 0;
    for (List<Place> row : byRow) {
      if (!row.isEmpty() && (before + row.size() / 2) * choice.shares() / total == choice.share()) {
        chosen.add(row);
      }
      before += row.size();
    }
    return chosen;
  }

  @Override
  public boolean hasNext() {
    while (pending.isEmpty() && tileRows.hasNext()) {
      prepare(tileRows.next());
    }
    if (pending.isEmpty()) {
      rows.finish();
      if (clouds != null) {
        clouds.finish();
      }
    }
    return !pending.isEmpty();
  }

  private void prepare(List<Place> tileRow) {
    // Tasks that need the same navigation start at different tiles, to share the work, not queue.
    TileKernel.Maps[] all = new TileKernel.Maps[tileRow.size()];
    int start = ThreadLocalRandom.current().nextInt(all.length);
    for (int step = 0; step < all.length; step++) {
      int i = (start + step) % all.length;
      all[i] = kernel.maps(tileRow.get(i).window());
    }
    Window needed = Window.EMPTY;
    for (int i = 0; i < all.length; i++) {
      Place place = tileRow.get(i);
      TileKernel.Maps maps = all[i];
      Window reach = maps.reach().intersection(rows.window());
      if (!reach.isEmpty()) {
        pending.add(new Pending(place, maps, reach));
        needed = needed.union(maps.reach());
      }
    }
    if (!needed.isEmpty()) {
      rows.hold(needed.firstLine(), needed.endLine());
      if (clouds != null) {
        clouds.hold(needed);
      }
    }
  }

  @Override
  public Tile next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Pending next = pending.remove();
    return new Tile(
        next.place().tileY(),
        next.place().tileX(),
        kernel.fill(next.maps(), rows),
        next.place().bounds(),
        next.reach());
  }

  @Override
  public void close() {
    rows.close();
    if (clouds != null) {
      clouds.close();
    }
    if (relief != null) {
      relief.close();
    }
  }
}

package org.fixedgrid.place;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.elevation.ElevationGrid;
import org.fixedgrid.read.elevation.ElevationReader;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way to a model's cells, in blocks that follow the file's own chunks. All threads
 * share those used last, up to an eighth of the heap, so a model of any size fits.
 */
final class HeightBlocks implements Closeable {
  private static final int MIN_SIDE = 256;
  private static final int MAX_SIDE = 16_384;
  private static final int MAX_CELLS = MIN_SIDE * MAX_SIDE;
  private static final long LIMIT_BYTES = Runtime.getRuntime().maxMemory() / 8;

  // Not Caffeine, which turns away a newcomer that is needed now in favour of blocks used often.
  private static final Map<Key, HeightBlock> SHARED = new LinkedHashMap<>(16, 0.75f, true);
  private static long sharedBytes;

  private final Terrain terrain;
  private final Storage storage;
  private final Window allCells;
  private final int blockRows;
  private final int blockCols;
  // By the parity of their row and column, so that the four which meet at a corner all stay.
  private final @Nullable HeightBlock[] recent = new HeightBlock[4];
  private @Nullable HeightBlock last;
  private @Nullable Source source;
  private @Nullable ElevationReader reader;

  private record Key(Terrain terrain, Window cells) {}

  HeightBlocks(Terrain terrain, Storage storage) {
    ElevationGrid grid = terrain.grid();
    this.terrain = terrain;
    this.storage = storage;
    allCells = new Window(0, 0, grid.lat().count(), grid.lon().count());
    blockCols = side(grid.chunkCols());
    blockRows = Math.min(side(grid.chunkRows()), MAX_CELLS / blockCols);
  }

  private static int side(int chunk) {
    return Math.min(MAX_SIDE, (MIN_SIDE + chunk - 1) / chunk * chunk);
  }

  int heightM(int row, int col) {
    return holding(row, col).heightM(row, col);
  }

  /** No less than {@code leastM}, nor than any cell in the box, which may reach past the model. */
  int ceilingM(Window box, int leastM) {
    Window inside = box.intersection(allCells);
    int ceilingM = leastM;
    for (int row = inside.firstLine(); row < inside.endLine(); row += blockRows - row % blockRows) {
      for (int col = inside.firstCol(); col < inside.endCol(); col += blockCols - col % blockCols) {
        ceilingM = holding(row, col).ceilingM(inside, ceilingM);
      }
    }
    return ceilingM;
  }

  private HeightBlock holding(int row, int col) {
    HeightBlock block = last;
    if (block != null && block.cells().contains(row, col)) {
      return block;
    }
    int down = row / blockRows;
    int across = col / blockCols;
    int slot = 2 * (down % 2) + across % 2;
    block = recent[slot];
    if (block == null || !block.cells().contains(row, col)) {
      Window cells = new Window(down * blockRows, across * blockCols, blockRows, blockCols);
      block = shared(new Key(terrain, cells.intersection(allCells)));
      recent[slot] = block;
    }
    last = block;
    return block;
  }

  private HeightBlock shared(Key key) {
    synchronized (SHARED) {
      HeightBlock known = SHARED.get(key);
      if (known != null) {
        return known;
      }
    }
    HeightBlock block = read(key.cells());
    synchronized (SHARED) {
      if (SHARED.putIfAbsent(key, block) == null) {
        sharedBytes += block.bytes();
      }
      for (Iterator<HeightBlock> oldest = SHARED.values().iterator(); sharedBytes > LIMIT_BYTES; ) {
        sharedBytes -= oldest.next().bytes();
        oldest.remove();
      }
    }
    return block;
  }

  private HeightBlock read(Window cells) {
    Source open = source();
    return Terrain.guard(
        open,
        () -> {
          if (reader == null) {
            reader = Terrain.reader(open);
          }
          return new HeightBlock(cells, reader.read(cells));
        });
  }

  private Source source() {
    if (source == null) {
      try {
        source = new Source(storage, terrain.present(storage));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return source;
  }

  @Override
  public void close() {
    reader = null;
    if (source != null) {
      source.close();
      source = null;
    }
  }
}

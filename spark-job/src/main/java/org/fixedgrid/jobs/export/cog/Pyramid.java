package org.fixedgrid.jobs.export.cog;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.ExportLayer;
import org.fixedgrid.jobs.export.image.ScratchFile;
import org.fixedgrid.jobs.export.image.Zlib;

/**
 * The compressed tiles of an image and its overviews. The image passes through from north to south,
 * so memory holds one row of tiles a level.
 */
final class Pyramid {
  static final int TILE_SIDE = 512;

  /** An overview at half size would add a quarter to the file and to the time. */
  private static final int FIRST_FACTOR = 4;

  /** One resolution; {@code positions} and {@code sizes} place its tiles in the scratch file. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Level(int height, int width, long[] positions, int[] sizes) {
    static Level of(int height, int width) {
      int count = divideUp(height, TILE_SIDE) * divideUp(width, TILE_SIDE);
      return new Level(height, width, new long[count], new int[count]);
    }

    int tilesAcross() {
      return divideUp(width, TILE_SIDE);
    }
  }

  private final ExportLayer layer;
  private final Window window;
  private final boolean averaged;
  private final ScratchFile scratch;
  private final List<Level> levels = new ArrayList<>();

  /** Overviews hold means if {@code averaged}, and else the pixels under their centres. */
  Pyramid(ExportLayer layer, Window window, boolean averaged, ScratchFile scratch) {
    this.layer = layer;
    this.window = window;
    this.averaged = averaged;
    this.scratch = scratch;
  }

  /** From the full image down to the overview that fits one tile. */
  List<Level> build() throws IOException {
    Level level = Level.of(window.height(), window.width());
    levels.add(level);
    while (level.sizes.length > 1) {
      int factor = factor(levels.size());
      level = Level.of(divideUp(level.height, factor), divideUp(level.width, factor));
      levels.add(level);
    }
    Overview.Rows overviews = overviews(1);
    float[] strip = new float[levels.size() > 1 ? TILE_SIDE * window.width() : 0];
    for (int row = 0; row * TILE_SIDE < window.height(); row++) {
      for (int col = 0; col < levels.get(0).tilesAcross(); col++) {
        int line = window.firstLine() + row * TILE_SIDE;
        Raster tile =
            layer.read(new Window(line, window.firstCol() + col * TILE_SIDE, TILE_SIDE, TILE_SIDE));
        store(levels.get(0), row, col, tile);
        float[] values = tile.values();
        for (int i = 0; strip.length > 0 && i < TILE_SIDE; i++) {
          System.arraycopy(
              values,
              i * TILE_SIDE,
              strip,
              i * window.width() + col * TILE_SIDE,
              Math.min(TILE_SIDE, window.width() - col * TILE_SIDE));
        }
      }
      for (int i = 0; i < Math.min(TILE_SIDE, window.height() - row * TILE_SIDE); i++) {
        overviews.add(strip, i * window.width());
      }
    }
    return levels;
  }

  /**
   * What makes the levels from one on. Means come from the level below, and classes from the image
   * itself.
   */
  private Overview.Rows overviews(int depth) {
    if (depth == levels.size()) {
      return (values, start) -> {};
    }
    Overview.Rows tiles = new Tiling(levels.get(depth));
    Overview.Rows smaller = overviews(depth + 1);
    return averaged
        ? new Overview(levels.get(depth - 1), levels.get(depth), both(tiles, smaller))::average
        : both(new Overview(levels.get(0), levels.get(depth), tiles)::pick, smaller);
  }

  private static Overview.Rows both(Overview.Rows one, Overview.Rows other) {
    return (values, start) -> {
      one.add(values, start);
      other.add(values, start);
    };
  }

  /** Cuts the rows of an overview into tiles. */
  private final class Tiling implements Overview.Rows {
    private final Level level;
    private final float[][] tiles;
    private int rows;

    Tiling(Level level) {
      this.level = level;
      tiles = new float[level.tilesAcross()][TILE_SIDE * TILE_SIDE];
    }

    @Override
    public void add(float[] values, int start) throws IOException {
      int line = rows % TILE_SIDE;
      for (int col = 0; col < tiles.length; col++) {
        if (line == 0) {
          Arrays.fill(tiles[col], Float.NaN);
        }
        System.arraycopy(
            values,
            start + col * TILE_SIDE,
            tiles[col],
            line * TILE_SIDE,
            Math.min(TILE_SIDE, level.width - col * TILE_SIDE));
        if (line == TILE_SIDE - 1 || rows == level.height - 1) {
          store(
              level,
              rows / TILE_SIDE,
              col,
              Raster.ofValues(
                  "", new Window(0, 0, TILE_SIDE, TILE_SIDE), layer.packing(), tiles[col]));
        }
      }
      rows++;
    }
  }

  private static int factor(int level) {
    return level == 1 ? FIRST_FACTOR : 2;
  }

  private static int divideUp(int number, int divisor) {
    return (number + divisor - 1) / divisor;
  }

  private void store(Level level, int row, int col, Raster tile) throws IOException {
    Packing packing = layer.packing();
    byte[] packed = Zlib.compress(packing == null ? tile.data() : differences(tile, packing));
    level.positions[row * level.tilesAcross() + col] = scratch.put(packed);
    level.sizes[row * level.tilesAcross() + col] = packed.length;
  }

  /** TIFF's predictor 2: each pixel less the one to its left. */
  private static byte[] differences(Raster tile, Packing packing) {
    short[] stored = tile.storedCopy();
    short[] steps = new short[stored.length];
    System.arraycopy(stored, 0, steps, 1, stored.length - 1);
    for (int i = 0; i < steps.length; i++) {
      steps[i] = (short) (stored[i] - steps[i]);
    }
    for (int i = 0; i < steps.length; i += TILE_SIDE) {
      steps[i] = stored[i];
    }
    return Raster.ofStored("", tile.window(), packing, steps).data();
  }
}

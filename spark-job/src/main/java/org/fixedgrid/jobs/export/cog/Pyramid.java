package org.fixedgrid.jobs.export.cog;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.ExportLayer;
import org.fixedgrid.jobs.export.image.Rasters;
import org.fixedgrid.jobs.export.image.ScratchFile;
import org.fixedgrid.jobs.export.image.Zlib;

/**
 * The compressed tiles of an image and its overviews. Each tile of an overview is made from the
 * tiles below it, depth first, so memory holds one tile a level.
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

  /** Overviews hold means if {@code averaged}, and else the middle pixel of each block. */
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
    tile(levels.size() - 1, 0, 0);
    return levels;
  }

  private static int factor(int level) {
    return level == 1 ? FIRST_FACTOR : 2;
  }

  private static int divideUp(int number, int divisor) {
    return (number + divisor - 1) / divisor;
  }

  private Raster tile(int depth, int row, int col) throws IOException {
    Raster tile =
        depth > 0
            ? overview(depth, row, col)
            : layer.read(
                new Window(
                    window.firstLine() + row * TILE_SIDE,
                    window.firstCol() + col * TILE_SIDE,
                    TILE_SIDE,
                    TILE_SIDE));
    Packing packing = layer.packing();
    byte[] packed = Zlib.compress(packing == null ? tile.data() : differences(tile, packing));
    Level level = levels.get(depth);
    level.positions[row * level.tilesAcross() + col] = scratch.put(packed);
    level.sizes[row * level.tilesAcross() + col] = packed.length;
    return tile;
  }

  private Raster overview(int depth, int row, int col) throws IOException {
    int factor = factor(depth);
    int side = TILE_SIDE / factor;
    Level below = levels.get(depth - 1);
    Raster tile = Raster.blank("", new Window(0, 0, TILE_SIDE, TILE_SIDE), layer.packing());
    for (int i = 0; i < factor && (row * factor + i) * TILE_SIDE < below.height; i++) {
      for (int j = 0; j < factor && (col * factor + j) * TILE_SIDE < below.width; j++) {
        Raster child = tile(depth - 1, row * factor + i, col * factor + j);
        Rasters.paste(shrink(child, factor, new Window(i * side, j * side, side, side)), tile);
      }
    }
    return tile;
  }

  private Raster shrink(Raster tile, int factor, Window small) {
    Packing packing = tile.packing();
    if (packing != null && averaged) {
      return Raster.ofStored("", small, packing, meansOfStored(tile.storedCopy(), factor));
    }
    float[] values = tile.values();
    float[] shrunk = new float[(int) small.pixels()];
    for (int i = 0; i < shrunk.length; i++) {
      int corner = (i / small.width() * TILE_SIDE + i % small.width()) * factor;
      shrunk[i] =
          averaged ? mean(values, corner, factor) : values[corner + factor / 2 * (TILE_SIDE + 1)];
    }
    return Raster.ofValues("", small, packing, shrunk);
  }

  private static float mean(float[] values, int corner, int factor) {
    double sum = 0;
    int count = 0;
    for (int start = corner; start < corner + factor * TILE_SIDE; start += TILE_SIDE) {
      for (int at = start; at < start + factor; at++) {
        if (!Float.isNaN(values[at])) {
          sum += values[at];
          count++;
        }
      }
    }
    return (float) (sum / count);
  }

  // Sums down the columns first, in a loop without branches, which the compiler vectorises.
  private static short[] meansOfStored(short[] stored, int factor) {
    int side = TILE_SIDE / factor;
    short[] means = new short[side * side];
    int[] sums = new int[TILE_SIDE];
    for (int row = 0; row < side; row++) {
      Arrays.fill(sums, 0);
      for (int line = row * factor; line < (row + 1) * factor; line++) {
        addRow(stored, line * TILE_SIDE, sums);
      }
      for (int col = 0; col < side; col++) {
        int both = 0;
        for (int at = col * factor; at < (col + 1) * factor; at++) {
          both += sums[at];
        }
        int missing = both >>> 24;
        int count = factor * factor - missing;
        int sum = (both & 0xFFFFFF) - missing * Packing.MISSING;
        means[row * side + col] =
            (short) (count == 0 ? Packing.MISSING : (sum + count / 2) / count);
      }
    }
    return means;
  }

  /** The top byte of a sum counts its missing pixels: only 65535 + 1 has a 17th bit. */
  private static void addRow(short[] stored, int start, int[] sums) {
    for (int col = 0; col < TILE_SIDE; col++) {
      int number = stored[start + col] & 0xFFFF;
      sums[col] += number + (((number + 1) >>> 16) << 24);
    }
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

package org.fixedgrid.jobs.reconcile.match;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.SkyAngles;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.intercal.pixels.ViewGeometry;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.jspecify.annotations.Nullable;

/**
 * What one satellite saw of a tile in a slot. Where its nearest scan has no value, its other
 * sectors and further copies fill in, so each pixel still counts once. For one thread.
 */
public final class SatelliteView {
  /** The tile of one scan; {@code file} is the name of the file that it came from. */
  public record Part(
      SourceScan scan,
      FixedGrid sourceGrid,
      Instant tileTime,
      String file,
      GeoBox bbox,
      ListedRaster raster) {}

  /** These give back every stored number when its value is packed again, and only finite values. */
  private static final Set<Packing> EXACT =
      Set.of(Packing.KELVIN, Packing.REFLECTANCE, Packing.WHOLE);

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0001_0001_0001_0001L;
  private static final long HIGH_BITS = LOW_BITS << 15;

  private static final int SIDE = 3;

  private final Grid grid;
  private final List<Part> parts;
  private float @Nullable [] values;
  private short @Nullable [] partOfPixel;
  private @Nullable BitSet valid;
  private @Nullable ViewGeometry geometry;

  /** The parts come in order of preference. */
  public SatelliteView(Grid grid, List<Part> parts) {
    this.grid = grid;
    this.parts = parts;
  }

  public String platform() {
    return first().scan.platform();
  }

  public List<Part> parts() {
    return parts;
  }

  public Part first() {
    return parts.get(0);
  }

  /** Row by row; NaN is missing. Not a copy. */
  public float[] values() {
    if (values == null) {
      values = first().raster.read().values();
      if (parts.size() > 1) {
        partOfPixel = fillGaps(values);
      }
    }
    return values;
  }

  /** Some of the {@link #values}, side by side; not to be changed. */
  public float[] valuesAt(PixelRuns pixels, Scratch scratch) {
    Raster raster = first().raster.read();
    Packing packing = raster.packing();
    if (packing == null || parts.size() > 1) {
      return pixels.pick(values(), scratch);
    }
    ShortBuffer all = raster.stored();
    pixels.forEachRun((first, place, count) -> all.get(first, scratch.stored(), place, count));
    float[] some = scratch.floats();
    packing.unpackAll(scratch.stored(), some);
    return some;
  }

  /** One of the {@link #values}, without unpacking the rest if they are not needed. */
  public float valueAt(int pixel) {
    Packing packing = first().raster.packing();
    if (values != null || packing == null || parts.size() > 1) {
      return values()[pixel];
    }
    return packing.unpack(Packing.storedAt(first().raster.read().data(), pixel));
  }

  /** Whether the first part's stored numbers can stand for the {@link #values}. */
  public boolean isPackedExactly() {
    Packing packing = first().raster.packing();
    return parts.size() == 1 && packing != null && EXACT.contains(packing);
  }

  /** The pixels that have a value; shared, so not to be changed. */
  public BitSet valid() {
    if (valid == null) {
      int pixels = (int) first().raster.window().pixels();
      BitSet found = new BitSet(pixels);
      found.set(0, pixels);
      if (parts.size() > 1 || !first().raster.isWhole()) {
        clearMissing(found, pixels);
      }
      valid = found;
    }
    return valid;
  }

  private void clearMissing(BitSet found, int pixels) {
    int whole = isPackedExactly() ? pixels - pixels % 4 : 0;
    byte[] data = first().raster.read().data();
    for (int pixel = 0; pixel < whole; pixel += 4) {
      // Four numbers at once. A missing one inverts to zero, which borrows from its high bit.
      long four = (long) LONGS.get(data, 2 * pixel);
      if (four == -1) {
        found.clear(pixel, pixel + 4);
      } else if (((~four - LOW_BITS) & four & HIGH_BITS) != 0) {
        clearMissing(found, pixel, pixel + 4);
      }
    }
    clearMissing(found, whole, pixels);
  }

  private void clearMissing(BitSet pixels, int from, int until) {
    for (int pixel = from; pixel < until; pixel++) {
      if (Float.isNaN(valueAt(pixel))) {
        pixels.clear(pixel);
      }
    }
  }

  private short[] fillGaps(float[] merged) {
    short[] origins = new short[merged.length];
    for (int part = 1; part < parts.size(); part++) {
      float[] others = parts.get(part).raster.read().values();
      for (int i = 0; i < merged.length; i++) {
        if (Float.isNaN(merged[i])) {
          merged[i] = others[i];
          origins[i] = (short) part;
        }
      }
    }
    return origins;
  }

  /** Which of {@link #parts} gave one of the {@link #values}, once those have been asked for. */
  public int partOf(int pixel) {
    return parts.size() == 1 ? 0 : Objects.requireNonNull(partOfPixel)[pixel];
  }

  /**
   * Whether the standard deviation over 3 x 3 pixels is within a limit plus a share of their mean.
   * A missing neighbour fails. On the tile's edge the box moves inward, because a box that was cut
   * short would be an easier test.
   */
  public boolean isUniform(int pixel, Window tile, double stddev, double share) {
    int width = tile.width();
    int rows = Math.min(SIDE, tile.height());
    int cols = Math.min(SIDE, width);
    int top = Math.max(0, Math.min(tile.height() - rows, pixel / width - SIDE / 2));
    int left = Math.max(0, Math.min(width - cols, pixel % width - SIDE / 2));
    double centre = valueAt(pixel);
    double sum = 0;
    double squares = 0;
    for (int row = top; row < top + rows; row++) {
      for (int col = left; col < left + cols; col++) {
        double step = valueAt(row * width + col) - centre;
        sum += step;
        squares += step * step;
      }
    }
    double shift = sum / (rows * cols);
    double limit = stddev + share * (centre + shift);
    return squares / (rows * cols) - shift * shift <= limit * limit;
  }

  /** Where the satellite stands in the sky of a place. */
  public SkyAngles seenFrom(LonLat ground) {
    return first().sourceGrid.viewpoint().viewAngles(ground.lonDeg(), ground.latDeg());
  }

  public ViewGeometry geometry() {
    if (geometry == null) {
      geometry = ViewGeometry.of(grid, first().raster.window(), first().sourceGrid.viewpoint());
    }
    return geometry;
  }
}

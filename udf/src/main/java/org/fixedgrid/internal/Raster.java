package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import org.fixedgrid.geometry.Window;
import org.jspecify.annotations.Nullable;

/** The pixels of one tile as a plain dataset keeps them: little-endian, row by row. */
public final class Raster implements Serializable {
  private static final long serialVersionUID = 1;
  public static final String UINT16 = "uint16";
  public static final String FLOAT32 = "float32";

  /** The dtype of 16-bit pixels that are stored as {@link CompactEncoder} gives them. */
  public static final String COMPACT16 = "compact16";

  private static final byte[] MISSING_STORED = {-1, -1};
  private static final byte[] MISSING_FLOAT =
      ByteBuffer.allocate(Float.BYTES).order(LITTLE_ENDIAN).putFloat(Float.NaN).array();

  private final String grid;
  private final Window window;
  private final @Nullable Packing packing;
  private final byte[] data;

  /** Wraps {@code data} without copying it; a null packing means float32. */
  public Raster(String grid, Window window, @Nullable Packing packing, byte[] data) {
    long expectedBytes = window.pixels() * pixelBytes(packing);
    if (data.length != expectedBytes) {
      throw new IllegalArgumentException(
          "Cannot read a raster of "
              + window.height()
              + " x "
              + window.width()
              + ": it needs "
              + expectedBytes
              + " bytes and has "
              + data.length);
    }
    this.grid = grid;
    this.window = window;
    this.packing = packing;
    this.data = data;
  }

  /** The packing that the struct's fields describe; null for float32. */
  public static @Nullable Packing packingOf(String dtype, double scaleFactor, double addOffset) {
    return switch (dtype) {
      case UINT16, COMPACT16 -> new Packing(scaleFactor, addOffset);
      case FLOAT32 -> null;
      default ->
          throw new IllegalArgumentException(
              "Cannot read a raster of dtype '"
                  + dtype
                  + "': expected uint16, float32 or compact16");
    };
  }

  /** From the fields of a raster column, in either encoding. */
  public static Raster read(
      String grid, Window window, String dtype, double scaleFactor, double addOffset, byte[] data) {
    return new Raster(
        grid,
        window,
        packingOf(dtype, scaleFactor, addOffset),
        dtype.equals(COMPACT16) ? new CompactDecoder().decode(data, 0, data.length, window) : data);
  }

  public static int pixelBytes(@Nullable Packing packing) {
    return packing == null ? Float.BYTES : Short.BYTES;
  }

  /** With every pixel missing. */
  public static Raster blank(String grid, Window window, @Nullable Packing packing) {
    byte[] missing = packing == null ? MISSING_FLOAT : MISSING_STORED;
    byte[] data = Arrays.copyOf(missing, Math.toIntExact(window.pixels() * missing.length));
    for (int done = missing.length; done < data.length; done *= 2) {
      System.arraycopy(data, 0, data, done, Math.min(done, data.length - done));
    }
    return new Raster(grid, window, packing, data);
  }

  /** From numbers that are already packed; the array may be longer than the window. */
  public static Raster ofStored(String grid, Window window, Packing packing, short[] stored) {
    int pixels = Math.toIntExact(window.pixels());
    byte[] data = new byte[pixels * Short.BYTES];
    ByteBuffer.wrap(data).order(LITTLE_ENDIAN).asShortBuffer().put(stored, 0, pixels);
    return new Raster(grid, window, packing, data);
  }

  /** Packs the values if there is a packing and all of them fit; else keeps them as float32. */
  public static Raster ofValues(
      String grid, Window window, @Nullable Packing packing, float[] values) {
    int pixels = Math.toIntExact(window.pixels());
    if (packing != null) {
      short[] stored = new short[pixels];
      if (packing.packAll(values, stored, 0, pixels)) {
        return ofStored(grid, window, packing, stored);
      }
    }
    byte[] data = new byte[pixels * Float.BYTES];
    ByteBuffer.wrap(data).order(LITTLE_ENDIAN).asFloatBuffer().put(values, 0, pixels);
    return new Raster(grid, window, null, data);
  }

  public String grid() {
    return grid;
  }

  public Window window() {
    return window;
  }

  public @Nullable Packing packing() {
    return packing;
  }

  public String dtype() {
    return packing == null ? FLOAT32 : UINT16;
  }

  public double scaleFactor() {
    return packing == null ? 1 : packing.scaleFactor();
  }

  public double addOffset() {
    return packing == null ? 0 : packing.addOffset();
  }

  /** The stored bytes, not a copy. */
  public byte[] data() {
    return data;
  }

  /** The numbers of a packed raster, not a copy. */
  public ShortBuffer stored() {
    return ByteBuffer.wrap(data).order(LITTLE_ENDIAN).asShortBuffer();
  }

  /** For loops that are to be vectorised, as those over a buffer are not. */
  public short[] storedCopy() {
    short[] numbers = new short[(int) window.pixels()];
    stored().get(numbers);
    return numbers;
  }

  /** All values, row by row; NaN is missing. */
  public float[] values() {
    float[] values = new float[(int) window.pixels()];
    unpack(packing, data, 0, new short[packing == null ? 0 : values.length], values);
    return values;
  }

  /** Fills an array from data that start at an offset. {@code scratch} is as long as it. */
  public static void unpack(
      @Nullable Packing packing, byte[] data, int offset, short[] scratch, float[] values) {
    ByteBuffer bytes =
        ByteBuffer.wrap(data, offset, data.length - offset).slice().order(LITTLE_ENDIAN);
    if (packing == null) {
      bytes.asFloatBuffer().get(values);
    } else {
      bytes.asShortBuffer().get(scratch);
      packing.unpackAll(scratch, values);
    }
  }

  /** The value at a line and column of the whole grid; NaN if missing or outside this raster. */
  public float valueAt(int line, int col) {
    if (!window.contains(line, col)) {
      return Float.NaN;
    }
    int index = (line - window.firstLine()) * window.width() + col - window.firstCol();
    return packing == null
        ? ByteBuffer.wrap(data).order(LITTLE_ENDIAN).getFloat(index * Float.BYTES)
        : packing.unpack(Packing.storedAt(data, index));
  }

  /** The smallest window around the valid pixels. */
  public Window validWindow() {
    float[] values = values();
    Window valid = Window.EMPTY;
    for (int row = 0; row < window.height(); row++) {
      int first = 0;
      int end = window.width();
      while (first < end && Float.isNaN(values[row * window.width() + first])) {
        first++;
      }
      while (first < end && Float.isNaN(values[row * window.width() + end - 1])) {
        end--;
      }
      valid =
          valid.union(
              new Window(window.firstLine() + row, window.firstCol() + first, 1, end - first));
    }
    return valid;
  }
}

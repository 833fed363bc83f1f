package org.fixedgrid.intercal.pixels;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lends arrays with a place for each of some pixels. A new array lies outside the processor's
 * caches, and clearing it takes longer than most of the arithmetic that fills it. For one thread.
 */
public final class Scratch {
  private final int pixels;
  private final List<float[]> floats = new ArrayList<>();
  private final List<int[]> ints = new ArrayList<>();
  private short @Nullable [] stored;
  private int lentFloats;
  private int lentInts;

  public Scratch(int pixels) {
    this.pixels = pixels;
  }

  /** It may hold anything. */
  public float[] floats() {
    if (lentFloats == floats.size()) {
      floats.add(new float[pixels]);
    }
    return floats.get(lentFloats++);
  }

  /** It may hold anything. */
  public int[] ints() {
    if (lentInts == ints.size()) {
      ints.add(new int[pixels]);
    }
    return ints.get(lentInts++);
  }

  /** Always the same array, for numbers on their way into or out of a raster. */
  public short[] stored() {
    if (stored == null) {
      stored = new short[pixels];
    }
    return stored;
  }

  /** Takes back every array that was lent. */
  public Scratch reclaimed() {
    lentFloats = 0;
    lentInts = 0;
    return this;
  }
}

package org.fixedgrid.internal;

import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** How a 16-bit stored number becomes a value: stored × scaleFactor + addOffset. */
public record Packing(double scaleFactor, double addOffset) implements Serializable {
  /** The stored number of a missing pixel. */
  public static final int MISSING = 0xFFFF;

  private static final int OUT_OF_RANGE = -1;
  private static final float STEPS_PER_KELVIN = 128;
  private static final VarHandle STORED =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

  /** 0 to 512 K within 0.004 K. A power of two, so that float32 holds every value exactly. */
  public static final Packing KELVIN = new Packing(1.0 / STEPS_PER_KELVIN, 0);

  /** Reflectance from -1 to 7 within 0.00007; noise makes dark pixels negative. */
  public static final Packing REFLECTANCE = new Packing(1.0 / 8192, -1);

  /** Whole numbers from 0 to 65534. */
  public static final Packing WHOLE = new Packing(1, 0);

  /** Looking a value up is quicker than converting it to double precision and back. */
  private static final class Kelvins {
    static final float[] BY_STORED = new float[MISSING + 1];

    static {
      for (int stored = 0; stored <= MISSING; stored++) {
        BY_STORED[stored] = KELVIN.unpack(stored);
      }
    }
  }

  public Packing {
    if (scaleFactor == 0 || !Double.isFinite(scaleFactor) || !Double.isFinite(addOffset)) {
      throw new IllegalArgumentException(
          "Cannot pack with scale_factor " + scaleFactor + " and add_offset " + addOffset);
    }
  }

  /**
   * Stores the nearest number for each value, {@link #MISSING} for NaN; false if any is out of
   * range.
   */
  public boolean packAll(float[] values, short[] into, int offset, int count) {
    if (equals(KELVIN)) {
      return packKelvins(values, into, offset, count);
    }
    double stepsPerUnit = 1 / scaleFactor;
    int anySign = 0;
    for (int i = 0; i < count; i++) {
      int number = pack(values[i], stepsPerUnit);
      anySign |= number;
      into[offset + i] = (short) number;
    }
    return anySign >= 0;
  }

  // Single precision is three times as fast, and from one step up it rounds alike: times 128 is
  // exact, and adding a half loses a bit only just above a power of two, where that cannot matter.
  private static boolean packKelvins(float[] values, short[] into, int offset, int count) {
    int anySign = 0;
    for (int i = 0; i < count; i++) {
      float rounded = values[i] * STEPS_PER_KELVIN + 0.5f;
      if (rounded > 1 && rounded < MISSING) {
        into[offset + i] = (short) (int) rounded;
      } else {
        int number = KELVIN.pack(values[i], STEPS_PER_KELVIN);
        anySign |= number;
        into[offset + i] = (short) number;
      }
    }
    return anySign >= 0;
  }

  private int pack(float value, double stepsPerUnit) {
    double rounded = (value - addOffset) * stepsPerUnit + 0.5;
    if (rounded >= 0 && rounded < MISSING) {
      return (int) rounded;
    }
    return Float.isNaN(value) ? MISSING : OUT_OF_RANGE;
  }

  /** One pixel's stored number in a raster's data. */
  public static int storedAt(byte[] data, int pixel) {
    return (char) STORED.get(data, pixel * Short.BYTES);
  }

  public static void storeAt(byte[] data, int pixel, int stored) {
    STORED.set(data, pixel * Short.BYTES, (char) stored);
  }

  /** The value of each stored number. The arrays are of one length. */
  public void unpackAll(short[] stored, float[] into) {
    if (equals(KELVIN)) {
      for (int i = 0; i < into.length; i++) {
        into[i] = Kelvins.BY_STORED[stored[i] & MISSING];
      }
    } else {
      for (int i = 0; i < into.length; i++) {
        into[i] = unpack(stored[i] & MISSING);
      }
    }
  }

  /** The value of a stored number from 0 to 65535; NaN when missing. */
  public float unpack(int stored) {
    return stored == MISSING ? Float.NaN : (float) (stored * scaleFactor + addOffset);
  }
}

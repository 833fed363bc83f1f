package org.fixedgrid.jobs.reconcile.merge;

import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;

/** A corrected tile less the plain one, as both are stored, so that subtracting it is exact. */
final class AdjustmentRaster {
  /** The stored number of no change. */
  private static final int ZERO = 1 << 15;

  private AdjustmentRaster() {}

  static Raster between(Raster plain, Raster corrected) {
    Packing packing = corrected.packing();
    if (packing != null && packing.equals(plain.packing())) {
      byte[] steps = new byte[plain.data().length];
      if (subtract(corrected.data(), plain.data(), steps)) {
        Packing signed = new Packing(packing.scaleFactor(), -ZERO * packing.scaleFactor());
        return new Raster(plain.grid(), plain.window(), signed, steps);
      }
    }
    float[] changes = corrected.values();
    float[] before = plain.values();
    for (int i = 0; i < changes.length; i++) {
      changes[i] -= before[i];
    }
    return Raster.ofValues(plain.grid(), plain.window(), null, changes);
  }

  /** False if a difference does not fit. */
  private static boolean subtract(byte[] from, byte[] taken, byte[] into) {
    for (int i = 0; i < into.length / Short.BYTES; i++) {
      int step = Packing.storedAt(from, i);
      if (step != Packing.MISSING) {
        step += ZERO - Packing.storedAt(taken, i);
        if (step < 0 || step >= Packing.MISSING) {
          return false;
        }
      }
      Packing.storeAt(into, i, step);
    }
    return true;
  }
}

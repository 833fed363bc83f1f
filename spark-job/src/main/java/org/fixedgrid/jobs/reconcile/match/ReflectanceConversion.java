package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.Optional;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.SunDistance;

/**
 * Brings one input's reflectances to the mosaic's convention. Release 1.0.0 left the square of the
 * Sun's distance out for some imagers, and a mosaic that it began keeps to that.
 */
public record ReflectanceConversion(boolean inputHasSunDistance, boolean mosaicHasSunDistance)
    implements Serializable {

  /** Whether the two conventions give this scan different values. */
  private static boolean concerns(SourceScan scan) {
    return scan.measure().kind() == Kind.REFLECTANCE
        && SunDistance.isLeftOutBy(scan.id().instrument());
  }

  ListedRaster apply(SourceScan scan, ListedRaster listed) {
    if (inputHasSunDistance == mosaicHasSunDistance || !concerns(scan)) {
      return listed;
    }
    Raster raster = listed.read();
    double factor = Math.pow(Sun.at(scan.id().time()).distanceAu(), mosaicHasSunDistance ? 2 : -2);
    float[] values = raster.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (values[i] * factor);
    }
    // A product's own packing holds its own values only.
    Packing packing = Packing.REFLECTANCE.equals(raster.packing()) ? Packing.REFLECTANCE : null;
    return new ListedRaster(Raster.ofValues(raster.grid(), raster.window(), packing, values));
  }

  /** Empty if the scan's values are right as they stand. */
  public Optional<Warning> warning(SourceScan scan) {
    if (!concerns(scan) || (inputHasSunDistance && mosaicHasSunDistance)) {
      return Optional.empty();
    }
    String text =
        mosaicHasSunDistance
            ? "Reflectances from a dataset of release 1.0.0 were multiplied by the square of the"
                + " Sun's distance, which they lacked"
            : "This mosaic keeps to release 1.0.0, which began it: some reflectances are stored"
                + " without the square of the Sun's distance, a false annual cycle of ±3.4%. A new"
                + " --out would have it in all. These lack it";
    return Optional.of(new Warning(scan.platform(), scan.measure().channel(), text));
  }
}

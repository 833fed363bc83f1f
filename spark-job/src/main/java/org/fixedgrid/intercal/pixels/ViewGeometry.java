package org.fixedgrid.intercal.pixels;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Arrays;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;

/** The view zenith angle of one satellite over one tile, kept once in each JVM. */
public final class ViewGeometry {
  /** Of {@link #packedZeniths}: hundredths of a degree. */
  public static final Packing ZENITH_PACKING = new Packing(0.01, 0);

  private static final long CACHE_BYTES = Runtime.getRuntime().maxMemory() / 10;
  private static final int ENTRY_BYTES = 300;
  private static final double STEPS_PER_RADIAN = Math.toDegrees(1) / ZENITH_PACKING.scaleFactor();

  private record Key(Grid grid, Window window, Viewpoint viewpoint) {}

  private static final Cache<Key, ViewGeometry> CACHE =
      Caffeine.newBuilder()
          .maximumWeight(CACHE_BYTES)
          .weigher(
              (Key key, ViewGeometry entry) ->
                  ENTRY_BYTES + entry.cosines.length * (Float.BYTES + Short.BYTES))
          .executor(Runnable::run)
          .build();

  private final float[] cosines;
  private final short[] packedZeniths;

  public static ViewGeometry of(Grid grid, Window window, Viewpoint viewpoint) {
    return CACHE.get(new Key(grid, window, viewpoint), ViewGeometry::new);
  }

  // Viewpoint.viewAngles gives the same angle at ten times the cost: it finds the azimuth too, and
  // cannot know that a lat/lon tile repeats its latitudes and longitudes.
  private ViewGeometry(Key key) {
    Window window = key.window;
    int width = window.width();
    cosines = new float[(int) window.pixels()];
    packedZeniths = new short[cosines.length];
    double distance = key.viewpoint.distanceM() / key.viewpoint.equatorialRadiusM();
    double flat = Math.pow(key.viewpoint.polarRadiusM() / key.viewpoint.equatorialRadiusM(), 2);
    double[] lonsDeg = new double[width];
    double[] latsDeg = new double[width];
    double[] knownLonsDeg = new double[width];
    double[] cosLons = new double[width];
    Arrays.fill(knownLonsDeg, Double.NaN);
    double knownLatDeg = Double.NaN;
    double cosLat = 0;
    // In equatorial radii: the ground point along its own normal, and its distances from the polar
    // axis and (squared) from the Earth's centre.
    double alongNormal = 0;
    double fromAxis = 0;
    double radiusSquared = 0;
    for (int row = 0; row < window.height(); row++) {
      key.grid.lonLat(
          new Window(window.firstLine() + row, window.firstCol(), 1, width), lonsDeg, latsDeg);
      for (int col = 0; col < width; col++) {
        if (latsDeg[col] != knownLatDeg) {
          knownLatDeg = latsDeg[col];
          cosLat = Math.cos(Math.toRadians(knownLatDeg));
          double sinSquared = 1 - cosLat * cosLat;
          alongNormal = Math.sqrt(cosLat * cosLat + flat * sinSquared);
          fromAxis = cosLat / alongNormal;
          radiusSquared =
              fromAxis * fromAxis + flat * flat * sinSquared / (alongNormal * alongNormal);
        }
        if (lonsDeg[col] != knownLonsDeg[col]) {
          knownLonsDeg[col] = lonsDeg[col];
          cosLons[col] = Math.cos(Math.toRadians(lonsDeg[col] - key.viewpoint.lonDeg()));
        }
        double range =
            Math.sqrt(distance * (distance - 2 * fromAxis * cosLons[col]) + radiusSquared);
        set(row * width + col, (distance * cosLat * cosLons[col] - alongNormal) / range);
      }
    }
  }

  // An averaged pixel on the limb can have a value though its centre is hidden: that counts as 90°.
  private void set(int pixel, double cosine) {
    double c = cosine > 0 ? Math.min(1, cosine) : 0;
    // Abramowitz and Stegun 4.4.46, good to 2e-8 rad. Math.acos would take most of the time here.
    double series = 0.0308918810 + c * (-0.0170881256 + c * (0.0066700901 - c * 0.0012624911));
    series =
        1.5707963050 + c * (-0.2145988016 + c * (0.0889789874 + c * (-0.0501743046 + c * series)));
    cosines[pixel] = (float) c;
    packedZeniths[pixel] = (short) (Math.sqrt(1 - c) * series * STEPS_PER_RADIAN + 0.5);
  }

  /** Row by row; shared, so not to be changed. */
  public float[] cosines() {
    return cosines;
  }

  /** Row by row; shared, so not to be changed. */
  public short[] packedZeniths() {
    return packedZeniths;
  }
}

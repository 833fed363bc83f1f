package org.fixedgrid.place;

import java.util.Arrays;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Viewpoint;

/**
 * A satellite's view of the relief, for many neighbouring points at once. For one thread.
 *
 * <p>Points come row by row, {@code width} in each, and as many as {@code heightsM} holds. They are
 * taken in patches, each with a ceiling that no ground near it passes: over sea there is nothing to
 * do, and over land a ray is followed only below the ceiling.
 */
public final class Sightlines {
  private static final int PATCH_SIDE = 32;

  /** The Earth's least radius of curvature, and its greatest. */
  private static final double LEAST_RADIUS_M = 6.33e6;

  private static final double MOST_RADIUS_M = 6.4e6;

  /** A ray that meets ground so little above a point has met the point: see {@link Descent}. */
  private static final double SAME_GROUND_M = 2;

  private final Relief relief;
  private final Viewpoint viewpoint;
  private final Descent descent;

  private interface PointWork {
    void run(int index, double ceilingM);
  }

  public Sightlines(Relief relief, Viewpoint viewpoint) {
    this.relief = relief;
    this.viewpoint = viewpoint;
    this.descent = new Descent(relief, viewpoint);
  }

  /**
   * The height of the ground that the satellite sees when it looks at each point of the ellipsoid;
   * 0 for NaN. {@link Viewpoint#parallax} then tells where that ground is.
   */
  public void groundSeen(double[] lonsDeg, double[] latsDeg, int width, double[] heightsM) {
    Arrays.fill(heightsM, 0);
    forEachNearLand(
        lonsDeg,
        latsDeg,
        width,
        heightsM.length,
        (i, ceilingM) -> {
          LonLat seen = new LonLat(lonsDeg[i], latsDeg[i]);
          heightsM[i] = descent.firstGroundM(seen, ceilingM, seen, 0);
        });
  }

  /**
   * Moves each point of the ground to where it appears, and gives its height. That is NaN if the
   * point is behind a ridge, or seen against space; and 0 if it stays, or was NaN.
   */
  public void toApparent(double[] lonsDeg, double[] latsDeg, int width, double[] heightsM) {
    Arrays.fill(heightsM, 0);
    forEachNearLand(
        lonsDeg,
        latsDeg,
        width,
        heightsM.length,
        (i, ceilingM) -> {
          LonLat ground = new LonLat(lonsDeg[i], latsDeg[i]);
          double heightM = relief.heightM(lonsDeg[i], latsDeg[i]);
          LonLat seen = heightM == 0 ? ground : viewpoint.apparent(lonsDeg[i], latsDeg[i], heightM);
          boolean inSight =
              seen.exists()
                  && descent.firstGroundM(seen, ceilingM, ground, heightM)
                      <= heightM + SAME_GROUND_M;
          lonsDeg[i] = seen.lonDeg();
          latsDeg[i] = seen.latDeg();
          heightsM[i] = inSight ? heightM : Double.NaN;
        });
  }

  private void forEachNearLand(
      double[] lonsDeg, double[] latsDeg, int width, int count, PointWork work) {
    int[] patch = new int[PATCH_SIDE * PATCH_SIDE];
    for (int top = 0; top < count; top += PATCH_SIDE * width) {
      for (int left = 0; left < width; left += PATCH_SIDE) {
        int size = 0;
        for (int row = top; row < Math.min(count, top + PATCH_SIDE * width); row += width) {
          for (int i = row + left; i < row + Math.min(width, left + PATCH_SIDE); i++) {
            if (!Double.isNaN(lonsDeg[i])) {
              patch[size++] = i;
            }
          }
        }
        double ceilingM = size == 0 ? 0 : ceilingM(lonsDeg, latsDeg, patch, size);
        for (int k = 0; k < size && ceilingM > 0; k++) {
          work.run(patch[k], ceilingM);
        }
      }
    }
  }

  /** Over the patch, and all ground that a ray passes on its way down to it. */
  private double ceilingM(double[] lonsDeg, double[] latsDeg, int[] patch, int size) {
    // From the satellite's longitude, so that nothing in sight is across the wrap.
    double west = 180;
    double east = -180;
    double south = 90;
    double north = -90;
    for (int k = 0; k < size; k++) {
      double lon = Descent.near(0, lonsDeg[patch[k]] - viewpoint.lonDeg());
      double lat = latsDeg[patch[k]];
      west = lon < west ? lon : west;
      east = lon > east ? lon : east;
      south = lat < south ? lat : south;
      north = lat > north ? lat : north;
    }
    double poleward = Math.max(north, -south);
    double zenithDeg =
        viewpoint.viewAngles(viewpoint.lonDeg() + Math.max(east, -west), poleward).zenithDeg();
    double tanZenith =
        Double.isNaN(zenithDeg) ? Double.MAX_VALUE : Math.tan(Math.toRadians(zenithDeg));
    double ceilingM = Terrain.MAX_HEIGHT_M;
    // The first ceiling shortens the rays, which may lower it.
    for (int pass = 0; pass < 2 && ceilingM > 0; pass++) {
      // At the limb it is the Earth's curve that lifts a ray.
      double runM =
          Math.min(ceilingM * Math.abs(tanZenith), Math.sqrt(2 * MOST_RADIUS_M * ceilingM));
      double latDeg = Math.toDegrees(runM / LEAST_RADIUS_M);
      double lonDeg = latDeg / Math.cos(Math.toRadians(poleward));
      // Rays come from the side of the sub-satellite point.
      ceilingM =
          relief.ceilingM(
              viewpoint.lonDeg() + west - (east > 0 ? lonDeg : 0),
              south - (north > 0 ? latDeg : 0),
              viewpoint.lonDeg() + east + (west < 0 ? lonDeg : 0),
              north + (south < 0 ? latDeg : 0));
    }
    return ceilingM;
  }
}

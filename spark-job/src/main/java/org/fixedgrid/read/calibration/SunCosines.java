package org.fixedgrid.read.calibration;

import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;

/**
 * The cosine of the solar zenith angle along a scene's lines. It is the product of the Sun's
 * direction and the ground's normal, so it needs no longitudes or latitudes, and no memory of them.
 */
public final class SunCosines {
  private final FixedGrid grid;
  private final boolean cgms;

  // Each column's factor in the three components of the line of sight.
  private final double[] inward;
  private final double[] eastward;
  private final double[] northward;

  private final double[] cosines;

  public SunCosines(FixedGrid grid, Window window) {
    this.grid = grid;
    cgms = grid.definition() == Definition.CGMS;
    cosines = new double[window.width()];
    inward = new double[cosines.length];
    eastward = new double[cosines.length];
    northward = new double[cosines.length];
    for (int j = 0; j < cosines.length; j++) {
      double xRad = grid.lattice().xRad(window.firstCol() + j);
      inward[j] = Math.cos(xRad);
      eastward[j] = Math.sin(xRad);
      northward[j] = cgms ? 1 : inward[j];
    }
  }

  /** For each column of the window; NaN in space. The array is used again for the next line. */
  public double[] along(int line, Sun sun) {
    Viewpoint from = grid.viewpoint();
    double sunX = sun.cosZenith(from.lonDeg(), 0);
    double sunY = sun.cosZenith(from.lonDeg() + 90, 0);
    double sunZ = sun.cosZenith(0, 90);
    double yRad = grid.lattice().yRad(line);
    double cosY = Math.cos(yRad);
    double sinY = Math.sin(yRad);
    double eastScale = cgms ? cosY : 1;
    double distance = from.distanceM() / from.equatorialRadiusM();
    double q = Math.pow(from.equatorialRadiusM() / from.polarRadiusM(), 2);
    for (int j = 0; j < cosines.length; j++) {
      // Eq. 12-14 and 16-17, in equatorial radii and times the quadratic term.
      double x = inward[j] * cosY;
      double y = eastward[j] * eastScale;
      double z = northward[j] * sinY;
      double along = distance * x;
      double quadratic = x * x + y * y + q * z * z;
      double range = along - Math.sqrt(along * along - quadratic * (distance * distance - 1));
      double upX = distance * quadratic - range * x;
      double upY = range * y;
      double upZ = range * q * z;
      cosines[j] =
          (upX * sunX + upY * sunY + upZ * sunZ) / Math.sqrt(upX * upX + upY * upY + upZ * upZ);
    }
    return cosines;
  }
}

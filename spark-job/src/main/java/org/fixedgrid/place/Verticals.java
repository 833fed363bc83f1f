package org.fixedgrid.place;

import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanAngles;
import org.fixedgrid.geometry.ScanLattice;

/**
 * How the verticals lean in an image: the pixels by which each metre of height moves a point.
 *
 * <p>A vertical shows as a straight line, along which height runs evenly to 3 parts in 10,000. The
 * lean is exact at nodes and interpolated between them. That matters only within a few nodes of the
 * limb, where it adds some parts in 1,000.
 */
public final class Verticals {
  private static final double LONGEST_URAD = 500;
  private static final double EVEN_URAD = 1800;
  private static final double NODE_RAD = 512e-6;
  private static final int NODES_FROM_CENTRE = 310;
  private static final int NODES = 2 * NODES_FROM_CENTRE + 1;
  private static final double MIDDLE_HEIGHT_M = CloudHeight.HIGHEST_M / 2.0;

  private final ScanLattice lattice;
  private final double pixelsPerUrad;
  private final float[] linesPerM = new float[NODES * NODES];
  private final float[] colsPerM = new float[NODES * NODES];

  public Verticals(FixedGrid grid) {
    lattice = grid.lattice();
    pixelsPerUrad = 1 / Math.min(lattice.lineStepUrad(), lattice.colStepUrad());
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j < NODES; j++) {
        double xRad = (j - NODES_FROM_CENTRE) * NODE_RAD;
        double yRad = (i - NODES_FROM_CENTRE) * NODE_RAD;
        ScanAngles foot = grid.anglesAbove(xRad, yRad, 0);
        ScanAngles top = grid.anglesAbove(xRad, yRad, MIDDLE_HEIGHT_M);
        linesPerM[i * NODES + j] =
            (float) ((lattice.line(top.yRad()) - lattice.line(foot.yRad())) / MIDDLE_HEIGHT_M);
        colsPerM[i * NODES + j] =
            (float) ((lattice.col(top.xRad()) - lattice.col(foot.xRad())) / MIDDLE_HEIGHT_M);
      }
    }
  }

  /**
   * Writes the lines and the columns per metre of the vertical whose foot on the ellipsoid is at a
   * pixel position.
   */
  void lean(double line, double col, double[] out) {
    double y = lattice.yRad(line) * (1 / NODE_RAD) + NODES_FROM_CENTRE;
    double x = lattice.xRad(col) * (1 / NODE_RAD) + NODES_FROM_CENTRE;
    int i = Math.max(0, Math.min(NODES - 2, (int) y));
    int j = Math.max(0, Math.min(NODES - 2, (int) x));
    out[0] = interpolate(linesPerM, i * NODES + j, y - i, x - j);
    out[1] = interpolate(colsPerM, i * NODES + j, y - i, x - j);
  }

  /** No cloud appears further than this from its ground. */
  public double longestPixels() {
    return LONGEST_URAD * pixelsPerUrad;
  }

  /** The lean may be interpolated over this distance. */
  public double evenPixels() {
    return EVEN_URAD * pixelsPerUrad;
  }

  public int bytes() {
    return 2 * NODES * NODES * Float.BYTES;
  }

  private static double interpolate(float[] nodes, int at, double up, double across) {
    double south = nodes[at] + across * (nodes[at + 1] - nodes[at]);
    double north = nodes[at + NODES] + across * (nodes[at + NODES + 1] - nodes[at + NODES]);
    return south + up * (north - south);
  }
}

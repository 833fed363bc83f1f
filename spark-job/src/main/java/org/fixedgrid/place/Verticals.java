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

  /** At the pixel position of the vertical's foot on the ellipsoid. */
  public double linesPerM(double line, double col) {
    return interpolate(linesPerM, line, col);
  }

  public double colsPerM(double line, double col) {
    return interpolate(colsPerM, line, col);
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

  private double interpolate(float[] nodes, double line, double col) {
    double y = lattice.yRad(line) * (1 / NODE_RAD) + NODES_FROM_CENTRE;
    double x = lattice.xRad(col) * (1 / NODE_RAD) + NODES_FROM_CENTRE;
    int i = Math.max(0, Math.min(NODES - 2, (int) y));
    int j = Math.max(0, Math.min(NODES - 2, (int) x));
    int at = i * NODES + j;
    double south = nodes[at] + (x - j) * (nodes[at + 1] - nodes[at]);
    double north = nodes[at + NODES] + (x - j) * (nodes[at + NODES + 1] - nodes[at + NODES]);
    return south + (y - i) * (north - south);
  }
}

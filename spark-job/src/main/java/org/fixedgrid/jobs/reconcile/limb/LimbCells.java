package org.fixedgrid.jobs.reconcile.limb;

/**
 * Where some pixels lie among the nodes of a {@link LimbSurface}. All of a satellite's bands share
 * that, so it is found once.
 */
public final class LimbCells {
  final LimbAxis latsDeg;
  final LimbAxis depressionsK;

  /** Among the coefficients, of the node to the south and on the warm side. */
  final int[] corners;

  final float[] northShares;

  /** In nodes, from the warmest. NaN for a pixel without a depression, as is its share. */
  final float[] coldPositions;

  final float[] coldShares;

  public LimbCells(LimbAxis latsDeg, LimbAxis depressionsK, float[] lats, float[] depressions) {
    this.latsDeg = latsDeg;
    this.depressionsK = depressionsK;
    northShares = latsDeg.positions(lats);
    coldPositions = depressionsK.positions(depressions);
    coldShares = coldPositions.clone();
    corners = new int[lats.length];
    int columns = depressionsK.count();
    for (int i = 0; i < corners.length; i++) {
      int row = (int) northShares[i];
      // Casting NaN is slow.
      int column = coldShares[i] > 0 ? (int) coldShares[i] : 0;
      corners[i] = 2 * (row * columns + column);
      northShares[i] -= row;
      coldShares[i] -= column;
    }
  }

  /** Where the C1 of one of a pixel's four nodes lies among the coefficients. */
  int node(int pixel, int corner) {
    return corners[pixel] + 2 * (corner / 2 * depressionsK.count() + corner % 2);
  }

  /** That node's weight. */
  float share(int pixel, int corner) {
    return (corner / 2 == 1 ? northShares[pixel] : 1 - northShares[pixel])
        * (corner % 2 == 1 ? coldShares[pixel] : 1 - coldShares[pixel]);
  }
}

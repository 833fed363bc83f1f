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

  /** NaN for a pixel without a depression. */
  final float[] coldShares;

  private final int coldestColumn;

  LimbCells(LimbAxis latsDeg, LimbAxis depressionsK, float[] lats, float[] depressions) {
    this.latsDeg = latsDeg;
    this.depressionsK = depressionsK;
    float[] north = latsDeg.positions(lats);
    float[] cold = depressionsK.positions(depressions);
    int[] found = new int[lats.length];
    int columns = depressionsK.count();
    int coldest = 0;
    for (int i = 0; i < found.length; i++) {
      int row = (int) north[i];
      // Casting NaN is slow.
      int column = cold[i] > 0 ? (int) cold[i] : 0;
      found[i] = 2 * (row * columns + column);
      north[i] -= row;
      cold[i] -= column;
      coldest = Math.max(coldest, column);
    }
    corners = found;
    northShares = north;
    coldShares = cold;
    coldestColumn = coldest;
  }

  /** Each pixel's term, falling to nothing at a node of depression. Not a copy if none falls. */
  float[] faded(float[] terms, int unseenNode) {
    if (coldestColumn < unseenNode - 1) {
      return terms;
    }
    float[] faded = new float[terms.length];
    for (int i = 0; i < faded.length; i++) {
      int column = corners[i] / 2 % depressionsK.count();
      faded[i] = terms[i] * Math.max(0, Math.min(1, unseenNode - column - coldShares[i]));
    }
    return faded;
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

package org.fixedgrid.intercal.limb;

import java.util.HashMap;
import java.util.Map;
import org.fixedgrid.intercal.pixels.Scratch;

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

  /** Lends the arrays of these cells, and of the temperatures that are corrected by them. */
  final Scratch scratch;

  private final float[] depressions;
  private final Map<Integer, float[]> fades = new HashMap<>();

  LimbCells(
      LimbAxis latsDeg, LimbAxis depressionsK, float[] lats, float[] depressions, Scratch scratch) {
    this.latsDeg = latsDeg;
    this.depressionsK = depressionsK;
    this.depressions = depressions;
    this.scratch = scratch;
    northShares = latsDeg.positions(lats, scratch.floats());
    coldShares = depressionsK.positions(depressions, scratch.floats());
    corners = scratch.ints();
    split(northShares, coldShares, depressionsK.count(), corners);
  }

  /** Takes the whole nodes out of the positions, and leaves the fractions. */
  private static void split(float[] north, float[] cold, int columns, int[] corners) {
    for (int i = 0; i < corners.length; i++) {
      int row = (int) north[i];
      // Casting NaN is slow.
      int column = cold[i] > 0 ? (int) cold[i] : 0;
      corners[i] = 2 * (row * columns + column);
      north[i] -= row;
      cold[i] -= column;
    }
  }

  /** A weight for each pixel, which falls from 1 to nothing on the way to a node of depression. */
  float[] fades(int unseenNode) {
    return fades.computeIfAbsent(
        unseenNode, node -> faded(depressionsK.positions(depressions, scratch.floats()), node));
  }

  private static float[] faded(float[] positions, float unseenNode) {
    for (int i = 0; i < positions.length; i++) {
      positions[i] = Math.max(0, Math.min(1, unseenNode - positions[i]));
    }
    return positions;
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

package org.fixedgrid.intercal.limb;

import org.fixedgrid.intercal.pixels.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of T' = T + F (C1 + C2 F + C4 D + C5 D²) + (1 - cos z) (C3 D + C6 G), for the
 * view zenith z and F = -ln cos z. C1 and C2 are linear between nodes of latitude and of the
 * scene's {@link CloudDepth}.
 *
 * <p>D is 11 µm less 12 µm, which tells the vapour, and G is 11 µm less the band itself, which
 * tells its own gas. Through thin gas each grows with the path, of which 1 - cos z is due to the
 * slant. Thick gas is seen to a height that rises with the logarithm of the path, which is F; and
 * in wet air D grows more slowly than the darkening, as 12 µm saturates first.
 *
 * @param coefficients C1 and C2 of each node, by latitude and then by depression; then C3 to C6
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LimbSurface(LimbAxis latsDeg, LimbAxis depressionsK, float[] coefficients) {
  /** How many coefficients follow the nodes'. */
  static final int OF_BANDS = 4;

  /** How many coefficients there are. */
  static int size(LimbAxis latsDeg, LimbAxis depressionsK) {
    return 2 * latsDeg.count() * depressionsK.count() + OF_BANDS;
  }

  /** Where a node's C1 lies among the coefficients. C2 follows it. */
  public int indexOf(int latNode, int depressionNode) {
    return 2 * (latNode * depressionsK.count() + depressionNode);
  }

  /** One of C3 to C6. */
  public float c(int number) {
    return coefficients[coefficients.length - OF_BANDS + number - 3];
  }

  /** Some pixels' places among these nodes, or those of any surface with the same axes. */
  public LimbCells cellsOf(float[] lats, float[] depressions, Scratch scratch) {
    return new LimbCells(latsDeg, depressionsK, lats, depressions, scratch);
  }

  /**
   * The temperatures from straight above, by C1 and C2 alone; NaN where anything that they need is.
   */
  public float[] correct(float[] kelvins, LimbCells cells, SlantPaths paths, double maxZenithDeg) {
    return correct(kelvins, cells, paths, maxZenithDeg, null, null, Integer.MAX_VALUE);
  }

  /**
   * With D and G too, unless they are null.
   *
   * @param unseenNode the depression at which the terms in D and G have faded to nothing
   */
  float[] correct(
      float[] kelvins,
      LimbCells cells,
      SlantPaths paths,
      double maxZenithDeg,
      @Nullable BandDifferences splits,
      @Nullable BandDifferences gaps,
      int unseenNode) {
    if (!cells.latsDeg.equals(latsDeg) || !cells.depressionsK.equals(depressionsK)) {
      throw new IllegalArgumentException("The cells are of another surface");
    }
    float[] slants = paths.slants(maxZenithDeg);
    float[] values = interpolated(cells, slants);
    if (splits != null) {
      splits.addQuadratic(values, c(4), c(5), cells.fades(unseenNode));
    }
    multiply(values, slants);
    if (splits != null) {
      splits.addLinear(values, c(3), paths.versines(maxZenithDeg), cells.fades(unseenNode));
    }
    if (gaps != null) {
      gaps.addLinear(values, c(6), paths.versines(maxZenithDeg), cells.fades(unseenNode));
    }
    add(values, kelvins);
    return values;
  }

  /** By C1 and C2 at the least depression, whatever the scene's own. */
  public float[] correctAsClear(
      float[] kelvins, float[] lats, SlantPaths paths, double maxZenithDeg, Scratch scratch) {
    float[] slants = paths.slants(maxZenithDeg);
    float[] positions = latsDeg.positions(lats, scratch.floats());
    float[] values = scratch.floats();
    // On a lat/lon grid a row has one latitude.
    for (int start = 0, end = 0; start < values.length; start = end) {
      do {
        end++;
      } while (end < values.length && positions[end] == positions[start]);
      alongLatitude(positions[start], slants, values, start, end);
    }
    multiply(values, slants);
    add(values, kelvins);
    return values;
  }

  /** C1 + C2 F at the least depression, for some pixels at one position among the latitudes. */
  private void alongLatitude(float position, float[] slants, float[] into, int start, int end) {
    int row = (int) position;
    float share = position - row;
    float southC1 = coefficients[indexOf(row, 0)];
    float southC2 = coefficients[indexOf(row, 0) + 1];
    float northC1 = coefficients[indexOf(row + 1, 0)];
    float northC2 = coefficients[indexOf(row + 1, 0) + 1];
    for (int i = start; i < end; i++) {
      float south = southC1 + slants[i] * southC2;
      into[i] = south + share * (northC1 + slants[i] * northC2 - south);
    }
  }

  /** C1 + C2 F. */
  private float[] interpolated(LimbCells cells, float[] slants) {
    float[] values = cells.scratch.floats();
    float[] nodes = coefficients;
    float[] northShares = cells.northShares;
    float[] coldShares = cells.coldShares;
    int northward = indexOf(1, 0);
    int[] corners = cells.corners;
    for (int i = 0; i < values.length; i++) {
      float slant = slants[i];
      float south = between(nodes, corners[i], coldShares[i], slant);
      float north = between(nodes, corners[i] + northward, coldShares[i], slant);
      values[i] = south + northShares[i] * (north - south);
    }
    return values;
  }

  /** C1 + C2 F, part of the way from one node to the next colder. */
  private static float between(float[] nodes, int index, float share, float slant) {
    float warmer = nodes[index] + slant * nodes[index + 1];
    float colder = nodes[index + 2] + slant * nodes[index + 3];
    return warmer + share * (colder - warmer);
  }

  private static void multiply(float[] products, float[] factors) {
    for (int i = 0; i < products.length; i++) {
      products[i] *= factors[i];
    }
  }

  private static void add(float[] sums, float[] terms) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += terms[i];
    }
  }
}

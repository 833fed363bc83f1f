package org.fixedgrid.jobs.reconcile.limb;

import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.jobs.reconcile.match.ViewGeometry;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of T' = T + F (C1 + C2 F + C4 D + C5 D²) + (1 - cos z) (C3 D + C6 G), for the
 * view zenith z and F = -ln cos z. C1 and C2 are linear between nodes of latitude and of the
 * scene's {@link CloudDepth}.
 *
 * <p>D is 11 µm less 12 µm, which tells the vapour, and G is the window less the band itself, which
 * tells its own gas. Through thin gas each grows with the path, of which 1 - cos z is due to the
 * slant. Thick gas is seen to a height that rises with the logarithm of the path, which is F; and
 * in wet air D grows more slowly than the darkening, as 12 µm saturates first.
 *
 * @param coefficients C1 and C2 of each node, by latitude and then by depression; then C3 to C6
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LimbSurface(LimbAxis latsDeg, LimbAxis depressionsK, float[] coefficients) {
  private static final double ZENITH_STEP_DEG = ViewGeometry.ZENITH_PACKING.scaleFactor();

  // For each packed zenith, which spares a logarithm for each pixel.
  private static final float[] SLANTS = byZenith(cosine -> -Math.log(cosine));
  private static final float[] VERSINES = byZenith(cosine -> 1 - cosine);

  /** How many coefficients follow the nodes'. */
  static final int OF_BANDS = 4;

  private static float[] byZenith(DoubleUnaryOperator ofCosine) {
    float[] table = new float[packed(90) + 1];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) ofCosine.applyAsDouble(Math.cos(Math.toRadians(i * ZENITH_STEP_DEG)));
    }
    return table;
  }

  /** How many coefficients there are. */
  static int size(LimbAxis latsDeg, LimbAxis depressionsK) {
    return 2 * latsDeg.count() * depressionsK.count() + OF_BANDS;
  }

  static int packed(double zenithDeg) {
    return (int) Math.round(zenithDeg / ZENITH_STEP_DEG);
  }

  /** F. */
  static float slant(int packedZenith) {
    return SLANTS[packedZenith];
  }

  /** 1 - cos z. */
  static float versine(int packedZenith) {
    return VERSINES[packedZenith];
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
  public LimbCells cellsOf(float[] lats, float[] depressions) {
    return new LimbCells(latsDeg, depressionsK, lats, depressions);
  }

  /**
   * The temperatures from straight above; NaN where anything that they need is. A view beyond the
   * limit is corrected as if it were at the limit.
   *
   * @param splits D, or null if C3 to C5 are zero
   * @param gaps G, or null if C6 is zero
   */
  public float[] correct(
      float[] kelvins,
      LimbCells cells,
      @Nullable Differences splits,
      @Nullable Differences gaps,
      short[] packedZeniths,
      double maxZenithDeg) {
    if (!cells.latsDeg.equals(latsDeg) || !cells.depressionsK.equals(depressionsK)) {
      throw new IllegalArgumentException("The cells are of another surface");
    }
    int limit = packed(maxZenithDeg);
    float[] values = splits == null ? new float[kelvins.length] : splits.terms(c(4), c(5), cells);
    toWarmings(values, cells, packedZeniths, limit);
    if (splits != null) {
      addSlanted(values, splits.terms(c(3), 0, cells), packedZeniths, limit);
    }
    if (gaps != null) {
      addSlanted(values, gaps.terms(c(6), 0, cells), packedZeniths, limit);
    }
    for (int i = 0; i < values.length; i++) {
      values[i] += kelvins[i];
    }
    return values;
  }

  private static void addSlanted(float[] sums, float[] terms, short[] packedZeniths, int limit) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += terms[i] * VERSINES[Math.min(packedZeniths[i], limit)];
    }
  }

  /** Turns C4 D + C5 D² into F (C1 + C2 F + C4 D + C5 D²). */
  private void toWarmings(float[] values, LimbCells cells, short[] packedZeniths, int limit) {
    float[] nodes = coefficients;
    int[] corners = cells.corners;
    float[] northShares = cells.northShares;
    float[] coldShares = cells.coldShares;
    int northward = indexOf(1, 0);
    for (int i = 0; i < values.length; i++) {
      float slant = SLANTS[Math.min(packedZeniths[i], limit)];
      float south = between(nodes, corners[i], coldShares[i], slant);
      float north = between(nodes, corners[i] + northward, coldShares[i], slant);
      values[i] = slant * (south + northShares[i] * (north - south) + values[i]);
    }
  }

  /** C1 + C2 F, part of the way from one node to the next colder. */
  private static float between(float[] nodes, int index, float share, float slant) {
    float warmer = nodes[index] + slant * nodes[index + 1];
    float colder = nodes[index + 2] + slant * nodes[index + 3];
    return warmer + share * (colder - warmer);
  }

  /**
   * Between two bands, for some pixels, and the range within which they are held.
   *
   * @param unseenNode the depression at which their terms have faded to nothing
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Differences(float[] kelvins, double lowK, double highK, int unseenNode) {
    static Differences open(float[] kelvins) {
      return new Differences(
          kelvins, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    }

    private float[] terms(float linear, float square, LimbCells cells) {
      float[] positions = cells.coldPositions;
      float unseen = unseenNode;
      float[] own = kelvins;
      float[] terms = new float[own.length];
      float low = (float) lowK;
      float high = (float) highK;
      for (int i = 0; i < terms.length; i++) {
        float held = Math.max(low, Math.min(high, own[i]));
        terms[i] = held * (linear + square * held);
      }
      for (int i = 0; i < terms.length; i++) {
        terms[i] *= Math.max(0, Math.min(1, unseen - positions[i]));
      }
      return terms;
    }
  }
}

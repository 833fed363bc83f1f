package org.fixedgrid.intercal.limb;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.fit.NormalEquations;

/**
 * Solves Ta' - Tb' = bias for the coefficients of a {@link LimbSurface}. Each pair has a bias of
 * its own, which may vary with the scene and the latitude but not with the angles.
 *
 * <p>Two views never hold quite the same scene, and their mismatch is in the guides as well as in
 * Ta - Tb. Least squares would lessen it by flattening all contrast: for a mismatch of 1 K, it errs
 * by more than the whole limb effect at 11 µm. So each term is weighed by its value for the mean of
 * the two scenes, which knows nothing of their difference. That is an instrumental variable.
 */
final class LimbEquations {
  private static final int BIAS_TERMS = 3;
  private static final int C3 = LimbFit.COEFFICIENTS - LimbSurface.OF_BANDS;

  /** C3 to C6 and the bias, which come before the nodes in an equation. */
  private static final int OTHER_TERMS = LimbSurface.OF_BANDS + BIAS_TERMS;

  /** Four nodes of two coefficients. */
  private static final int NODE_TERMS = 8;

  // What is left between two corrected views: their mismatch, which is at least the noise, and
  // weather that grows with the longer path.
  private static final double NOISE_K = 0.2;
  private static final double WEATHER_K = 0.4;

  /** Standard deviations, beyond which a sighting is taken for a fault. Cloud edges lie within. */
  private static final double OUTLYING = 6;

  /** Clouds mismatch far more than clear scenes do, so scenes are classed by their depression. */
  private static final double CLASS_K = 6;

  private static final int CLASSES = 16;

  /** A class's mismatch is drawn toward that of all, as if by so many pixels. */
  private static final int POOLED_PIXELS = 5;

  private static final int ROUGH_PIXELS = 4000;

  // The priors, in K. The overlaps hardly tell C2 from C1 where every view is oblique.
  private static final double[] NEIGHBOURS_APART = {1, 0.3};
  private static final double BIAS = 100;

  /** D in the wet tropics, where C5 is as free as C4. */
  private static final double WET_SPLIT_K = 5;

  /**
   * How freely a fit may leave its start.
   *
   * @param independent how many independent pixels the sightings are worth at most
   */
  record Freedom(double c1, double c2, int independent) {
    static final Freedom YEAR = new Freedom(20, 2, 10_000);
    static final Freedom MONTH = new Freedom(2, 0.5, 2000);

    /** Too stiff to follow outliers. */
    private static final Freedom ROUGH = new Freedom(20, 2, 400);
  }

  /** Sightings, and by how much two corrected views differ in each class of scene. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Matched(LimbSightings sightings, double[] mismatchesK) {}

  private final LimbSightings all;
  private final double[] mismatchesK;

  LimbEquations(LimbSightings all, double[] mismatchesK) {
    this.all = all;
    this.mismatchesK = mismatchesK;
  }

  /** Drops those that a rough fit leaves far out. */
  static Matched matched(LimbSightings all) {
    int stride = 1 + all.size() / ROUGH_PIXELS;
    float[] rough =
        new LimbEquations(
                all.where(i -> i % stride == 0), mismatchesK(all, i -> all.differencesK[i]))
            .withBiases(new float[LimbFit.COEFFICIENTS], Freedom.ROUGH);
    float[] leftK = all.leftBy(LimbFit.surface(Arrays.copyOf(rough, LimbFit.COEFFICIENTS)));
    double[] errorsK = new double[leftK.length];
    for (int i = 0; i < errorsK.length; i++) {
      double biasK = 0;
      for (int term = 0; term < BIAS_TERMS; term++) {
        biasK += rough[biasIndex(all.pairs[i], term)] * biasFactor(all, i, term);
      }
      errorsK[i] = Math.abs(leftK[i] - biasK);
    }
    double[] mismatchesK = mismatchesK(all, i -> errorsK[i]);
    return new Matched(
        all.where(i -> errorsK[i] < OUTLYING * Math.sqrt(variance(all, i, mismatchesK))),
        mismatchesK);
  }

  /**
   * The RMS in each class. Within a class all scenes weigh alike, so that its mean comes out right.
   */
  private static double[] mismatchesK(LimbSightings all, IntToDoubleFunction errorK) {
    double[] squares = new double[CLASSES];
    int[] counts = new int[CLASSES];
    for (int i = 0; i < all.size(); i++) {
      squares[classOf(all, i)] += Math.pow(errorK.applyAsDouble(i), 2);
      counts[classOf(all, i)]++;
    }
    double pooled = Arrays.stream(squares).sum() / all.size();
    return IntStream.range(0, CLASSES)
        .mapToDouble(
            k ->
                Math.max(
                    NOISE_K,
                    Math.sqrt((squares[k] + POOLED_PIXELS * pooled) / (counts[k] + POOLED_PIXELS))))
        .toArray();
  }

  private static int classOf(LimbSightings all, int i) {
    double depressionK = (all.a.depressionsK[i] + all.b.depressionsK[i]) / 2;
    return (int) Math.max(0, Math.min(CLASSES - 1, 1 + depressionK / CLASS_K));
  }

  float[] solve(float[] start, Freedom freedom) {
    return Arrays.copyOf(withBiases(start, freedom), LimbFit.COEFFICIENTS);
  }

  private float[] withBiases(float[] start, Freedom freedom) {
    int unknowns = biasIndex(all.overlaps, 0);
    NormalEquations equations = new NormalEquations(unknowns);
    LimbSurface surface = LimbFit.surface(start);
    addPriors(equations, surface, freedom);
    IntStream.range(LimbFit.COEFFICIENTS, unknowns).forEach(term -> equations.nearZero(term, BIAS));
    addSightings(equations, surface, Math.min(1, (double) freedom.independent / all.size()));
    double[] changes = equations.solve();
    float[] solved = Arrays.copyOf(start, unknowns);
    for (int i = 0; i < unknowns; i++) {
      solved[i] += (float) changes[i];
    }
    return solved;
  }

  private static int biasIndex(int pair, int term) {
    return LimbFit.COEFFICIENTS + BIAS_TERMS * pair + term;
  }

  private static double biasFactor(LimbSightings all, int i, int term) {
    return switch (term) {
      case 0 -> 1;
      case 1 -> (all.a.depressionsK[i] + all.b.depressionsK[i]) / 100;
      default -> all.latsDeg[i] * all.latsDeg[i] / 3600;
    };
  }

  private static double variance(LimbSightings all, int i, double[] mismatchesK) {
    double mismatchK = mismatchesK[classOf(all, i)];
    double longer = SlantPaths.slant(Math.max(all.a.packedZeniths[i], all.b.packedZeniths[i]));
    double weatherK = WEATHER_K * longer * longer;
    return mismatchK * mismatchK + weatherK * weatherK;
  }

  private void addSightings(NormalEquations equations, LimbSurface start, double worth) {
    float[] leftK = all.leftBy(start);
    Scenes ofA = new Scenes(all, all.a);
    Scenes ofB = new Scenes(all, all.b);
    Scenes between = new Scenes(all, all.a.meanWith(all.b));
    NormalEquations.Terms measured = new NormalEquations.Terms(OTHER_TERMS + 2 * NODE_TERMS);
    NormalEquations.Terms instruments = new NormalEquations.Terms(OTHER_TERMS + NODE_TERMS);
    for (int i = 0; i < all.size(); i++) {
      put(measured, i, ofA, ofB);
      put(instruments, i, between, between);
      equations.add(instruments, measured, leftK[i], worth / variance(all, i, mismatchesK));
    }
  }

  private record Scenes(LimbSightings.Looks looks, LimbCells cells) {
    Scenes(LimbSightings all, LimbSightings.Looks looks) {
      this(looks, all.cells(looks));
    }
  }

  /** The bias, and the correction of one scene at b's angle less that of another at a's. */
  private void put(NormalEquations.Terms terms, int i, Scenes a, Scenes b) {
    double slantA = all.a.slant(i);
    double slantB = all.b.slant(i);
    double splitA = a.looks.splitsK[i];
    double splitB = b.looks.splitsK[i];
    terms.clear();
    terms.add(C3, all.b.versine(i) * splitB - all.a.versine(i) * splitA);
    terms.add(C3 + 1, slantB * splitB - slantA * splitA);
    terms.add(C3 + 2, slantB * splitB * splitB - slantA * splitA * splitA);
    terms.add(C3 + 3, all.b.versine(i) * b.looks.gapsK[i] - all.a.versine(i) * a.looks.gapsK[i]);
    for (int term = 0; term < BIAS_TERMS; term++) {
      terms.add(biasIndex(all.pairs[i], term), biasFactor(all, i, term));
    }
    for (int corner = 0; corner < 4; corner++) {
      int nodeA = a.cells.node(i, corner);
      int nodeB = b.cells.node(i, corner);
      double ofA = -slantA * a.cells.share(i, corner);
      double ofB = slantB * b.cells.share(i, corner);
      if (nodeA == nodeB) {
        terms.add(nodeA, ofA + ofB);
        terms.add(nodeA + 1, ofA * slantA + ofB * slantB);
      } else {
        terms.add(nodeA, ofA);
        terms.add(nodeA + 1, ofA * slantA);
        terms.add(nodeB, ofB);
        terms.add(nodeB + 1, ofB * slantB);
      }
    }
  }

  private static void addPriors(NormalEquations equations, LimbSurface surface, Freedom freedom) {
    double[] ofBands = {1, 1, 1 / WET_SPLIT_K, 1};
    for (int k = 0; k < ofBands.length; k++) {
      equations.nearZero(C3 + k, freedom.c2 * ofBands[k]);
    }
    for (int row = 0; row < LimbFit.LATS_DEG.count(); row++) {
      for (int column = 0; column < LimbFit.DEPRESSIONS_K.count(); column++) {
        for (int c = 0; c < 2; c++) {
          int node = surface.indexOf(row, column) + c;
          equations.nearZero(node, c == 0 ? freedom.c1 : freedom.c2);
          if (row > 0) {
            equations.nearEachOther(
                node, surface.indexOf(row - 1, column) + c, NEIGHBOURS_APART[c]);
          }
          if (column > 0) {
            equations.nearEachOther(
                node, surface.indexOf(row, column - 1) + c, NEIGHBOURS_APART[c]);
          }
        }
      }
    }
  }
}

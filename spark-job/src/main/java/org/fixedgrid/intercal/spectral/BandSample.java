package org.fixedgrid.intercal.spectral;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.fit.NormalEquations;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pixels.Scratch;

/**
 * Pixels on which to fit one satellite's band, which is side a of the overlap.
 *
 * @param targetsK the reference's temperature for each pixel of the overlap
 * @param channels the band's own, then the others that the regression may use
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BandSample(Overlap overlap, float[] targetsK, List<String> channels) {
  private static final int MIN_PIXELS_PER_TERM = 20;
  static final int MIN_PIXELS = 100;

  /**
   * Taken to be in every band, so that two which hardly differ get no huge, opposed coefficients.
   */
  private static final double NOISE_K = 0.05;

  /** Empty if too few pixels have all the bands, or all are of one day. */
  Optional<BandRegression> regression(Set<Integer> heldOutDays) {
    float[][] bands = channels.stream().map(overlap.a()::in).toArray(float[][]::new);
    int[] whole = overlap.keptIn(channels.get(0));
    for (float[] band : bands) {
      whole = Arrays.stream(whole).filter(i -> Float.isFinite(band[i])).toArray();
    }
    IntToDoubleFunction wantedK = i -> targetsK[i] - bands[0][i];
    int[] fitted =
        Arrays.stream(whole).filter(i -> !heldOutDays.contains(overlap.epochDays()[i])).toArray();
    int[] heldOut =
        Arrays.stream(whole).filter(i -> heldOutDays.contains(overlap.epochDays()[i])).toArray();
    if (fitted.length < Math.max(MIN_PIXELS, MIN_PIXELS_PER_TERM * channels.size())
        || heldOut.length < MIN_PIXELS / 2) {
      return Optional.empty();
    }
    BandRegression open = solved(bands, fitted);
    float[] openChanges = open.changesK(overlap.a()::in, new Scratch(targetsK.length));
    DoubleSummaryStatistics range =
        Arrays.stream(fitted).mapToDouble(i -> openChanges[i]).summaryStatistics();
    FitSkill skill =
        new FitSkill(
            fitted.length,
            days(fitted),
            heldOut.length,
            days(heldOut),
            rms(heldOut, wantedK),
            rms(
                heldOut,
                i ->
                    wantedK.applyAsDouble(i)
                        - Math.max(range.getMin(), Math.min(range.getMax(), openChanges[i]))));
    return Optional.of(
        new BandRegression(open.interceptK(), open.terms(), range.getMin(), range.getMax(), skill));
  }

  /**
   * Not yet bounded as a whole, nor judged. A band's noise is both in its terms and in the wanted
   * change, which least squares would take for a difference between the filters. So each term is
   * weighed by its mean over the two satellites: an instrumental variable.
   */
  private BandRegression solved(float[][] bands, int[] pixels) {
    int count = channels.size();
    NormalEquations equations = new NormalEquations(count + 1);
    List<DoubleSummaryStatistics> ranges =
        Stream.generate(DoubleSummaryStatistics::new).limit(count).toList();
    NormalEquations.Terms terms = new NormalEquations.Terms(count + 1);
    NormalEquations.Terms instruments = new NormalEquations.Terms(count + 1);
    float[][] others = channels.stream().map(overlap.b()::orMissing).toArray(float[][]::new);
    for (int i : pixels) {
      terms.clear();
      instruments.clear();
      for (int k = 0; k < count; k++) {
        float own = term(bands, k, i);
        float other = term(others, k, i);
        terms.add(k, own);
        instruments.add(k, Float.isNaN(other) ? own : (own + other) / 2);
        ranges.get(k).accept(own);
      }
      // The intercept.
      terms.add(count, 1);
      instruments.add(count, 1);
      equations.add(instruments, terms, targetsK[i] - bands[0][i], 1.0 / pixels.length);
    }
    IntStream.range(0, count).forEach(k -> equations.nearZero(k, 1 / NOISE_K));
    double[] solved = equations.solve();
    return new BandRegression(
        solved[count],
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    new BandRegression.Term(
                        channels.get(k), solved[k], ranges.get(k).getMin(), ranges.get(k).getMax()))
            .toList(),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        new FitSkill(0, 0, 0, 0, 0, 0));
  }

  private static float term(float[][] bands, int k, int pixel) {
    return bands[k][pixel] - (k == 0 ? BandRegression.PIVOT_K : bands[0][pixel]);
  }

  private int days(int[] pixels) {
    return (int)
        Overlap.distinct(Arrays.stream(pixels).map(i -> overlap.epochDays()[i]).toArray()).count();
  }

  private static double rms(int[] pixels, IntToDoubleFunction error) {
    return Math.sqrt(
        Arrays.stream(pixels).mapToDouble(error).map(e -> e * e).sum() / pixels.length);
  }
}

package org.fixedgrid.intercal.limb;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.pixels.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * One channel's limb correction, as learnt from the overlaps of a record.
 *
 * @param annual the coefficients of a {@link LimbSurface} for the whole year
 * @param months the same for each month of the year, from 1, that was sampled
 * @param maxStddevK over 3 x 3 pixels, if the fit is only for uniform scenes; null if it is for any
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LimbFit(
    String channel,
    LimbGuide guide,
    float[] annual,
    Map<Integer, float[]> months,
    Reach reach,
    FitSkill skill,
    @Nullable Double maxStddevK)
    implements Serializable {
  // Stored fits depend on these.
  static final LimbAxis LATS_DEG = new LimbAxis(-60, 15, 9);
  static final LimbAxis DEPRESSIONS_K = new LimbAxis(-18, 6, 22);
  static final int COEFFICIENTS = LimbSurface.size(LATS_DEG, DEPRESSIONS_K);

  /** What the samples covered. The ranges of D and G are zero unless those are used. */
  public record Reach(
      double southDeg,
      double northDeg,
      double maxZenithDeg,
      double maxDepressionK,
      double minSplitK,
      double maxSplitK,
      double minGapK,
      double maxGapK)
      implements Serializable {
    /** The first node of depression that no sample touched. Scenes from there on are left alone. */
    int unseenNode() {
      return 2
          + (int) DEPRESSIONS_K.positions(new float[] {(float) maxDepressionK}, new float[1])[0];
    }

    /** Whether much of a full disk lies outside: the middle latitudes, the limb or high cloud. */
    public boolean fallsShortOf(double trustedZenithDeg) {
      return southDeg > -45
          || northDeg < 45
          || maxZenithDeg < trustedZenithDeg - 5
          || maxDepressionK < 60;
    }
  }

  public LimbFit {
    annual = whole(annual);
    months = new TreeMap<>(months);
    months.replaceAll((month, own) -> whole(own));
    Objects.requireNonNull(guide, "A limb fit has a guide");
    Objects.requireNonNull(reach, "A limb fit has a reach");
  }

  /** A stored fit may end with C3, and then means what it always did. */
  private static float[] whole(float[] coefficients) {
    if (coefficients.length != COEFFICIENTS
        && coefficients.length != COEFFICIENTS - LimbSurface.OF_BANDS + 1) {
      throw new IllegalArgumentException("A limb fit has " + COEFFICIENTS + " coefficients");
    }
    return Arrays.copyOf(coefficients, COEFFICIENTS);
  }

  LimbFit onlyFor(double stddevK) {
    return new LimbFit(channel, guide, annual, months, reach, skill, stddevK);
  }

  /** For tables and reports. */
  public String describe() {
    return guide + (maxStddevK == null ? "" : ", uniform");
  }

  /** Some pixels' places among the nodes of every fit. */
  public static LimbCells cellsOf(float[] latsDeg, float[] depressionsK, Scratch scratch) {
    return new LimbCells(LATS_DEG, DEPRESSIONS_K, latsDeg, depressionsK, scratch);
  }

  /**
   * The temperatures from straight above, with nothing taken past the fit's reach.
   *
   * @param bandsK by channel; asked for {@link LimbGuide#SPLIT_WINDOW} if that is the guide
   */
  public float[] correct(
      LocalDate day,
      float[] kelvins,
      LimbCells cells,
      Function<String, float[]> bandsK,
      SlantPaths paths,
      double maxZenithDeg) {
    LimbSurface surface = on(day);
    double limitDeg = Math.min(maxZenithDeg, reach.maxZenithDeg);
    if (guide != LimbGuide.SPLIT) {
      return surface.correct(kelvins, cells, paths, limitDeg);
    }
    float[] drier = bandsK.apply(LimbGuide.SPLIT_WINDOW.get(0));
    float[] wetter = bandsK.apply(LimbGuide.SPLIT_WINDOW.get(1));
    // A stored fit that ends with C3 has no range for D, and takes it as it is in any cloud.
    boolean open = reach.minSplitK == reach.maxSplitK;
    return surface.correct(
        kelvins,
        cells,
        paths,
        limitDeg,
        open
            ? BandDifferences.unbounded(drier, wetter)
            : new BandDifferences(drier, wetter, (float) reach.minSplitK, (float) reach.maxSplitK),
        surface.c(6) == 0
            ? null
            : new BandDifferences(drier, kelvins, (float) reach.minGapK, (float) reach.maxGapK),
        open ? Integer.MAX_VALUE : reach.unseenNode());
  }

  static LimbSurface surface(float[] coefficients) {
    return new LimbSurface(LATS_DEG, DEPRESSIONS_K, coefficients);
  }

  /** For the middle of a month of the year. */
  public LimbSurface in(int month) {
    return surface(months.getOrDefault(month, annual));
  }

  /** Linear between the middles of the months, so that the record has no jump at their ends. */
  private LimbSurface on(LocalDate day) {
    float share = (day.getDayOfMonth() - 0.5f) / day.lengthOfMonth() - 0.5f;
    float[] own = in(day.getMonthValue()).coefficients();
    float[] other = in(day.plusMonths(share < 0 ? -1 : 1).getMonthValue()).coefficients();
    float[] mixed = new float[COEFFICIENTS];
    for (int i = 0; i < mixed.length; i++) {
      mixed[i] = own[i] + Math.abs(share) * (other[i] - own[i]);
    }
    return surface(mixed);
  }
}

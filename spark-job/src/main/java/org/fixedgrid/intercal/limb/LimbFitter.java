package org.fixedgrid.intercal.limb;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.util.KthSelector;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.ViewGeometry;

/** Learns each channel's limb correction from pixels that two satellites saw at unlike angles. */
public final class LimbFitter {
  private static final int MIN_PIXELS = 500;
  private static final int MIN_PIXELS_IN_MONTH = 200;

  /** Of Fa - Fb within a pair. With less, the limb cannot be told from the bias. */
  private static final double MIN_SLANT_SPREAD = 0.05;

  /** Some view must be this steep, or the way to the zenith is all extrapolation. */
  private static final int STEEPEST_DEG = 50;

  /** A fit that leaves less than this share of the spread is taken, however few its pixels. */
  private static final double MOST_LEFT = 0.95;

  // In broken cloud most of the spread is a mismatch that no fit can lessen. So a fit is also taken
  // if
  // the variance that it explains on other days is that of so many pixels. Chance gives it about
  // one.
  private static final int MIN_EXPLAINED_PIXELS = 100;
  private static final int MIN_EXPLAINED_BY_SPLIT = 30;

  /** So few pixels, at either end of a range, do not count as having sampled it. */
  private static final int STRAYS = 10;

  private final List<Overlap> overlaps;
  private final Consumer<Warning> refusals;

  /** A refusal names no platform, as a fit serves all. */
  public LimbFitter(List<Overlap> overlaps, Consumer<Warning> refusals) {
    this.overlaps = overlaps;
    this.refusals = refusals;
  }

  /**
   * A fit for uniform scenes and one for the rest, since broken cloud darkens several times as much
   * as clear air of the same temperature. They come in order of preference. If there are too few of
   * either kind, the other's fit serves all.
   */
  public static List<LimbFit> forAllSkies(
      String channel,
      List<Overlap> uniform,
      List<Overlap> broken,
      double maxStddevK,
      Consumer<Warning> refusals) {
    if (kept(uniform, channel) < MIN_PIXELS) {
      return new LimbFitter(broken, refusals).fit(channel);
    }
    List<LimbFit> clear = new LimbFitter(uniform, refusals).fit(channel);
    List<LimbFit> cloudy =
        clear.isEmpty() ? clear : new LimbFitter(broken, unused -> {}).fit(channel);
    return cloudy.isEmpty()
        ? clear
        : Stream.concat(clear.stream().map(fit -> fit.onlyFor(maxStddevK)), cloudy.stream())
            .toList();
  }

  private static int kept(List<Overlap> overlaps, String channel) {
    return overlaps.stream().mapToInt(overlap -> overlap.keptIn(channel).length).sum();
  }

  /**
   * The better first, then one for pixels that lack its guide. None, with a refusal, if the data
   * cannot support a fit.
   */
  public List<LimbFit> fit(String channel) {
    LimbSightings windowed = LimbSightings.of(overlaps, channel, LimbGuide.WINDOW);
    Consumer<String> refusal =
        cause ->
            refusals.accept(
                new Warning(
                    "",
                    channel,
                    "The data cannot support a limb fit, as "
                        + cause
                        + ". Not corrected for the limb"));
    if (2 * windowed.size() <= kept(overlaps, channel)) {
      LimbSightings own = LimbSightings.of(overlaps, channel, LimbGuide.OWN);
      return fit(channel, LimbGuide.OWN, own, refusal).stream().toList();
    }
    Optional<LimbFit> plain = fit(channel, LimbGuide.WINDOW, windowed, refusal);
    Optional<LimbFit> split =
        plain.flatMap(
            rival ->
                fit(
                        channel,
                        LimbGuide.SPLIT,
                        LimbSightings.of(overlaps, channel, LimbGuide.SPLIT),
                        unused -> {})
                    .filter(
                        each ->
                            explainedPixels(each.skill(), rival.skill().shareLeft())
                                > MIN_EXPLAINED_BY_SPLIT));
    return Stream.concat(split.stream(), plain.stream()).toList();
  }

  private static Optional<LimbFit> fit(
      String channel, LimbGuide guide, LimbSightings all, Consumer<String> refusal) {
    Set<Integer> heldOut = FitSkill.heldOut(all.epochDays);
    if (all.size() < MIN_PIXELS || heldOut.isEmpty()) {
      return refuse(refusal, "it needs " + MIN_PIXELS + " shared pixels, on two days or more");
    }
    if (spread(all, i -> all.a.slant(i) - all.b.slant(i)) < MIN_SLANT_SPREAD) {
      return refuse(refusal, "the satellites see their overlaps at much the same angles");
    }
    if (range(all, i -> Math.min(all.a.packedZeniths[i], all.b.packedZeniths[i]))[0]
        > SlantPaths.packed(STEEPEST_DEG)) {
      return refuse(refusal, "no overlap is seen from within " + STEEPEST_DEG + "° of the zenith");
    }
    LimbEquations.Matched matched = LimbEquations.matched(all);
    FitSkill skill = judge(matched.sightings(), matched.mismatchesK(), heldOut);
    if (!(skill.shareLeft() < MOST_LEFT || explainedPixels(skill, 1) > MIN_EXPLAINED_PIXELS)) {
      return refuse(
          refusal, "it does not lessen the differences on days that it was not fitted to");
    }
    return Optional.of(byMonth(channel, guide, matched.sightings(), matched.mismatchesK(), skill));
  }

  private static double explainedPixels(FitSkill skill, double rivalShareLeft) {
    return skill.heldOutN() * (1 - Math.pow(skill.shareLeft() / rivalShareLeft, 2));
  }

  private static Optional<LimbFit> refuse(Consumer<String> refusal, String cause) {
    refusal.accept(cause);
    return Optional.empty();
  }

  private static FitSkill judge(LimbSightings all, double[] mismatchesK, Set<Integer> heldOutDays) {
    LimbSightings fitted = all.onDays(day -> !heldOutDays.contains(day));
    LimbSightings heldOut = all.onDays(heldOutDays::contains);
    float[] leftK = heldOut.leftBy(LimbFit.surface(annual(fitted, mismatchesK)));
    return new FitSkill(
        fitted.size(),
        (int) fitted.days().count(),
        heldOut.size(),
        heldOutDays.size(),
        spread(heldOut, i -> heldOut.differencesK[i]),
        spread(heldOut, i -> leftK[i]));
  }

  private static float[] annual(LimbSightings sightings, double[] mismatchesK) {
    return new LimbEquations(sightings, mismatchesK)
        .solve(new float[LimbFit.COEFFICIENTS], LimbEquations.Freedom.YEAR);
  }

  private static LimbFit byMonth(
      String channel, LimbGuide guide, LimbSightings all, double[] mismatchesK, FitSkill skill) {
    LimbFit.Reach reach = reach(all);
    float[] annual = annual(all, mismatchesK);
    Map<Integer, float[]> months = new TreeMap<>();
    for (int month : all.days().map(LimbFitter::monthOf).distinct().toArray()) {
      LimbSightings own = all.onDays(day -> monthOf(day) == month);
      if (own.size() >= MIN_PIXELS_IN_MONTH) {
        float[] seasonal =
            own.size() == all.size()
                ? annual
                : new LimbEquations(own, mismatchesK).solve(annual, LimbEquations.Freedom.MONTH);
        months.put(month, within(reach, seasonal));
      }
    }
    return new LimbFit(channel, guide, within(reach, annual), months, reach, skill, null);
  }

  private static int monthOf(int epochDay) {
    return LocalDate.ofEpochDay(epochDay).getMonthValue();
  }

  private static LimbFit.Reach reach(LimbSightings all) {
    double[] latsDeg = range(all, i -> all.latsDeg[i]);
    return new LimbFit.Reach(
        latsDeg[0],
        latsDeg[1],
        range(all, i -> Math.max(all.a.packedZeniths[i], all.b.packedZeniths[i]))[1]
            * ViewGeometry.ZENITH_PACKING.scaleFactor(),
        range(all, i -> Math.max(all.a.depressionsK[i], all.b.depressionsK[i]))[1],
        range(all, i -> Math.min(all.a.splitsK[i], all.b.splitsK[i]))[0],
        range(all, i -> Math.max(all.a.splitsK[i], all.b.splitsK[i]))[1],
        range(all, i -> Math.min(all.a.gapsK[i], all.b.gapsK[i]))[0],
        range(all, i -> Math.max(all.a.gapsK[i], all.b.gapsK[i]))[1]);
  }

  /** What was learnt of warm sea must not be carried up to cloud tops: those are left alone. */
  private static float[] within(LimbFit.Reach reach, float[] coefficients) {
    LimbSurface surface = LimbFit.surface(coefficients.clone());
    int unseen = reach.unseenNode();
    for (int row = 0; row < LimbFit.LATS_DEG.count(); row++) {
      Arrays.fill(
          surface.coefficients(), surface.indexOf(row, unseen), surface.indexOf(row + 1, 0), 0);
    }
    return surface.coefficients();
  }

  /** The least and the greatest, but for strays. */
  private static double[] range(LimbSightings sightings, IntToDoubleFunction value) {
    double[] all = new double[sightings.size()];
    Arrays.setAll(all, value);
    KthSelector selector = new KthSelector();
    return new double[] {
      selector.select(all, null, STRAYS), selector.select(all, null, all.length - 1 - STRAYS)
    };
  }

  /** The standard deviation about each pair's own mean. */
  private static double spread(LimbSightings sightings, IntToDoubleFunction value) {
    Map<Integer, Moments.Sum> pairs = new TreeMap<>();
    for (int i = 0; i < sightings.size(); i++) {
      pairs
          .computeIfAbsent(sightings.pairs[i], unused -> new Moments.Sum())
          .add(value.applyAsDouble(i), 0);
    }
    return pairs.values().stream()
        .map(sum -> sum.moments().centred())
        .reduce(Moments.NONE, Moments::plus)
        .stddevDiff();
  }
}

package org.fixedgrid.intercal.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.pair.Warning;

/**
 * Fits every satellite's band of one channel to the reference's, on pixels seen at equal angles.
 * One that shares none with the reference is fitted to a neighbour's adjusted band.
 */
public final class SpectralFitter {
  /** Of the pixels, that must have another band for it to be used. */
  private static final double MIN_SHARE = 0.8;

  private final List<Overlap> links;
  private final String channel;
  private final Consumer<Warning> refusals;

  /** Each platform that can be a target, with its way to the reference. */
  private final Map<String, List<String>> chains = new TreeMap<>();

  private final List<SpectralFit> fits = new ArrayList<>();

  public SpectralFitter(List<Overlap> overlaps, String channel, Consumer<Warning> refusals) {
    // The strongest first, so that of two chains as short it is the one taken.
    this.links =
        overlaps.stream()
            .flatMap(overlap -> Stream.of(overlap, overlap.swapped()))
            .sorted(Comparator.comparingInt(overlap -> -overlap.keptIn(channel).length))
            .toList();
    this.channel = channel;
    this.refusals = refusals;
  }

  /** Each of the platforms but the reference gets a fit or a refusal. */
  public List<SpectralFit> fit(String reference, Collection<String> platforms) {
    chains.put(reference, List.of(reference));
    for (int length = 1; length <= chains.size(); length++) {
      for (Overlap link : links) {
        List<String> onward = chains.getOrDefault(link.b().platform(), List.of());
        if (onward.size() == length && !chains.containsKey(link.a().platform())) {
          fit(link, Stream.concat(Stream.of(link.a().platform()), onward.stream()).toList());
        }
      }
    }
    for (String platform : platforms) {
      if (!chains.containsKey(platform)) {
        refuse(
            platform,
            "it needs "
                + BandSample.MIN_PIXELS
                + " collocations, and half as many on other days, along a chain of satellites with that channel to "
                + reference);
      }
    }
    return fits;
  }

  private void fit(Overlap link, List<String> chain) {
    float[] targetsK = Objects.requireNonNull(SpectralFit.applyAll(fits, link.b()).get(channel));
    int[] pixels = link.keptIn(channel);
    Set<Integer> heldOut =
        FitSkill.heldOut(Arrays.stream(pixels).map(i -> link.epochDays()[i]).toArray());
    BandRegression line =
        new BandSample(link, targetsK, List.of(channel)).regression(heldOut).orElse(null);
    if (line == null) {
      return;
    }
    BandRegression multiband =
        new BandSample(link, targetsK, predictors(link.a(), pixels))
            .regression(heldOut)
            .filter(
                each -> each.terms().size() > 1 && each.skill().afterK() < line.skill().afterK())
            .orElse(null);
    SpectralFit fit = new SpectralFit(link.a().platform(), channel, chain, line, multiband);
    // A band that no fit improves is as good a target for the next as it stands.
    chains.put(fit.platform(), chain);
    if (fit.regressions().get(0).skill().shareLeft() < 1) {
      fits.add(fit);
    } else {
      refuse(
          fit.platform(), "it does not lessen the differences on days that it was not fitted to");
    }
  }

  private List<String> predictors(Overlap.Side side, int[] pixels) {
    Stream<String> others =
        side.kelvins().keySet().stream()
            .filter(other -> !other.equals(channel) && !Overlap.holdsSunlight(other))
            .filter(other -> present(side.in(other), pixels) >= MIN_SHARE * pixels.length);
    return Stream.concat(Stream.of(channel), others).toList();
  }

  private static long present(float[] kelvins, int[] pixels) {
    return Arrays.stream(pixels).filter(i -> Float.isFinite(kelvins[i])).count();
  }

  private void refuse(String platform, String cause) {
    refusals.accept(
        new Warning(
            platform,
            channel,
            "The data cannot support a spectral fit, as " + cause + ". Not adjusted spectrally"));
  }
}

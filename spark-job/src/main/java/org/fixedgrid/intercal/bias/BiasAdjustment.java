package org.fixedgrid.intercal.bias;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PlatformPair;

/**
 * Fits the corrections that bring all platforms to one. A month's follow from that month's
 * collocations alone, so adding to an archive never changes the months before.
 *
 * @param references in order of preference: each month takes the first that has the channel
 * @param minCollocations that two platforms need in a month to be linked
 */
public record BiasAdjustment(List<String> references, long minCollocations) {
  /** The name under which a mosaic records its references, with commas between. */
  public static final String SETTING = "adjust-to";

  public static final long DEFAULT_MIN_COLLOCATIONS = 1000;

  /** The first of the references in a mosaic's setting. */
  public static String firstOf(String setting) {
    return setting.split(",", -1)[0];
  }

  /**
   * One correction for each platform but the first reference. It takes the chain with the fewest
   * links and, among those, the one whose weakest link is strongest.
   */
  public List<BiasCorrection> fit(
      YearMonth month,
      Measure measure,
      Collection<String> platforms,
      Map<PlatformPair, Moments> collocations) {
    String when = month.toString();
    String reference = references.stream().filter(platforms::contains).findFirst().orElse(null);
    if (reference == null) {
      return platforms.stream()
          .map(
              platform ->
                  new BiasCorrection(
                      when, measure, platform, 1, 0, List.of(), BiasCorrection.NO_REFERENCE, 0))
          .toList();
    }
    Map<PlatformPair, Moments> links = new HashMap<>();
    for (Map.Entry<PlatformPair, Moments> pair : collocations.entrySet()) {
      PlatformPair series = pair.getKey();
      Moments moments = pair.getValue();
      if (moments.n() >= minCollocations) {
        links.put(series, moments);
        links.put(
            new PlatformPair(series.platformB(), series.platformA(), series.measure()),
            moments.swapped());
      }
    }
    Map<String, BiasCorrection> reached = new TreeMap<>();
    BiasCorrection none =
        new BiasCorrection(
            when, measure, reference, 1, 0, List.of(reference), List.of(), Long.MAX_VALUE);
    Map<String, BiasCorrection> ring = Map.of(reference, none);
    while (!ring.isEmpty()) {
      reached.putAll(ring);
      Map<String, BiasCorrection> next = new TreeMap<>();
      for (BiasCorrection nearer : ring.values()) {
        for (String platform : platforms) {
          Moments link = links.get(new PlatformPair(nearer.platform(), platform, measure));
          if (link != null && !reached.containsKey(platform)) {
            next.merge(platform, extend(nearer, platform, link), (x, y) -> y.n() > x.n() ? y : x);
          }
        }
      }
      ring = next;
    }
    List<BiasCorrection> corrections = new ArrayList<>();
    for (String platform : platforms) {
      if (!platform.equals(reference)) {
        corrections.add(
            reached.getOrDefault(
                platform,
                new BiasCorrection(when, measure, platform, 1, 0, List.of(), List.of(), 0)));
      } else if (!reference.equals(references.get(0))) {
        corrections.add(
            new BiasCorrection(when, measure, platform, 1, 0, List.of(platform), List.of(), 0));
      }
    }
    return corrections;
  }

  /** In {@code link}, a is the platform nearer the reference. */
  private static BiasCorrection extend(BiasCorrection nearer, String platform, Moments link) {
    String fit = "offset";
    double gain = 1;
    if (OrthogonalLine.isFirm(link, nearer.measure())) {
      fit = "line";
      gain = OrthogonalLine.fit(link).slope();
    } else if (!nearer.measure().inKelvin() && isClearlyPositive(link)) {
      // An offset would turn no rain into some, or night into negative light.
      fit = "gain";
      gain = link.meanA() / link.meanB();
    }
    double offset = fit.equals("gain") ? 0 : link.meanA() - gain * link.meanB();
    return new BiasCorrection(
        nearer.month(),
        nearer.measure(),
        platform,
        nearer.gain() * gain,
        nearer.offset() + nearer.gain() * offset,
        Stream.concat(Stream.of(platform), nearer.chain().stream()).toList(),
        Stream.concat(Stream.of(fit), nearer.fits().stream()).toList(),
        Math.min(nearer.n(), link.n()));
  }

  // The ratio of two means that are lost in the noise could be anything.
  private static boolean isClearlyPositive(Moments link) {
    return Math.min(link.meanA(), link.meanB())
        > 10 * link.stddevDiff() / Math.sqrt((double) link.n());
  }
}

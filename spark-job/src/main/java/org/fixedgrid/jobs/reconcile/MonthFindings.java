package org.fixedgrid.jobs.reconcile;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.solar.CloudClass;
import org.fixedgrid.jobs.reconcile.compare.CollocationSample;
import org.fixedgrid.jobs.reconcile.match.BandUse;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.report.Showcase;

/**
 * All that the biases and the report need of one month, so that they never read it again.
 *
 * @param warnings stored under the name that released mosaics have for them
 */
record MonthFindings(
    List<BandUse> bands,
    List<Showcase> showcases,
    List<PairDay> days,
    List<CollocationSample> samples,
    List<BiasCorrection> corrections,
    @JsonProperty("remarks") List<Warning> warnings,
    List<PairEffect> effects,
    List<CloudClass> clouds) {
  static final MonthFindings NONE =
      new MonthFindings(
          List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

  MonthFindings {
    // The files of earlier releases lack these.
    warnings = Objects.requireNonNullElse(warnings, List.of());
    effects = Objects.requireNonNullElse(effects, List.of());
    clouds = Objects.requireNonNullElse(clouds, List.of());
  }

  MonthFindings with(Collection<Warning> more, List<CloudClass> added) {
    return new MonthFindings(
        bands,
        showcases,
        days,
        samples,
        corrections,
        Stream.concat(warnings.stream(), more.stream()).distinct().sorted().toList(),
        effects,
        added);
  }

  static List<BandUse> bands(List<SourceScan> scans) {
    return scans.stream()
        .map(s -> new BandUse(s.measure(), s.platform(), s.id().instrument(), s.id().band()))
        .distinct()
        .toList();
  }

  /** The best slot of each channel. */
  static List<Showcase> showcases(List<SourceScan> scans) {
    Map<Measure, Map<Instant, Set<String>>> platforms = new TreeMap<>();
    for (SourceScan scan : scans) {
      platforms
          .computeIfAbsent(scan.measure(), unused -> new TreeMap<>())
          .computeIfAbsent(scan.slot(), unused -> new TreeSet<>())
          .add(scan.platform());
    }
    List<Showcase> best = new ArrayList<>();
    platforms.forEach(
        (measure, slots) ->
            slots.entrySet().stream()
                .map(
                    s ->
                        new Showcase(
                            measure, s.getKey().getEpochSecond(), List.copyOf(s.getValue())))
                .reduce(Showcase::better)
                .ifPresent(best::add));
    return best;
  }
}

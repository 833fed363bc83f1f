package org.fixedgrid.jobs.reconcile.correct;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.fit.Overlap;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.LimbFitter;
import org.fixedgrid.intercal.limb.TableChoice;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.intercal.spectral.SpectralFitter;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.ViewStacks;
import org.fixedgrid.jobs.reconcile.overlap.OverlapSampler;
import org.fixedgrid.jobs.reconcile.overlap.SampledSlots;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/**
 * Learns the fits from a sample of the whole record, in a pass of its own. Each two satellites give
 * each month of the year once: from the year in which they share the most days, or the earliest.
 */
public final class FitLearning {

  /** Over all tiles of one channel; a small archive is looked at more closely. */
  private static final int TRIED_PIXELS = 2_000_000;

  private static final int MIN_TRIED_PER_TILE = 64;

  /** For one pair, shared among the months. */
  private static final int SAMPLED_PIXELS = 24_000;

  private static final int MIN_SAMPLED_IN_MONTH = 3000;

  private record Season(PlatformPair series, int month) {}

  private record Pick(long days, List<SourceScan> scans) {}

  private final Engine engine;
  private final ReconcileInputs inputs;
  private final DatasetInfo mosaic;
  private final Map<Season, Pick> picks = new HashMap<>();

  /** By channel and platform, one scan of each infrared band in the record. */
  private final Map<String, Map<String, SourceScan>> bands = new TreeMap<>();

  public FitLearning(Engine engine, ReconcileInputs inputs, DatasetInfo mosaic) throws IOException {
    this.engine = engine;
    this.inputs = inputs;
    this.mosaic = mosaic;
    for (YearMonth month : inputs.months()) {
      offer(
          month,
          inputs.choose(month).chosen().stream()
              .filter(scan -> scan.measure().infrared())
              .toList());
    }
  }

  private void offer(YearMonth month, List<SourceScan> scans) {
    for (SourceScan scan : scans) {
      bands
          .computeIfAbsent(scan.measure().channel(), unused -> new TreeMap<>())
          .putIfAbsent(scan.platform(), scan);
    }
    Map<Instant, List<SourceScan>> bySlot =
        scans.stream().collect(Collectors.groupingBy(SourceScan::slot));
    SampledSlots.of(scans)
        .forEach(
            (series, slots) ->
                picks.merge(
                    new Season(series, month.getMonthValue()),
                    new Pick(
                        slots.stream().map(SampledSlots::dayOf).distinct().count(),
                        slots.stream()
                            .flatMap(slot -> bySlot.getOrDefault(slot, List.of()).stream())
                            .filter(scan -> series.has(scan.platform()))
                            .toList()),
                    (earlier, later) -> later.days > earlier.days ? later : earlier));
  }

  /** {@code screening} is the user's; null under --no-screening. */
  public FrozenFits learn(Grid grid, @Nullable Screening screening) throws IOException {
    CorrectionSettings asked = CorrectionSettings.of(mosaic.settings());
    String reference =
        asked.spectral()
            ? BiasAdjustment.firstOf(mosaic.settings().getOrDefault(BiasAdjustment.SETTING, ""))
            : null;
    boolean limb = asked.limb() == CorrectionSettings.Limb.FIT;
    Screening equal = Screening.atEqualAngles(screening);
    Screening uniform =
        Screening.atAnyAngles(screening, asked.maxZenithDeg(), Screening.Sky.UNIFORM);
    Screening broken = Screening.atAnyAngles(screening, asked.maxZenithDeg(), Screening.Sky.BROKEN);
    Map<Screening, List<Overlap>> samples =
        sample(
            grid,
            Stream.of(reference == null ? null : equal, limb ? uniform : null, limb ? broken : null)
                .filter(Objects::nonNull)
                .toList());

    List<SpectralFit> spectral = new ArrayList<>();
    List<Warning> spectralRefusals = new ArrayList<>();
    Map<String, TableChoice> tables = new TreeMap<>();
    if (reference != null) {
      bands.forEach(
          (channel, own) -> {
            spectral.addAll(
                new SpectralFitter(
                        samples.getOrDefault(equal, List.of()), channel, spectralRefusals::add)
                    .fit(reference, own.keySet()));
            Optional.ofNullable(own.get(reference))
                .flatMap(
                    scan -> TableChoice.of(reference, scan.id().instrument(), scan.id().band()))
                .ifPresent(table -> tables.put(channel, table));
          });
    }
    List<LimbFit> limbFits = new ArrayList<>();
    List<Warning> limbRefusals = new ArrayList<>();
    if (limb) {
      // The limb is corrected after the bands are adjusted, so it is learnt on adjusted bands.
      List<Overlap> clear = adjusted(samples.getOrDefault(uniform, List.of()), spectral);
      List<Overlap> cloudy = adjusted(samples.getOrDefault(broken, List.of()), spectral);
      Set<Warning> refused = new ConcurrentSkipListSet<>();
      List.copyOf(bands.keySet()).parallelStream()
          .map(
              channel ->
                  LimbFitter.forAllSkies(
                      channel, clear, cloudy, uniform.maxStddevK(), refused::add))
          .forEachOrdered(limbFits::addAll);
      limbRefusals.addAll(refused);
    }
    List<Warning> solarRefusals = new ArrayList<>();
    List<SolarFit> solar =
        asked.solarDrift()
            ? new SolarLearning(engine, inputs, grid, mosaic).fit(solarRefusals::add)
            : List.of();
    return FrozenFits.of(
        new CorrectionFits(
            mosaic.settings(),
            limbFits,
            limbRefusals,
            spectral,
            spectralRefusals,
            tables,
            solar,
            solarRefusals));
  }

  private static List<Overlap> adjusted(List<Overlap> overlaps, List<SpectralFit> spectral) {
    return overlaps.stream()
        .map(overlap -> overlap.with(side -> SpectralFit.applyAll(spectral, side)))
        .toList();
  }

  private Map<Screening, List<Overlap>> sample(Grid grid, List<Screening> screenings)
      throws IOException {
    List<SourceScan> scans =
        picks.values().stream().flatMap(pick -> pick.scans.stream()).distinct().toList();
    if (scans.isEmpty() || screenings.isEmpty()) {
      return Map.of();
    }
    List<YearMonth> months = scans.stream().map(SourceScan::month).distinct().toList();
    long tiles = Math.max(1, scans.stream().mapToLong(SourceScan::tiles).sum() / bands.size());
    OverlapSampler sampler =
        new OverlapSampler(
            List.copyOf(bands.keySet()),
            screenings,
            (int) Math.max(MIN_TRIED_PER_TILE, TRIED_PIXELS / tiles),
            Math.max(MIN_SAMPLED_IN_MONTH, SAMPLED_PIXELS / months.size()));
    try (ViewStacks stacks = inputs.stacks(grid, mosaic, scans, Measure::infrared)) {
      return sampler.sample(
          stacks.rdd(ViewStacks.Wanted.SHARED, engine.context().sc().doubleAccumulator(), 1));
    }
  }
}

package org.fixedgrid.jobs.reconcile.correct;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.TableChoice;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewCorrection;
import org.jspecify.annotations.Nullable;

/** A run's corrections, ready to be applied. */
public final class Corrector implements ViewCorrection {
  private static final long serialVersionUID = 1;

  private final CorrectionSettings settings;
  private final CorrectionFits fits;

  // These are asked for every tile.
  private final Map<String, List<LimbFit>> limbFits;
  private final Map<List<String>, SpectralFit> spectralFits = new HashMap<>();
  private final Map<List<String>, TableChoice> tables = new ConcurrentHashMap<>();

  public Corrector(CorrectionSettings settings, CorrectionFits fits) {
    this.settings = settings;
    this.fits = fits.usedBy(settings);
    limbFits = this.fits.limb().stream().collect(Collectors.groupingBy(LimbFit::channel));
    this.fits
        .spectral()
        .forEach(fit -> spectralFits.put(List.of(fit.platform(), fit.channel()), fit));
  }

  public CorrectionSettings settings() {
    return settings;
  }

  /** Those in use. */
  public CorrectionFits fits() {
    return fits;
  }

  /** In order of preference. */
  List<LimbFit> limbOf(String channel) {
    return limbFits.getOrDefault(channel, List.of());
  }

  @Nullable SpectralFit spectralOf(String platform, String channel) {
    return spectralFits.get(List.of(platform, channel));
  }

  /** A band that is turned into the reference's takes the reference's table. */
  Optional<TableChoice> tableOf(String channel, String platform, String instrument, String band) {
    return Optional.ofNullable(
        tables.computeIfAbsent(
            List.of(channel, platform, instrument, band),
            unused ->
                Optional.ofNullable(spectralOf(platform, channel))
                    .map(fit -> fits.referenceTables().get(channel))
                    .or(() -> TableChoice.of(platform, instrument, band))
                    .orElse(null)));
  }

  @Override
  public Function<SatelliteView, float[]> at(
      TileSlot tile, PixelRuns pixels, Scratch scratch, Consumer<Warning> warnings) {
    Map<String, CorrectedBands> platforms = new HashMap<>();
    return view -> {
      Measure measure = view.first().scan().measure();
      if (measure.infrared()) {
        return platforms
            .computeIfAbsent(
                view.platform(),
                platform ->
                    new CorrectedBands(
                        this, new PlatformPixels(tile, platform, pixels, scratch), warnings))
            .values(measure.channel());
      }
      warnings.accept(
          new Warning(
              view.platform(),
              measure.channel(),
              "--limb and --spectral are for the infrared channels, temp_..., and leave these alone"));
      return view.valuesAt(pixels, scratch);
    };
  }
}

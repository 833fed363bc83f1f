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
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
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
      if (measure.solar() && settings.solarDrift()) {
        return withoutDrift(view, view.valuesAt(pixels, scratch), scratch, warnings);
      }
      if (!settings.ofInfrared()) {
        return view.valuesAt(pixels, scratch);
      }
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
              "--limb and --spectral are for the infrared channels, temp_..., and leave these"
                  + " alone"));
      return view.valuesAt(pixels, scratch);
    };
  }

  private float[] withoutDrift(
      SatelliteView view, float[] values, Scratch scratch, Consumer<Warning> warnings) {
    SourceScan scan = view.first().scan();
    String channel = scan.measure().channel();
    SolarFit fit =
        fits.solar().stream()
            .filter(
                each -> each.platform().equals(scan.platform()) && each.channel().equals(channel))
            .findFirst()
            .orElse(null);
    if (fit == null) {
      warnings.accept(
          fits.solarRefusals().stream()
              .filter(
                  each -> each.platform().equals(scan.platform()) && each.channel().equals(channel))
              .findFirst()
              .orElseGet(
                  () ->
                      new Warning(
                          scan.platform(),
                          channel,
                          "The frozen solar fits were made before this band was in the record; a"
                              + " new --out fits anew. Not corrected for drift")));
      return values;
    }
    if (!fit.reaches(scan.month())) {
      warnings.accept(
          new Warning(
              scan.platform(),
              channel,
              "The solar gain is held from a year beyond its frozen fit, so further fading stays"
                  + " in; a new --out fits anew"));
    }
    float gain = (float) fit.gain(scan.month());
    float[] steady = scratch.floats();
    for (int i = 0; i < steady.length; i++) {
      steady[i] = gain * values[i];
    }
    return steady;
  }
}

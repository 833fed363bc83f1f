package org.fixedgrid.jobs.reconcile.correct;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.TableChoice;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.read.scene.Platforms;
import org.jspecify.annotations.Nullable;

/**
 * All that was learnt from a record.
 *
 * @param settings of the run that learnt it
 * @param limb stored under a name that release 1.1.0 does not know, so that it refuses fits which
 *     it would misapply
 * @param referenceTables by channel, the limb table of the band that the spectral fits imitate
 * @param limbRefusals why a channel has no fit
 * @param spectralRefusals why a satellite's channel has none
 */
public record CorrectionFits(
    Map<String, String> settings,
    @JsonProperty("limb_fits") @JsonAlias("limb") List<LimbFit> limb,
    List<Warning> limbRefusals,
    List<SpectralFit> spectral,
    List<Warning> spectralRefusals,
    Map<String, TableChoice> referenceTables,
    List<SolarFit> solar,
    List<Warning> solarRefusals)
    implements Serializable {
  public static final CorrectionFits NONE =
      new CorrectionFits(
          Map.of(), List.of(), List.of(), List.of(), List.of(), Map.of(), List.of(), List.of());

  /** Refuses the nulls of a file that is not ours. */
  public CorrectionFits {
    settings = new TreeMap<>(settings);
    settings.computeIfPresent(
        BiasAdjustment.SETTING,
        (name, platforms) ->
            Stream.of(platforms.split(",", -1))
                .map(Platforms::named)
                .collect(Collectors.joining(",")));
    limb = List.copyOf(limb);
    limbRefusals = List.copyOf(limbRefusals);
    spectral = List.copyOf(spectral);
    spectralRefusals = List.copyOf(spectralRefusals);
    referenceTables = new TreeMap<>(referenceTables);
    // The files of release 1.1.0 lack these.
    solar = List.copyOf(Objects.requireNonNullElse(solar, List.of()));
    solarRefusals = List.copyOf(Objects.requireNonNullElse(solarRefusals, List.of()));
  }

  /** The first platform of --adjust-to; null without that option. */
  public @Nullable String reference() {
    String references = settings.get(BiasAdjustment.SETTING);
    return references == null ? null : BiasAdjustment.firstOf(references);
  }

  /** Only those that the settings ask for. */
  CorrectionFits usedBy(CorrectionSettings asked) {
    boolean limbFitted = asked.limb() == CorrectionSettings.Limb.FIT;
    return new CorrectionFits(
        settings,
        limbFitted ? limb : List.of(),
        limbFitted ? limbRefusals : List.of(),
        asked.spectral() ? spectral : List.of(),
        asked.spectral() ? spectralRefusals : List.of(),
        referenceTables,
        asked.solarDrift() ? solar : List.of(),
        asked.solarDrift() ? solarRefusals : List.of());
  }
}

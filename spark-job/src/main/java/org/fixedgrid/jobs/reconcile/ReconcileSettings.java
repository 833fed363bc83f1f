package org.fixedgrid.jobs.reconcile;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.jobs.reconcile.compare.Screening;
import org.fixedgrid.jobs.reconcile.correct.CorrectionSettings;
import org.fixedgrid.jobs.reconcile.input.CommonGrid;
import org.fixedgrid.jobs.reconcile.match.Slots;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.text.Durations;
import org.jspecify.annotations.Nullable;

/**
 * All that decides what reconcile writes.
 *
 * @param screening null keeps every pixel that two satellites see
 * @param channels the user's rows, which come before the channels in the datasets
 */
public record ReconcileSettings(
    Slots slots,
    Merger.Overlap overlap,
    @Nullable Screening screening,
    @Nullable BiasAdjustment adjustment,
    CorrectionSettings corrections,
    Channels channels,
    Encoding encoding) {

  ReconcileSettings with(BiasAdjustment other) {
    return new ReconcileSettings(slots, overlap, screening, other, corrections, channels, encoding);
  }

  /**
   * Describes the mosaic. Defaults are recorded too, as a later release may have others.
   *
   * @param found the settings that follow from the data and not from an option
   */
  DatasetInfo info(String gridName, Map<String, String> found) {
    Map<String, String> options = new TreeMap<>(found);
    options.putAll(corrections.recorded());
    options.put(CommonGrid.SETTING, gridName);
    options.put("slot", slots.toString());
    options.put("blend", String.valueOf(overlap == Merger.Overlap.BLEND));
    options.put("no-screening", String.valueOf(screening == null));
    if (screening != null) {
      options.put("max-time-gap", Durations.format(screening.maxTimeGap()));
      options.put("max-view-zenith", String.valueOf(screening.maxViewZenithDeg()));
      options.put("max-cosine-ratio", String.valueOf(screening.maxCosineRatio()));
      options.put("max-stddev", String.valueOf(screening.maxStddevK()));
      options.put("max-variation", String.valueOf(screening.maxVariation()));
      options.put("max-solar-zenith", String.valueOf(screening.maxSolarZenithDeg()));
      if (screening.limitsScattering()) {
        options.put(
            "max-scattering-difference", String.valueOf(screening.maxScatteringDifferenceDeg()));
      }
    }
    if (adjustment != null) {
      options.put(BiasAdjustment.SETTING, String.join(",", adjustment.references()));
      options.put("min-collocations", String.valueOf(adjustment.minCollocations()));
    }
    if (!channels.entries().isEmpty()) {
      options.put(
          "channels",
          channels.entries().stream()
              .map(
                  row ->
                      (row.source() + " " + row.band()).toUpperCase(Locale.ROOT)
                          + "="
                          + row.channel())
              .sorted()
              .distinct()
              .collect(Collectors.joining("; ")));
    }
    return new DatasetInfo(
        DatasetKind.MOSAIC,
        Layout.TILES,
        Partitioning.ROW,
        corrections.any() ? RasterLayer.OF_CORRECTED_MOSAIC : RasterLayer.OF_MOSAIC,
        options,
        encoding);
  }
}

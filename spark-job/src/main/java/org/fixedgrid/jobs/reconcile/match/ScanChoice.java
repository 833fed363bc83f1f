package org.fixedgrid.jobs.reconcile.match;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;

/**
 * Chooses each satellite's scans for each slot of a month, from the inputs' manifests.
 *
 * <p>The choice is made for whole scans. Made tile by tile, it would take a second scan wherever
 * the first had only missing values, and join two times at a tile's edge.
 *
 * @param chosen in a fixed order, which within a slot is that of preference
 * @param others those that lost to one nearer the slot, or to another band of the same channel
 * @param repeated how many of the chosen are further copies, from another dataset
 */
public record ScanChoice(List<SourceScan> chosen, List<SourceScan> others, long repeated) {
  // The band comes before the time, so that a series does not flip between two bands.
  private static final Comparator<SourceScan> PREFERENCE =
      Comparator.<SourceScan, String>comparing(scan -> scan.id().band())
          .thenComparing(SourceScan::distanceFromSlot)
          .thenComparing(scan -> scan.id().time());

  /** The first slot reaches into the month before. */
  public static ScanChoice of(
      List<DatasetReader> inputs,
      YearMonth month,
      Function<Manifest, List<StoredScan>> listed,
      Slots slots,
      Channels overrides)
      throws IOException {
    Map<SourceScan.Id, SourceScan> scans = new HashMap<>();
    Map<SeriesKey, Measure> measures = new HashMap<>();
    for (int dataset = 0; dataset < inputs.size(); dataset++) {
      for (YearMonth folder : List.of(month.minusMonths(1), month)) {
        DatasetReader input = inputs.get(dataset);
        // Its losses must not pass for scans that were taken out on purpose.
        for (StoredScan scan :
            input.month(folder).lostScans() > 0
                ? input.manifest(folder).scans()
                : listed.apply(input.manifest(folder))) {
          Instant slot = slots.nearest(scan.time());
          if (TileLabel.monthOf(slot).equals(month)) {
            SourceScan.Id id = SourceScan.Id.of(dataset, scan);
            Measure measure =
                measures.computeIfAbsent(scan.series(), series -> measure(series, overrides));
            scans.merge(
                id,
                new SourceScan(id, measure, slot, scan.tiles(), scan.digest()),
                SourceScan::plus);
          }
        }
      }
    }
    List<SourceScan> chosen = new ArrayList<>();
    List<SourceScan> others = new ArrayList<>();
    Collection<List<SourceScan>> contests =
        scans.values().stream()
            .collect(
                Collectors.groupingBy(
                    s -> List.of(s.measure(), s.slot(), s.platform(), s.id().sector())))
            .values();
    for (List<SourceScan> rivals : contests) {
      SourceScan best = Collections.min(rivals, PREFERENCE);
      rivals.forEach(scan -> (PREFERENCE.compare(scan, best) == 0 ? chosen : others).add(scan));
    }
    chosen.sort(SourceScan.ORDER);
    return new ScanChoice(chosen, others, chosen.size() - contests.size());
  }

  private static Measure measure(SeriesKey series, Channels overrides) {
    String channel =
        overrides
            .find(series.platform(), series.instrument(), series.band())
            .orElse(series.channel());
    return new Measure(channel, series.units(), Kind.parse(series.kind()));
  }
}

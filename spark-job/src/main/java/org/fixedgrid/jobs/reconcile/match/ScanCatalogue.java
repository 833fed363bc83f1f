package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.store.read.ListedRow;
import org.jspecify.annotations.Nullable;

/** The chosen scans, numbered in the order in which a task takes a tile's rows. */
final class ScanCatalogue implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * A chosen scan.
   *
   * @param group the same for the scans of one {@link TileSlot}
   */
  record Entry(SourceScan scan, int number, int group) implements Serializable {}

  final Grid grid;
  private final Map<SourceScan.Id, Entry> entries = new HashMap<>();
  private final List<InputDataset> sources;

  ScanCatalogue(
      Grid grid, List<InputDataset> sources, List<SourceScan> chosen, Predicate<Measure> together) {
    this.grid = grid;
    this.sources = List.copyOf(sources);
    // As near to a dataset's order, by channel and then time, as the infrared channels allow.
    Comparator<SourceScan> byGroup =
        Comparator.<SourceScan, String>comparing(
                s -> together.test(s.measure()) ? "temp_" : s.measure().channel())
            .thenComparing(SourceScan::slot);
    SourceScan last = null;
    int group = 0;
    for (SourceScan scan :
        chosen.stream().sorted(byGroup.thenComparing(SourceScan.ORDER)).toList()) {
      group += last != null && byGroup.compare(last, scan) == 0 ? 0 : 1;
      entries.put(scan.id(), new Entry(scan, entries.size(), group));
      last = scan;
    }
  }

  /** Null if the row's scan was not chosen. */
  @Nullable Entry entryOf(int dataset, ListedRow row) {
    return entries.get(SourceScan.Id.of(dataset, row));
  }

  InputDataset source(int dataset) {
    return sources.get(dataset);
  }
}

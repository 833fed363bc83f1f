package org.fixedgrid.store.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Evaluator;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.SeriesKey;

/**
 * The rows of one tile within a task's times, without their pixels.
 *
 * @param rows by the number of their dataset, in the order of the files
 */
public record TileListing<W extends Serializable>(
    W work, int tileY, int tileX, SortedMap<Integer, List<ListedRow>> rows, PageReader pages) {

  /**
   * A task's tiles from west to east. Each file is opened when its first tile comes.
   *
   * @param channels as in {@link WantedRows}
   */
  static <W extends Serializable> Iterator<TileListing<W>> of(
      ReadTask<W> task, Set<String> channels, List<DatasetRows> datasets, PageReader pages) {
    Derivation derivation = datasets.get(0).derivation();
    WantedRows seen = new WantedRows(task.times(), channels);
    WantedRows wanted =
        derivation == null
            ? seen
            : new WantedRows(task.times().widened(Derivation.SAME_SCAN), Set.of());
    Evaluator evaluator = derivation == null ? null : new Evaluator(derivation);
    // A file that is planned twice gives each tile's rows once.
    Map<List<Object>, FileRows> open = new HashMap<>();
    return task.tileXs().stream()
        .map(
            tileX -> {
              SortedMap<Integer, List<ListedRow>> rows = new TreeMap<>();
              for (PlannedFile file : task.files()) {
                if (file.has(tileX)) {
                  open.computeIfAbsent(
                          List.of(file.dataset(), file.file()),
                          unused -> datasets.get(file.dataset()).open(pages, file.file()))
                      .take(tileX, wanted)
                      .forEach(
                          rows.computeIfAbsent(file.dataset(), unused -> new ArrayList<>())::add);
                }
              }
              if (derivation != null && evaluator != null) {
                rows.replaceAll(
                    (dataset, own) ->
                        DerivedRows.of(own, derivation, evaluator, seen, task.files()));
              }
              return new TileListing<>(task.work(), task.tileY(), tileX, rows, pages);
            })
        .iterator();
  }

  /** The rows of each series that is wanted. */
  public List<TileHistory> histories(Predicate<SeriesKey> wanted) {
    Map<SeriesKey, List<ListedRow>> bySeries = new LinkedHashMap<>();
    for (List<ListedRow> own : rows.values()) {
      own.forEach(
          row -> bySeries.computeIfAbsent(row.series(), unused -> new ArrayList<>()).add(row));
    }
    bySeries.keySet().removeIf(wanted.negate());
    return bySeries.values().stream().map(own -> new TileHistory(pages, tileY, own)).toList();
  }
}

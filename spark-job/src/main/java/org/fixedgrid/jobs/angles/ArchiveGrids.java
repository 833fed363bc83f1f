package org.fixedgrid.jobs.angles;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Words;

/** The distinct grids of scenes' files and of datasets, with the number of scans on each. */
final class ArchiveGrids {
  private static final int REJECTIONS_SHOWN = 5;

  private final Engine engine;
  private final PrintWriter err;
  private final Map<FixedGrid, Long> scans = new HashMap<>();
  private long rejected;

  /** {@code sector} is the source grid, the platform and the name of the sector. */
  private record BandScan(List<String> sector, String band, Instant time) {}

  ArchiveGrids(Engine engine, List<String> inputs, PrintWriter err) throws IOException {
    this.engine = engine;
    this.err = err;
    Storage storage = engine.storage();
    List<String> others = new ArrayList<>();
    for (String input : inputs.stream().distinct().toList()) {
      Optional<DatasetFolder> dataset = DatasetFolder.find(storage, storage.qualify(input));
      if (dataset.isPresent()) {
        dataset.get().tellAbsent(err);
        addDataset(new DatasetReader(engine, dataset.get()));
      } else {
        others.add(input);
      }
    }
    if (!others.isEmpty()) {
      addFiles(others);
    }
    if (scans.isEmpty()) {
      throw new JobException("Found no scene on a fixed grid in " + String.join(", ", inputs));
    }
  }

  /** The grid with the most scans first. */
  Map<FixedGrid, Long> scans() {
    Map<FixedGrid, Long> sorted = new LinkedHashMap<>();
    scans.entrySet().stream()
        .sorted(
            Map.Entry.<FixedGrid, Long>comparingByValue(Comparator.reverseOrder())
                .thenComparing(entry -> entry.getKey().toString()))
        .forEach(entry -> sorted.put(entry.getKey(), entry.getValue()));
    return sorted;
  }

  long rejectedFiles() {
    return rejected;
  }

  // The bands of one scan start moments apart, so the band with the most scans is counted.
  private void addDataset(DatasetReader dataset) throws IOException {
    Map<List<String>, Map<String, Long>> bandsBySector = new HashMap<>();
    for (YearMonth month : dataset.months()) {
      dataset.manifest(month).scans().stream()
          .map(
              scan ->
                  new BandScan(
                      List.of(
                          scan.label().sourceGrid(),
                          scan.series().platform(),
                          scan.series().sector()),
                      scan.series().band(),
                      scan.time()))
          .distinct()
          .forEach(
              scan ->
                  bandsBySector
                      .computeIfAbsent(scan.sector, unused -> new HashMap<>())
                      .merge(scan.band, 1L, Long::sum));
    }
    bandsBySector.forEach(
        (sector, bands) -> {
          if (Grid.parse(sector.get(0)) instanceof FixedGrid grid) {
            scans.merge(grid, Collections.max(bands.values()), Long::sum);
          }
        });
  }

  private void addFiles(List<String> inputs) throws IOException {
    try (Plan plan =
        Plan.of(engine.workers(), engine.storage(), inputs, Selection.ALL, ReadOptions.DEFAULT)) {
      for (Headers headers : plan.headers()) {
        // A batch holds whole scans, so none is counted twice.
        headers.parts().stream()
            .map(part -> Map.entry(part.grid(), part.scan()))
            .distinct()
            .forEach(scan -> scans.merge(scan.getKey(), 1L, Long::sum));
        for (Rejection rejection : headers.rejections()) {
          if (++rejected <= REJECTIONS_SHOWN) {
            err.println("Rejected " + rejection);
          }
        }
      }
    }
    if (rejected > REJECTIONS_SHOWN) {
      err.println(Words.count(rejected, "file") + " rejected in all; inspect lists them");
    }
  }
}

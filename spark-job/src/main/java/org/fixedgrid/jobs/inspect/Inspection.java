package org.fixedgrid.jobs.inspect;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.Rejections;
import org.fixedgrid.store.dataset.RowFilters;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Rdds;

/** Takes stock of scenes and datasets. */
public final class Inspection {

  private final Engine engine;
  private final Storage storage;
  private final Selection selection;
  private final Map<List<String>, NavigableSet<Instant>> times = new HashMap<>();
  private final Set<List<String>> cycles = new HashSet<>();
  private final List<Inventory.DatasetFacts> datasets = new ArrayList<>();
  private final List<Inventory.SceneFacts> scenes = new ArrayList<>();
  private final List<Inventory.Incomplete> incomplete = new ArrayList<>();
  private final List<Rejection> rejected = new ArrayList<>();
  private final List<Rejection> passedOver = new ArrayList<>();

  private Inspection(Engine engine, Selection selection) {
    this.engine = engine;
    this.storage = engine.storage();
    this.selection = selection;
  }

  public static Inventory of(
      Engine engine, List<String> inputs, Selection selection, ReadOptions options)
      throws IOException {
    Inspection inspection = new Inspection(engine, selection);
    List<String> files = new ArrayList<>();
    for (String input : inputs) {
      Optional<DatasetFolder> dataset =
          DatasetFolder.find(inspection.storage, inspection.storage.qualify(input));
      if (dataset.isPresent()) {
        inspection.add(dataset.get());
      } else {
        files.add(input);
      }
    }
    if (!files.isEmpty()) {
      inspection.addFiles(files, options);
    }
    return inspection.inventory();
  }

  private Inventory inventory() {
    List<BandSeries> series =
        times.entrySet().stream()
            .sorted(Comparator.comparing(entry -> String.join("\n", entry.getKey())))
            .map(
                entry ->
                    BandSeries.of(
                        entry.getKey(), entry.getValue(), cycles.contains(entry.getKey())))
            .toList();
    return new Inventory(datasets, series, scenes, incomplete, rejected, passedOver);
  }

  private void addFiles(List<String> inputs, ReadOptions options) throws IOException {
    try (Plan plan = Plan.of(engine.workers(), storage, inputs, selection, options)) {
      for (Headers headers : plan.headers()) {
        rejected.addAll(headers.rejections());
        headers.passedOver().stream()
            .filter(file -> file.fate() == Fate.NOT_SELECTED)
            .forEach(file -> passedOver.add(new Rejection(file.path(), file.reason())));
        headers.scenes(selection).forEach(this::add);
      }
    }
  }

  private void add(Scene scene) {
    String grid = scene.grid().toString();
    note(
        List.of(
            scene.scan().platform(),
            scene.scan().instrument(),
            scene.scan().sector(),
            scene.band().name(),
            scene.channel(),
            scene.band().kind().toString(),
            scene.band().units(),
            grid,
            grid),
        scene.time());
    if (!scene.isComplete()) {
      incomplete.add(new Inventory.Incomplete(scene.toString(), scene.missingSegments()));
    }
    if (scenes.size() < Inventory.MAX_SCENES) {
      Window window = scene.window();
      scenes.add(
          new Inventory.SceneFacts(
              scene.scan().platform(),
              scene.scan().sector(),
              scene.band().name(),
              scene.time(),
              scene.parts().get(0).format(),
              grid,
              window.firstLine(),
              window.firstCol(),
              window.height(),
              window.width(),
              scene.parts().stream().map(part -> part.file().path()).distinct().toList()));
    }
  }

  private void add(DatasetFolder dataset) throws IOException {
    DatasetInfo info = dataset.info();
    List<DataFile> files = dataset.files();
    datasets.add(
        new Inventory.DatasetFacts(
            dataset.root().toString(),
            dataset.version().formatVersion(),
            info.kind().toString(),
            info.layout().toString(),
            info.partitioning().toString(),
            info.recordedSettings(),
            files.size(),
            files.stream().mapToLong(DataFile::bytes).sum(),
            dataset.absentMonths().stream().map(YearMonth::toString).toList()));

    boolean isDiurnal =
        AggregatePeriods.of(info).filter(each -> each.product() == TimeProduct.DIURNAL).isPresent();
    DatasetReader reader = new DatasetReader(engine, dataset);
    for (YearMonth month : reader.months()) {
      if (RowFilters.overlaps(month, selection.from(), selection.until())) {
        for (StoredScan scan : reader.manifest(month).scans()) {
          SeriesKey series = scan.series();
          if (selection.keepsTime(scan.time())
              && selection.keepsBand(series.band(), series.channel())) {
            List<String> names =
                Stream.concat(series.fields().stream(), Stream.of(scan.label().sourceGrid()))
                    .toList();
            note(names, scan.time());
            if (isDiurnal) {
              cycles.add(names);
            }
          }
        }
      }
    }
    rejected.addAll(Rejections.read(storage, dataset.root()));
    Rdds.collect(
            new Ledger(storage, dataset.root())
                .scenes(engine.context())
                .filter(entry -> !entry.missingSegments().isEmpty()))
        .forEach(
            entry ->
                incomplete.add(
                    new Inventory.Incomplete(
                        entry.key().replace('|', ' '), entry.missingSegments())));
  }

  private void note(List<String> names, Instant time) {
    times.computeIfAbsent(names, unused -> new TreeSet<>()).add(time);
  }
}

package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Evaluator;
import org.fixedgrid.store.derive.LackingScans;
import org.fixedgrid.store.derive.ScanMatcher;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Batches;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Flattened;
import org.fixedgrid.tasks.Rdds;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;

/** Takes the places' values from the files of scenes, with no regridding. */
final class FileSampler {
  private static final int TASKS_PER_CORE = 4;

  private final Engine engine;
  private final Extract.Request request;
  private final Rdds.Broadcasted<Places> places;
  private final ExtractNotes notes;
  private final LackingScans lacking = new LackingScans();
  private @Nullable Derivation derivation;

  /** What one task gives. */
  private record Sampled(List<ExtractedScan> scans, List<Rejection> rejections)
      implements Serializable {}

  FileSampler(
      Engine engine, Extract.Request request, Rdds.Broadcasted<Places> places, ExtractNotes notes) {
    this.engine = engine;
    this.request = request;
    this.places = places;
    this.notes = notes;
  }

  /**
   * Which files are to be opened. With expressions, only the headers tell which bands are meant.
   */
  Plan plan() throws IOException {
    Selection asked = request.selection();
    return Plan.of(
        Workers.of(engine.context()),
        engine.storage(),
        request.inputs(),
        request.expressions().isEmpty()
            ? asked
            : new Selection(List.of(), asked.from(), asked.until())
                .withAids(Derivation.namesIn(request.expressions())),
        request.reading());
  }

  /** In order of time within each of the plan's batches. Each is read when it is asked for. */
  Iterator<ExtractedScan> scans(Plan plan) {
    Iterator<SceneSampling> work =
        new Flattened<>(plan.headers().iterator(), headers -> work(headers).iterator());
    return new Flattened<>(
        new Batches<>(work, ExtractedScan.batchSize(places.value())),
        batch -> read(batch).iterator());
  }

  List<String> lackingScans() {
    return lacking.lines();
  }

  /** Bands of any grids belong together. */
  private static SeriesKey series(Scene scene) {
    Scan scan = scene.scan();
    Band band = scene.band();
    return new SeriesKey(
        scan.platform(),
        scan.instrument(),
        scan.sector(),
        band.name(),
        scene.channel(),
        band.kind().toString(),
        band.units(),
        "");
  }

  private List<SceneSampling> work(Headers headers) {
    headers.rejections().forEach(notes::add);
    List<Scene> scenes = headers.joinedScenes(request.selection());
    List<SceneSampling> work = new ArrayList<>();
    if (request.expressions().isEmpty()) {
      scenes.stream()
          .filter(scene -> notes.takes(places.value(), series(scene)))
          .forEach(
              scene ->
                  work.add(
                      new SceneSampling(
                          ScanId.of(series(scene), scene.time()),
                          scene.band().kind(),
                          scene,
                          null,
                          Map.of())));
    } else if (!scenes.isEmpty()) {
      addDerived(scenes, work);
    }
    work.sort(Comparator.comparing(SceneSampling::id, ScanId.ORDER));
    return work;
  }

  private void addDerived(List<Scene> scenes, List<SceneSampling> work) {
    if (derivation == null) {
      List<SeriesKey> offered = scenes.stream().map(FileSampler::series).distinct().toList();
      Derivation made =
          new Derivation(
              engine.sql(),
              request.expressions(),
              request.selection(),
              Derivation.Offer.of(offered, List.of(), true));
      request
          .selection()
          .requireBandsAmong(
              Stream.concat(
                      made.definedNames().stream(),
                      offered.stream()
                          .flatMap(each -> Band.namesOf(each.band(), each.channel()).stream()))
                  .toList());
      derivation = made;
    }
    ScanMatcher<Scene> matcher = new ScanMatcher<>(scenes, FileSampler::series, Scene::time);
    lacking.review(derivation, scenes, matcher, FileSampler::series, Scene::time);
    for (Scene scene : scenes) {
      for (Derivation.Output output : derivation.outputs(series(scene))) {
        Map<String, Scene> inputs = matcher.inputs(output, scene.time());
        if (output.isGivenBy(inputs.keySet())
            && (!output.isCopy() || request.selection().keepsBand(scene.parts().get(0)))
            && notes.takes(places.value(), output.series())) {
          work.add(
              new SceneSampling(
                  ScanId.of(output.series(), scene.time()),
                  Kind.parse(output.series().kind()),
                  scene,
                  output,
                  inputs));
        }
      }
    }
  }

  private List<ExtractedScan> read(List<SceneSampling> batch) {
    Storage storage = engine.storage();
    ReadOptions reading = request.reading();
    Rdds.Broadcasted<Places> wanted = places;
    Derivation expressions = derivation;
    List<ExtractedScan> scans = new ArrayList<>();
    for (Sampled some :
        Rdds.collect(
            Rdds.parallelize(
                    engine.context(),
                    batch,
                    Math.min(batch.size(), TASKS_PER_CORE * engine.context().defaultParallelism()))
                .mapPartitions(
                    work ->
                        List.of(sample(work, wanted.value(), storage, reading, expressions))
                            .iterator()))) {
      scans.addAll(some.scans);
      some.rejections.forEach(notes::add);
    }
    return scans;
  }

  private static Sampled sample(
      Iterator<SceneSampling> work,
      Places places,
      Storage storage,
      ReadOptions reading,
      @Nullable Derivation derivation) {
    Sampled all = new Sampled(new ArrayList<>(), new ArrayList<>());
    Evaluator evaluator = derivation == null ? null : new Evaluator(derivation);
    Map<Grid, BitSet> tiles = new HashMap<>();
    try (Sources sources = new Sources(storage)) {
      work.forEachRemaining(
          each -> {
            try {
              all.scans.add(
                  each.run(
                      places,
                      tiles.computeIfAbsent(each.anchor().grid(), places::tiles),
                      sources,
                      Formats.opener(reading),
                      evaluator));
            } catch (RejectedFileException e) {
              all.rejections.add(e.rejection());
            }
          });
    }
    return all;
  }
}

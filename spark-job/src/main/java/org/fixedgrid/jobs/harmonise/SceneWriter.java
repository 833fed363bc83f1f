package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.DoubleAccumulator;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.source.Piece;
import org.fixedgrid.source.Recipe;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;

/** Regrids scenes and stages their rows in a run's open transaction. */
record SceneWriter(
    Engine engine,
    HarmoniseRequest request,
    HarmoniseOutput output,
    HarmoniseTally tally,
    Meter meter) {

  /**
   * Returns what became of the scenes whose files all decoded.
   *
   * @param rejections by path; it gains the files that did not
   */
  List<SceneFate> stage(List<SceneFate> todo, Map<String, Rejection> rejections)
      throws IOException {
    meter.expect(todo.size());
    List<SceneFate> fresh = todo.stream().filter(each -> each.held().isEmpty()).toList();
    List<SceneFate> growing = todo.stream().filter(each -> !each.held().isEmpty()).toList();
    Regridding regridding =
        output.regridding(request.regridding(), todo.stream().map(SceneFate::scene).toList());
    List<SceneFate> settled = new ArrayList<>();
    if (!fresh.isEmpty()) {
      settled.addAll(stageNew(fresh, regridding, rejections));
    }
    if (!growing.isEmpty()) {
      settled.addAll(amend(growing, regridding, rejections));
    }
    return settled;
  }

  private List<SceneFate> stageNew(
      List<SceneFate> todo, Regridding regridding, Map<String, Rejection> rejections)
      throws IOException {
    List<Scene> scenes = todo.stream().map(SceneFate::scene).toList();
    SortedTiles sorted =
        new SortedTiles(outcomes(scenes, regridding), extent(todo), request.info());
    sorted.rejections().forEach(rejection -> rejections.putIfAbsent(rejection.path(), rejection));
    List<SceneFate> settled = new ArrayList<>();
    Set<Integer> withheld = new HashSet<>();
    for (int i = 0; i < scenes.size(); i++) {
      if (isSpoilt(scenes.get(i), rejections)) {
        withheld.add(i);
      } else {
        settled.add(todo.get(i).written(sorted.hasRows(i)));
      }
    }
    tally.add(sorted.stage(output.writer(), withheld));
    return settled;
  }

  private List<SceneFate> amend(
      List<SceneFate> todo, Regridding regridding, Map<String, Rejection> rejections)
      throws IOException {
    List<Scene> scenes = todo.stream().map(SceneFate::scene).toList();
    SceneAmendments amendments =
        new SceneAmendments(
            engine,
            output.writer().reader().dataset(),
            request.regridding().target(),
            scenes,
            todo.stream().map(SceneFate::held).toList(),
            outcomes(scenes, regridding));
    amendments.rejections().forEach(each -> rejections.putIfAbsent(each.path(), each));
    List<SceneFate> settled = new ArrayList<>();
    Set<Integer> amended = new HashSet<>();
    for (int i = 0; i < scenes.size(); i++) {
      Scene scene = scenes.get(i);
      HeldScene held = todo.get(i).held();
      if (isSpoilt(scene, rejections)) {
        continue;
      }
      if (held.mayHave(scene) && !amendments.gainsPixels(i)) {
        settled.add(todo.get(i).doneBefore());
      } else {
        amended.add(i);
        settled.add(todo.get(i).written(amendments.hasRows(i)));
      }
    }
    tally.add(amendments.stage(output.writer(), amended, extent(todo)));
    return settled;
  }

  private static boolean isSpoilt(Scene scene, Map<String, Rejection> rejections) {
    return scene.partsRead().anyMatch(part -> rejections.containsKey(part.file().path()));
  }

  private JavaRDD<SceneOutcome> outcomes(List<Scene> scenes, Regridding regridding) {
    ReadOptions reading =
        request.reading().with(request.reading().calibration().narrowedTo(scenes));
    Recipe recipe = new Recipe(engine.storage(), reading, regridding);
    DoubleAccumulator done = meter.counter();
    List<List<Piece>> tasks =
        Piece.divide(scenes, request.regridding().target(), engine.context().defaultParallelism());
    return engine
        .context()
        .parallelize(tasks, tasks.size())
        .flatMap(pieces -> new TaskOutcomes(recipe, pieces, done));
  }

  private TileExtent extent(List<SceneFate> todo) {
    List<Grid> grids = new ArrayList<>();
    List<Instant> times = new ArrayList<>();
    for (SceneFate each : todo) {
      for (Scene layer : each.scene().layers()) {
        grids.add(request.regridding().target().gridFor(layer.grid()));
      }
      times.add(each.scene().time());
      each.held().entries().forEach(entry -> times.add(Instant.parse(entry.time())));
    }
    return new TileExtent(
            times.stream().map(TileLabel::monthOf).toList(),
            grids.stream().mapToInt(Grid::tileRows).max().orElseThrow(),
            grids.stream().mapToInt(Grid::tileCols).max().orElseThrow(),
            todo.stream().map(each -> each.scene().channel()).toList())
        .during(Collections.min(times), Collections.max(times));
  }
}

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
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.source.Piece;
import org.fixedgrid.source.Recipe;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.shuffle.SceneNotes;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.tasks.Rdds;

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
    Regridding regridding =
        output.regridding(request.regridding(), todo.stream().map(SceneFate::scene).toList());
    List<SceneFate> decided =
        new ArrayList<>(todo.stream().filter(each -> !isInDoubt(each)).toList());
    decided.addAll(
        examine(todo.stream().filter(SceneWriter::isInDoubt).toList(), regridding, rejections));
    List<SceneFate> settled =
        new ArrayList<>(decided.stream().filter(each -> each.fate() != Fate.WRITTEN).toList());
    decided.removeIf(each -> each.fate() != Fate.WRITTEN);
    List<SceneFate> fresh = decided.stream().filter(each -> !each.held().hasRows()).toList();
    List<SceneFate> growing = decided.stream().filter(each -> each.held().hasRows()).toList();
    if (!fresh.isEmpty()) {
      settled.addAll(stageNew(fresh, regridding, rejections));
    }
    if (!growing.isEmpty()) {
      settled.addAll(amend(growing, regridding, rejections));
    }
    return settled;
  }

  /** Whether a scene's files were modified, and only their pixels can tell if that changed them. */
  static boolean isInDoubt(SceneFate scene) {
    return scene.fate() == Fate.NEWER && !scene.offers().has(Offer.Standing.LATER);
  }

  /**
   * Compares the digests of the rows that scenes would give with those of the rows that they gave.
   */
  private List<SceneFate> examine(
      List<SceneFate> doubtful, Regridding regridding, Map<String, Rejection> rejections)
      throws IOException {
    List<SceneFate> settled = new ArrayList<>();
    List<SceneFate> whole = new ArrayList<>();
    for (SceneFate each : doubtful) {
      if (each.heightsLack().isEmpty() && each.scene().coverage().covers(each.held().coverage())) {
        whole.add(each);
      } else {
        // No digest can match. A part of a bad scan must not come back for having been touched.
        settled.add(each.held().is(Absence.State.REMOVED) ? each.as(Fate.REMOVED) : each);
      }
    }
    if (whole.isEmpty()) {
      return settled;
    }
    SceneDigests digests =
        SceneDigests.of(
            outcomes(whole.stream().map(SceneFate::scene).toList(), regridding), request.layout());
    digests.notes().rejections().forEach(rejections::putIfAbsent);
    for (int i = 0; i < whole.size(); i++) {
      SceneFate each = whole.get(i);
      boolean isRemoved = each.held().is(Absence.State.REMOVED);
      if (isSpoilt(each.scene(), rejections)) {
        continue;
      }
      long before = output.digest(each.held());
      if (digests.of(i) == before || (isRemoved && before == 0)) {
        settled.add(each.as(isRemoved ? Fate.REMOVED : Fate.DONE_BEFORE));
      } else {
        settled.add(request.replace() ? each.as(Fate.WRITTEN) : each);
      }
    }
    return settled;
  }

  private List<SceneFate> stageNew(
      List<SceneFate> todo, Regridding regridding, Map<String, Rejection> rejections)
      throws IOException {
    List<Scene> scenes = todo.stream().map(SceneFate::scene).toList();
    SortedTiles sorted =
        new SortedTiles(outcomes(scenes, regridding), extent(todo), request.info());
    SceneNotes notes = sorted.notes();
    notes.rejections().forEach(rejections::putIfAbsent);
    List<SceneFate> settled = new ArrayList<>();
    Set<Integer> withheld = new HashSet<>();
    for (int i = 0; i < scenes.size(); i++) {
      if (isSpoilt(scenes.get(i), rejections)) {
        withheld.add(i);
      } else if (notes.screened(i).isSpent()) {
        withheld.add(i);
        settled.add(noted(todo.get(i).written(false), notes, i));
      } else {
        settled.add(noted(todo.get(i).written(sorted.hasRows(i)), notes, i));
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
            output.writer().reader(),
            request.regridding().target(),
            scenes,
            todo.stream().map(SceneFate::held).toList(),
            outcomes(scenes, regridding));
    SceneNotes notes = amendments.notes();
    notes.rejections().forEach(rejections::putIfAbsent);
    List<SceneFate> settled = new ArrayList<>();
    Set<Integer> amended = new HashSet<>();
    for (int i = 0; i < scenes.size(); i++) {
      Scene scene = scenes.get(i);
      HeldScene held = todo.get(i).held();
      if (isSpoilt(scene, rejections)) {
        continue;
      }
      if (notes.screened(i).isSpent()) {
        // As with any damaged replacement, the old rows stay.
        settled.add(noted(todo.get(i).as(Fate.DONE_BEFORE), notes, i));
      } else if (!held.isDue()
          && held.superseded().isEmpty()
          && held.mayHave(scene)
          && !amendments.gainsPixels(i)) {
        settled.add(todo.get(i).as(Fate.DONE_BEFORE));
      } else if (!held.superseded().isEmpty()
          && !held.isDue()
          && !held.growsBy(scene)
          && !amendments.changes(i)) {
        settled.add(todo.get(i).confirmed(amendments.hasRows(i)));
      } else {
        amended.add(i);
        settled.add(noted(todo.get(i).written(amendments.hasRows(i)), notes, i));
      }
    }
    tally.add(amendments.stage(output.writer(), amended, extent(todo)));
    return settled;
  }

  private SceneFate noted(SceneFate scene, SceneNotes notes, int number) {
    // Near the terminator, dividing by the Sun's cosine gives any reflectance.
    boolean isUnbounded =
        scene.scene().band().kind() == Kind.REFLECTANCE
            && request.reading().calibration().reflectance() == Calibration.Reflectance.NORMALISED;
    return scene.with(
        new SceneQuality(
            notes.screened(number),
            isUnbounded || request.reading().screen()
                ? null
                : notes.impossibleValue(number).orElse(null)));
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
    return Rdds.parallelize(engine.context(), tasks, tasks.size())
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

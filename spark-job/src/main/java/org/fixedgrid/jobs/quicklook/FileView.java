package org.fixedgrid.jobs.quicklook;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapFraming;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.draw.picture.Thinning;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.SourceRows;
import org.fixedgrid.tasks.Workers;

/** Finds the wished-for scene among files, and reads it. */
final class FileView {
  private final Workers workers;
  private final Storage storage;
  private final ViewChoice wish;
  private final ReadOptions options;

  FileView(Workers workers, Storage storage, ViewChoice wish, ReadOptions options) {
    this.workers = workers;
    this.storage = storage;
    this.wish = wish;
    this.options = options;
  }

  SceneView read(List<String> inputs, PrintWriter err) throws IOException {
    Scene scene = choose(inputs, err);
    if (!scene.isComplete()) {
      err.println("The scene lacks segments " + scene.missingSegments());
    }
    Window frame = frame(scene);
    int tasks = Math.min(RasterMap.MAX_TASKS, workers.parallelism());
    Storage files = storage;
    ReadOptions reading = options;
    MapField field =
        workers
            .reading(storage, inputs)
            .partition(IntStream.range(0, tasks).boxed().toList(), tasks)
            .gather(share -> readShare(files, scene, reading, frame, share.next(), tasks))
            .reduce(Thinning::merge)
            .orElseThrow()
            .field();
    String title =
        SceneView.title(
            scene.scan().platform(), scene.scan().sector(), scene.band().name(), scene.time());
    return new SceneView(title, scene.band().kind(), scene.band().units(), field);
  }

  private Scene choose(List<String> inputs, PrintWriter err) throws IOException {
    Selection selection = wish.selection();
    Instant aim = wish.aim();
    List<Scene> found = new ArrayList<>();
    boolean readAny = false;
    boolean rejectedAny = false;
    try (Plan plan = Plan.of(workers, storage, inputs, selection, options)) {
      for (Headers headers : plan.headers()) {
        headers.rejections().forEach(rejection -> err.println("Rejected " + rejection));
        headers.passedOver().stream()
            .filter(file -> file.fate() == Fate.NOT_SELECTED)
            .forEach(
                file -> err.println("Passed over " + new Rejection(file.path(), file.reason())));
        readAny |= !headers.bandNames().isEmpty();
        rejectedAny |= !headers.rejections().isEmpty();
        headers.scenes(selection).stream()
            .filter(
                scene ->
                    wish.platform() == null
                        || scene.scan().platform().equalsIgnoreCase(wish.platform()))
            .sorted(nearest(aim))
            .filter(scene -> !frame(scene).isEmpty())
            .findFirst()
            .ifPresent(found::add);
        // Batches run from early to late, so the first with a scene has the earliest.
        if (!found.isEmpty() && wish.time() == null) {
          break;
        }
      }
    }
    if (rejectedAny && !readAny) {
      throw new JobException("No input could be read");
    }
    return found.stream().min(nearest(aim)).orElseThrow(wish::unmet);
  }

  private static Comparator<Scene> nearest(Instant aim) {
    return Comparator.comparing((Scene scene) -> Duration.between(aim, scene.time()).abs())
        .thenComparing((Scene scene) -> scene.key());
  }

  private Window frame(Scene scene) {
    return MapFraming.of(
        scene.grid(), scene.parts().stream().map(Part::window).toList(), wish.box());
  }

  private static Thinning readShare(
      Storage storage, Scene scene, ReadOptions options, Window frame, int share, int shares) {
    int step = MapField.stepFor(frame, SceneView.MAX_CELLS);
    Thinning cells = new Thinning(scene.grid(), frame, step, scene.band().kind());
    try (Sources sources = new Sources(storage);
        SourceRows rows = new SourceRows(sources, scene, Formats.opener(options))) {
      for (int row = frame.height() * share / shares;
          row < frame.height() * (share + 1) / shares;
          row++) {
        int line = frame.firstLine() + row;
        rows.hold(line, line + 1);
        cells.add(new Window(line, frame.firstCol(), 1, frame.width()), rows::value);
      }
      rows.finish();
    } catch (RejectedFileException e) {
      throw new JobException("Cannot read " + e.rejection(), e);
    }
    return cells;
  }
}

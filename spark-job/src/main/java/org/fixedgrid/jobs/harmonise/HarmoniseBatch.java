package org.fixedgrid.jobs.harmonise;

import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.source.ScanHeights.Paired;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.tasks.Engine;

/** Decides what one batch of files adds to the dataset, and has that written. */
final class HarmoniseBatch {
  private final HarmoniseRequest request;
  private final HarmoniseOutput output;
  private final HeightSupply heights;
  private final Headers headers;
  private final List<Part> parts;
  private final HeldScenes heldScenes;
  private final Map<String, Rejection> rejections = new HashMap<>();
  private final Map<String, SceneFate> fates = new LinkedHashMap<>();

  HarmoniseBatch(
      Engine engine,
      HarmoniseRequest request,
      HarmoniseOutput output,
      HeightSupply heights,
      Headers headers)
      throws IOException {
    this.request = request;
    this.output = output;
    this.headers = headers;
    this.heights = heights;
    this.parts = new ArrayList<>(headers.parts());
    parts.removeIf(part -> !request.selection().keepsBand(part));
    this.heldScenes = new HeldScenes(output.ledger().find(engine.context(), parts));
    headers.rejections().forEach(rejection -> rejections.put(rejection.path(), rejection));
    heights.add(headers.parts()).forEach(rejection -> rejections.put(rejection.path(), rejection));
    dropRejected();
  }

  /** A file that fails as it is decoded is dropped, and what remains of its scenes tried again. */
  void run(Plan plan, SceneWriter writer, HarmoniseTally tally) throws IOException {
    List<SceneFate> todo = decide();
    if (addEarlierFiles(plan, todo)) {
      heights.lookUp(parts, headers.files());
      todo = decide();
    }
    while (true) {
      List<SceneFate> settled = writer.stage(todo, rejections);
      settled.forEach(each -> fates.put(each.scene().key(), each));
      List<SceneFate> written = settled.stream().filter(SceneFate::isCompared).toList();
      if (!dropRejected() && settled.size() == todo.size()) {
        BatchFates files = new BatchFates(headers, request.selection(), fates, rejections);
        headers.parts().stream().filter(heights::hidesHeights).forEach(files::keepUnfinished);
        output.add(files.all());
        output.commit(written, files.finished(request.selection().bandsKey(), request.replace()));
        tally.add(fates.values(), files.all(), headers);
        return;
      }
      output.commit(written, List.of());
      todo = decide();
    }
  }

  private boolean dropRejected() {
    heights.reject(rejections);
    return parts.removeIf(part -> rejections.containsKey(part.file().path()));
  }

  /** Settles the scenes that need no work, and returns the others that can be written. */
  private List<SceneFate> decide() throws IOException {
    fates.values().removeIf(each -> each.fate() == Fate.WAITING);
    Map<String, List<Part>> byKey = parts.stream().collect(groupingBy(Part::sceneKey));
    List<SceneFate> todo = new ArrayList<>();
    for (Scene scene : Scenes.assemble(parts)) {
      String key = scene.key();
      if (fates.containsKey(key) || !request.selection().keepsTime(scene.time())) {
        continue;
      }
      SceneFate fate = decide(scene, Objects.requireNonNull(byKey.get(key)));
      if (fate.fate() == Fate.WRITTEN || SceneWriter.isInDoubt(fate)) {
        todo.add(fate);
      } else {
        fates.put(key, fate);
      }
    }
    return todo;
  }

  /** {@code best} is made of all the parts, as for a dataset that had nothing of the scene. */
  private SceneFate decide(Scene best, List<Part> own) throws IOException {
    HeldScene held = output.withAbsence(heldScenes.of(own));
    Offers offers = Offers.of(own, held, request.replace());
    if (output.hasExpired(best, held)) {
      return new SceneFate(new Paired(best, ""), Fate.EXPIRED, held, offers);
    }
    Scene scene = held.isEmpty() ? best : offers.scene().orElse(null);
    boolean isRemoved = held.is(Absence.State.REMOVED);
    Fate unchanged = isRemoved ? Fate.REMOVED : Fate.DONE_BEFORE;
    if (scene == null
        || (offers.newer().isEmpty() && (isRemoved || (!held.isDue() && held.has(scene))))) {
      return new SceneFate(new Paired(scene == null ? best : scene, ""), unchanged, held, offers);
    }
    HeldScene renewed = held.superseding(offers.superseded());
    Paired paired = heights.pair(scene);
    boolean mayWrite =
        isRemoved
            ? request.replace() && offers.has(Offer.Standing.LATER)
            : request.replace() || held.isDue() || renewed.growsBy(scene);
    if (!mayWrite && !offers.newer().isEmpty()) {
      return new SceneFate(
          offers.has(Offer.Standing.LATER) ? new Paired(scene, "") : paired,
          Fate.NEWER,
          held,
          offers);
    }
    return new SceneFate(paired, fateOf(paired, renewed), renewed, offers);
  }

  // Not even --allow-incomplete writes pixels without heights: no row could say that it has them.
  private Fate fateOf(Paired paired, HeldScene held) {
    if (!paired.hasPixels()) {
      return Fate.WAITING;
    }
    if (held.absence() == null && held.superseded().isEmpty() && held.has(paired.scene())) {
      return Fate.DONE_BEFORE;
    }
    boolean whole = paired.lack().isEmpty() && held.missingWith(paired.scene()).isEmpty();
    return whole || request.allowIncomplete() ? Fate.WRITTEN : Fate.WAITING;
  }

  /**
   * A scene that grows is made again with its earlier files, if the inputs still have them. Then a
   * target pixel on a seam has the source pixels of both sides, as in one unbroken run.
   */
  private boolean addEarlierFiles(Plan plan, List<SceneFate> todo) {
    Set<String> keys = new HashSet<>();
    Set<String> paths = new HashSet<>();
    for (SceneFate each : todo) {
      if (!each.held().charted() || !each.scene().coverage().covers(each.held().coverage())) {
        keys.add(each.scene().key());
        paths.addAll(each.held().paths());
      }
    }
    headers.files().forEach(file -> paths.remove(file.path()));
    return !paths.isEmpty()
        && parts.addAll(
            plan.headersOf(paths).parts().stream()
                .filter(part -> keys.contains(part.sceneKey()))
                .toList());
  }
}

package org.fixedgrid.jobs.harmonise;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.dataset.Ledger;

/** The one fate of each file in a batch. */
final class BatchFates {
  private final List<InputFile> files;
  private final Map<String, FileFate> byPath = new TreeMap<>();
  private final Set<String> unfinished = new HashSet<>();
  private final Set<String> uncompared = new HashSet<>();

  /** Those that scenes with cloud heights were made from. Other heights may yet prove bad. */
  private final Set<String> decoded = new HashSet<>();

  /**
   * Sums up a batch.
   *
   * @param scenes by key; a scene outside the times asked for has none
   * @param rejections by path, whether found in a header or in the pixels
   */
  BatchFates(
      Headers headers,
      Selection selection,
      Map<String, SceneFate> scenes,
      Map<String, Rejection> rejections) {
    files = headers.files();
    headers.passedOver().forEach(this::add);
    scenes.values().stream()
        .filter(scene -> scene.fate() == Fate.WRITTEN && scene.scene().heights() != null)
        .flatMap(scene -> scene.scene().partsRead())
        .forEach(part -> decoded.add(part.file().path()));
    for (Part part : headers.parts()) {
      if (!selection.keepsBand(part)) {
        add(ofHeights(part, selection));
        continue;
      }
      if (rejections.containsKey(part.file().path())) {
        continue;
      }
      SceneFate scene = scenes.get(part.sceneKey());
      FileFate fate = scene == null ? ofOtherTime(part) : scene.of(part);
      add(fate);
      // The segments of a scene with a gap stay unfinished: the missing one will need them.
      if (scene == null || fate.fate() == Fate.WAITING || !scene.isWhole()) {
        unfinished.add(fate.path());
      } else if (!scene.isSureOf(part)) {
        uncompared.add(fate.path());
      }
    }
    for (InputFile file : files) {
      Rejection rejection = rejections.get(file.path());
      if (rejection != null) {
        add(new FileFate(file.path(), Fate.REJECTED, rejection.reason()));
      }
      byPath.putIfAbsent(
          file.path(), new FileFate(file.path(), Fate.NOT_SELECTED, "It has no band asked for"));
      String verdict = headers.verdicts().get(file.path());
      if (verdict != null && rejection == null) {
        byPath.computeIfPresent(
            file.path(),
            (path, fate) ->
                new FileFate(
                    path,
                    fate.fate(),
                    fate.reason().isEmpty() ? verdict : fate.reason() + ". " + verdict,
                    fate.copyOf()));
      }
    }
  }

  private FileFate ofHeights(Part part, Selection selection) {
    String path = part.file().path();
    return decoded.contains(path) || selection.keepsTime(part.start())
        ? new FileFate(path, Fate.COMPANION, "It holds the cloud heights for the bands of its scan")
        : ofOtherTime(part);
  }

  private static FileFate ofOtherTime(Part part) {
    return new FileFate(part.file().path(), Fate.NOT_SELECTED, "Its time was not asked for");
  }

  void keepUnfinished(Part part) {
    unfinished.add(part.file().path());
  }

  private void add(FileFate fate) {
    byPath.merge(fate.path(), fate, BatchFates::weightier);
  }

  private static FileFate weightier(FileFate one, FileFate other) {
    int order = one.fate().compareTo(other.fate());
    return order < 0 || (order == 0 && !one.reason().isEmpty()) ? one : other;
  }

  /** In order of path. */
  Collection<FileFate> all() {
    return byPath.values();
  }

  /** The files that no later run need open for these bands. */
  List<Ledger.FileEntry> finished(String bands, boolean replaces) {
    return files.stream()
        .filter(file -> !unfinished.contains(file.path()))
        .filter(file -> isUsed(Objects.requireNonNull(byPath.get(file.path()))))
        .map(
            file ->
                new Ledger.FileEntry(file, bands, replaces || !uncompared.contains(file.path())))
        .toList();
  }

  private boolean isUsed(FileFate file) {
    return switch (file.fate()) {
      case WRITTEN, REMOVED, EXPIRED, DONE_BEFORE, COPY -> true;
      case COMPANION -> decoded.contains(file.path());
      case REJECTED, WAITING, NEWER, NOT_SELECTED -> false;
    };
  }
}

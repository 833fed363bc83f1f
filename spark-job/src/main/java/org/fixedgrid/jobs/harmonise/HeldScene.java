package org.fixedgrid.jobs.harmonise;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Coverage.Patch;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.schema.ScanId;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset holds of one scene, and what more files of it would add.
 *
 * @param entries none for a new scene; several where release 1.0.0 took each window for a scene
 * @param coverage as far as it is known
 * @param charted whether the coverage is known in full
 * @param absence null unless the scene was removed, allowed back or found lost
 * @param hasRows false if the dataset is known to have none of its rows left
 * @param superseded the paths of its files whose pixels are to give way to those of newer ones
 */
record HeldScene(
    List<SceneEntry> entries,
    Coverage coverage,
    boolean charted,
    @Nullable Absence absence,
    boolean hasRows,
    Set<String> superseded) {
  static final HeldScene NOTHING = new HeldScene(List.of(), Coverage.NONE, true);

  HeldScene(List<SceneEntry> entries, Coverage coverage, boolean charted) {
    this(entries, coverage, charted, null, !entries.isEmpty(), Set.of());
  }

  static HeldScene of(SceneEntry entry) {
    return new HeldScene(
        List.of(entry), entry.coverage(), !entry.fromFirstRelease() && !entry.beyondAreas());
  }

  HeldScene with(Absence known, boolean hasRowsLeft) {
    return new HeldScene(entries, coverage, charted, known, hasRowsLeft, superseded);
  }

  HeldScene superseding(Set<String> paths) {
    return new HeldScene(entries, coverage, charted, absence, hasRows, paths);
  }

  boolean is(Absence.State state) {
    return absence != null && absence.state() == state;
  }

  /** Whether any run that has its files is to write it again. */
  boolean isDue() {
    return absence != null && absence.state() != Absence.State.REMOVED;
  }

  List<ScanId> scans() {
    return entries.stream().map(SceneEntry::scanId).toList();
  }

  SceneEntry.Stamp stamp(String path) {
    return entries.stream()
        .filter(entry -> entry.paths().contains(path))
        .findFirst()
        .orElseThrow()
        .stamp(path);
  }

  /** The paths of its files that have no pixel beyond a part's. */
  List<String> pathsWithin(Part part) {
    Coverage offered = Coverage.of(List.of(part));
    if (!charted && coverage.patches().isEmpty()) {
      // Release 1.0.0 recorded no windows, but a scene of one file was most likely a whole one.
      return paths().size() == 1
              && !part.isSegment()
              && stepUrad(new Scene(List.of(part))) <= stepUrad()
          ? paths()
          : List.of();
    }
    return paths().stream()
        .filter(
            path -> {
              List<Patch> own =
                  coverage.patches().stream().filter(patch -> isOf(patch, path)).toList();
              return !own.isEmpty() && offered.covers(new Coverage(own));
            })
        .toList();
  }

  // The windows of release 1.0.0 are those of its files' namesakes, wherever these are now.
  private boolean isOf(Patch patch, String path) {
    return patch.path().equals(path)
        || (!paths().contains(patch.path())
            && new InputFile(patch.path(), 0, 0).name().equals(new InputFile(path, 0, 0).name()));
  }

  private boolean isSuperseded(Patch patch) {
    return superseded.stream().anyMatch(path -> isOf(patch, path));
  }

  /** Without the files that are superseded. */
  private Coverage lasting() {
    return new Coverage(coverage.patches().stream().filter(patch -> !isSuperseded(patch)).toList());
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  List<String> paths() {
    return entries.stream().flatMap(entry -> entry.paths().stream()).distinct().toList();
  }

  List<Integer> missingSegments() {
    return entries.stream().flatMap(entry -> entry.missingSegments().stream()).distinct().toList();
  }

  /** Whether the scene has nothing to add. */
  boolean has(Scene scene) {
    return (!charted && stepUrad(scene) > stepUrad())
        || (coverage.covers(scene.coverage())
            && missingWith(scene).size() >= missingSegments().size());
  }

  /** Whether the scene has every pixel that is held, so that the old rows have nothing to add. */
  boolean isWithin(Scene scene) {
    return scene.coverage().covers(lasting())
        && (charted || (stepUrad(scene) <= stepUrad() && isWholeDisk(scene)));
  }

  private static boolean isWholeDisk(Scene scene) {
    return scene
        .coverage()
        .covers(new Coverage(List.of(new Patch("", scene.grid(), scene.grid().window()))));
  }

  /** Whether only its pixels can tell if the scene is more than a copy. */
  boolean mayHave(Scene scene) {
    return !charted
        && stepUrad(scene) == stepUrad()
        && missingWith(scene).equals(missingSegments());
  }

  /** Whether the scene surely adds pixels, and has all those of the files that it supersedes. */
  boolean growsBy(Scene scene) {
    return !has(scene)
        && !mayHave(scene)
        && scene
            .coverage()
            .covers(new Coverage(coverage.patches().stream().filter(this::isSuperseded).toList()));
  }

  /** The segments that would still be missing. */
  List<Integer> missingWith(Scene scene) {
    if (!hasRows) {
      return scene.missingSegments();
    }
    List<Integer> held = missingSegments();
    if (held.isEmpty()) {
      return coverage.covers(scene.coverage()) ? held : scene.missingSegments();
    }
    if (isWithin(scene) || (stepUrad(scene) < stepUrad() && !scene.isComplete())) {
      return scene.missingSegments();
    }
    boolean sameSeries =
        scene.parts().stream().anyMatch(Part::isSegment)
            && (charted
                ? coverage.patches().stream().anyMatch(patch -> patch.grid().equals(scene.grid()))
                : stepUrad(scene) == stepUrad());
    return sameSeries ? held.stream().filter(scene.missingSegments()::contains).toList() : held;
  }

  /** The ledger's entry once the scene has been added. */
  SceneEntry with(Scene scene, boolean blank) {
    HeldScene kept = isWithin(scene) || is(Absence.State.REMOVED) ? NOTHING : this;
    Coverage joined = scene.coverage().plus(kept.lasting());
    boolean isNewGeneration = absence != null || !superseded.isEmpty();
    Map<String, SceneEntry.Stamp> stamps = new HashMap<>();
    kept.paths().forEach(path -> stamps.put(path, stamp(path)));
    scene.everyPart().forEach(part -> stamps.put(part.file().path(), Offer.stampOf(part)));
    List<String> paths =
        Stream.concat(
                joined.patches().stream().map(Patch::path),
                kept.paths().stream().filter(path -> !superseded.contains(path)))
            .distinct()
            .toList();
    Instant time =
        Stream.concat(
                Stream.of(scene.time()),
                kept.entries.stream().map(entry -> Instant.parse(entry.time())))
            .min(Comparator.naturalOrder())
            .orElseThrow();
    return new SceneEntry(
        scene.key(),
        time.toString(),
        Math.min(stepUrad(scene), isNewGeneration ? kept.stepUrad() : stepUrad()),
        missingWith(scene),
        paths,
        SceneEntry.Area.of(joined, paths),
        !kept.charted,
        entries.stream().mapToInt(entry -> entry.revision() + 1).max().orElse(0),
        entries.stream().mapToInt(SceneEntry::generation).max().orElse(0)
            + (isNewGeneration ? 1 : 0),
        paths.stream()
            .map(
                path ->
                    stamps.getOrDefault(
                        path,
                        new SceneEntry.Stamp(
                            SceneEntry.Stamp.UNKNOWN,
                            System.currentTimeMillis(),
                            SceneEntry.Stamp.UNKNOWN)))
            .toList(),
        blank);
  }

  SceneEntry with(Scene scene) {
    return with(scene, false);
  }

  private long stepUrad() {
    return entries.stream().mapToLong(SceneEntry::stepUrad).min().orElse(Long.MAX_VALUE);
  }

  private static long stepUrad(Scene scene) {
    return Math.round(scene.grid().lattice().colStepUrad());
  }
}

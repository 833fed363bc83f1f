package org.fixedgrid.jobs.harmonise;

import java.util.List;
import java.util.Optional;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.source.ScanHeights.Paired;

/**
 * What became of one scene, from which the fates of its files follow.
 *
 * @param fate written, done before or waiting
 * @param held what the dataset had of it before
 * @param heightsLack as in {@link Paired#lack}
 * @param blank whether it was written, and gave no valid pixel
 */
record SceneFate(
    Scene scene,
    Fate fate,
    HeldScene held,
    List<Integer> missingSegments,
    String heightsLack,
    boolean blank) {

  SceneFate(Paired paired, Fate fate, HeldScene held) {
    this(
        paired.scene(),
        fate,
        held,
        fate == Fate.DONE_BEFORE ? held.missingSegments() : held.missingWith(paired.scene()),
        paired.lack(),
        false);
  }

  SceneFate written(boolean hasRows) {
    return new SceneFate(scene, Fate.WRITTEN, held, missingSegments, heightsLack, !hasRows);
  }

  SceneFate doneBefore() {
    return new SceneFate(new Paired(scene, heightsLack), Fate.DONE_BEFORE, held);
  }

  /** Whether it lacks neither segments nor cloud heights. */
  boolean isWhole() {
    return missingSegments.isEmpty() && heightsLack.isEmpty();
  }

  /** What is amiss with the scene; empty if nothing is. */
  String flaw() {
    if (!missingSegments.isEmpty()) {
      return scene
          + " lacks segments "
          + missingSegments
          + (heightsLack.isEmpty() ? "" : " and " + heightsLack);
    }
    if (!heightsLack.isEmpty()) {
      return scene + " " + heightsLack;
    }
    return blank ? scene + " has no valid pixel" : "";
  }

  /** Of a part with the scene's key, which may be a copy. */
  FileFate of(Part part) {
    String path = part.file().path();
    if (!heightsLack.isEmpty()
        && (fate == Fate.WAITING || !held.with(scene).paths().contains(path))) {
      return new FileFate(path, Fate.WAITING, flaw());
    }
    if (fate != Fate.WRITTEN && held.paths().contains(path)) {
      return new FileFate(path, Fate.DONE_BEFORE, flaw());
    }
    if (fate != Fate.DONE_BEFORE && scene.everyPart().contains(part)) {
      return new FileFate(path, fate, flaw());
    }
    Coverage coverage = fate == Fate.DONE_BEFORE ? held.coverage() : scene.coverage();
    Optional<String> original = coverage.fileCovering(part);
    if (original.isEmpty() && fate == Fate.DONE_BEFORE && !held.charted()) {
      original = held.paths().stream().findFirst();
    }
    if (original.isEmpty()) {
      return new FileFate(
          path, Fate.WAITING, "The other segments of " + scene + " have another grid or format");
    }
    return original.get().equals(path)
        ? new FileFate(path, fate, flaw())
        : new FileFate(path, Fate.COPY, "", original.get());
  }
}

package org.fixedgrid.jobs.harmonise;

import java.util.List;
import java.util.Optional;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.source.ScanHeights.Paired;
import org.fixedgrid.store.dataset.Absence;

/**
 * What became of one scene, from which the fates of its files follow.
 *
 * @param fate written, done before, newer, removed, expired or waiting
 * @param held what the dataset had of it before
 * @param heightsLack as in {@link Paired#lack}
 * @param blank whether it was written, and gave no valid pixel
 * @param isCompared whether its pixels were made, to be written or to be compared with all the
 *     rows'
 */
record SceneFate(
    Scene scene,
    Fate fate,
    HeldScene held,
    Offers offers,
    List<Integer> missingSegments,
    String heightsLack,
    boolean blank,
    boolean isCompared,
    SceneQuality quality) {

  SceneFate(Paired paired, Fate fate, HeldScene held, Offers offers) {
    this(
        paired.scene(),
        fate,
        held,
        offers,
        switch (fate) {
          case WRITTEN, WAITING -> held.missingWith(paired.scene());
          case REMOVED, EXPIRED -> List.of();
          default -> held.missingSegments();
        },
        paired.lack(),
        false,
        false,
        SceneQuality.UNKNOWN);
  }

  SceneFate written(boolean hasRows) {
    return new SceneFate(
        scene, Fate.WRITTEN, held, offers, missingSegments, heightsLack, !hasRows, true, quality);
  }

  /** Its files have other stamps, and all the same pixels. */
  SceneFate confirmed(boolean hasRows) {
    return new SceneFate(
        scene,
        Fate.DONE_BEFORE,
        held,
        offers,
        missingSegments,
        heightsLack,
        !hasRows,
        true,
        quality);
  }

  SceneFate with(SceneQuality found) {
    return new SceneFate(
        scene, fate, held, offers, missingSegments, heightsLack, blank, isCompared, found);
  }

  /** What is wrong with its pixels; empty if nothing is known to be. */
  String warning() {
    String warning = quality.warning(scene.band());
    return warning.isEmpty() ? "" : scene + " " + warning;
  }

  SceneFate as(Fate other) {
    return new SceneFate(new Paired(scene, heightsLack), other, held, offers);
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
    return blank && warning().isEmpty() ? scene + " has no valid pixel" : warning();
  }

  /** Whether a run with --replace would have no more to learn from a part. */
  boolean isSureOf(Part part) {
    return isCompared
        || fate == Fate.EXPIRED
        || offers.of(part).standing().compareTo(Offer.Standing.ORDINARY) <= 0;
  }

  /** Of a part with the scene's key, which may be a copy. */
  FileFate of(Part part) {
    String path = part.file().path();
    if (fate == Fate.EXPIRED) {
      return new FileFate(path, fate, "Its month has expired from the dataset");
    }
    Offer offer = offers.of(part);
    if (fate == Fate.NEWER && offers.newer().contains(offer)) {
      return new FileFate(path, fate, offer.news());
    }
    Absence absence = held.absence();
    if (absence != null
        && held.is(Absence.State.REMOVED)
        && (fate == Fate.REMOVED || fate == Fate.NEWER)) {
      return new FileFate(path, Fate.REMOVED, absence.reason());
    }
    if (offer.standing() == Offer.Standing.OLDER) {
      String original =
          offer.rivals().isEmpty()
              ? held.coverage().fileCovering(part).orElse("")
              : offer.rivals().get(0);
      return new FileFate(
          path, Fate.COPY, "It is of an earlier production than the dataset's", original);
    }
    FileFate plain = ofUsable(part, fate == Fate.NEWER ? Fate.DONE_BEFORE : fate);
    return plain.fate() == Fate.COPY && offer.standing() == Offer.Standing.UNDATED
        ? new FileFate(
            path,
            Fate.COPY,
            "The dataset does not record the production of its own file",
            plain.copyOf())
        : plain;
  }

  private FileFate ofUsable(Part part, Fate outcome) {
    String path = part.file().path();
    if (!heightsLack.isEmpty()
        && (outcome == Fate.WAITING || !held.with(scene).paths().contains(path))) {
      return new FileFate(path, Fate.WAITING, flaw());
    }
    if (outcome != Fate.WRITTEN
        && held.hasRows()
        && held.paths().contains(path)
        && (outcome != Fate.WAITING || held.superseded().isEmpty())) {
      return new FileFate(path, Fate.DONE_BEFORE, flaw());
    }
    if (outcome != Fate.DONE_BEFORE && scene.everyPart().contains(part)) {
      return new FileFate(path, outcome, flaw());
    }
    Coverage coverage = outcome == Fate.DONE_BEFORE ? held.coverage() : scene.coverage();
    Optional<String> original = coverage.fileCovering(part);
    if (original.isEmpty() && outcome == Fate.DONE_BEFORE && !held.charted()) {
      original = held.paths().stream().findFirst();
    }
    if (original.isEmpty()) {
      return new FileFate(
          path, Fate.WAITING, "The other segments of " + scene + " have another grid or format");
    }
    return original.get().equals(path)
        ? new FileFate(path, outcome, flaw())
        : new FileFate(path, Fate.COPY, "", original.get());
  }
}

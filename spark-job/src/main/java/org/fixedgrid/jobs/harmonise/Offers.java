package org.fixedgrid.jobs.harmonise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.dataset.Absence;

/**
 * All the parts that a batch has of one scene, and which of them are to be used.
 *
 * @param newer those that may correct the rows that the dataset has, or had
 */
record Offers(List<Offer> all, List<Offer> newer) {
  /** {@code replaces} is the option --replace. */
  static Offers of(List<Part> parts, HeldScene held, boolean replaces) {
    List<Offer> all = parts.stream().map(part -> Offer.of(part, held, parts)).toList();
    // Whoever allows a scan back wants it from the files that there are.
    if (held.is(Absence.State.READMITTED)) {
      return new Offers(
          all.stream()
              .map(each -> new Offer(each.part(), Offer.Standing.ORDINARY, each.rivals(), false))
              .toList(),
          List.of());
    }
    List<Offer> newer =
        all.stream()
            .filter(
                each ->
                    switch (each.standing()) {
                      case LATER, MODIFIED -> true;
                      case UNSURE ->
                          replaces && (each.isTouched() || !held.is(Absence.State.REMOVED));
                      case OLDER, UNDATED, ORDINARY -> false;
                    })
            .toList();
    // A mirror must not hide a change to the very file that the rows were made from.
    Set<String> changed =
        newer.stream()
            .filter(each -> each.isInPlace() && each.standing() != Offer.Standing.UNSURE)
            .map(each -> each.part().file().path())
            .collect(Collectors.toSet());
    return new Offers(
        all,
        newer.stream()
            .filter(
                each ->
                    each.isInPlace()
                        || each.standing() == Offer.Standing.LATER
                        || Collections.disjoint(each.rivals(), changed))
            .toList());
  }

  boolean has(Offer.Standing standing) {
    return newer.stream().anyMatch(each -> each.standing() == standing);
  }

  /** Of the newer parts, and of the others as far as they add to those. Empty if all are older. */
  Optional<Scene> scene() {
    List<Part> parts = new ArrayList<>(newer.stream().map(Offer::part).toList());
    Coverage renewed = Coverage.of(parts);
    for (Offer each : all) {
      if (each.standing() != Offer.Standing.OLDER
          && !newer.contains(each)
          && (newer.isEmpty() || !renewed.covers(Coverage.of(List.of(each.part()))))) {
        parts.add(each.part());
      }
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(Scenes.join(parts));
  }

  /** The paths of the dataset's files that the newer parts stand in for. */
  Set<String> superseded() {
    return newer.stream().flatMap(each -> each.rivals().stream()).collect(Collectors.toSet());
  }

  Offer of(Part part) {
    return all.stream().filter(each -> each.part().equals(part)).findFirst().orElseThrow();
  }
}

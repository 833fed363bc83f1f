package org.fixedgrid.jobs.harmonise;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.store.dataset.SceneEntry.Stamp;

/**
 * A part, beside the files that a dataset's rows of its scene were made from.
 *
 * @param rivals the paths of those files that it would stand in for
 * @param isTouched whether its file was modified after they were read
 */
record Offer(Part part, Standing standing, List<String> rivals, boolean isTouched) {
  /** What the headers and the ledger tell, without a look at the pixels. */
  enum Standing {
    /** Of an earlier production, and so never to be used. */
    OLDER,
    /** A copy by another name, of a file whose production was not recorded. */
    UNDATED,
    /** The very file that was read, a copy of it, or one that has other pixels. */
    ORDINARY,
    /** Probably the same file, moved or read by an earlier release. Only --replace looks. */
    UNSURE,
    /** Of the same production, but with another size or time of modification. */
    MODIFIED,
    /** Of a later production. */
    LATER
  }

  /** {@code all} are the scene's parts, whose headers may date the files of earlier releases. */
  static Offer of(Part part, HeldScene held, List<Part> all) {
    InputFile file = part.file();
    List<String> within =
        held.paths().contains(file.path()) ? List.of(file.path()) : held.pathsWithin(part);
    List<String> namesakes =
        within.stream().filter(path -> label(path).equals(label(file.path()))).toList();
    List<String> rivals = namesakes.isEmpty() ? within : namesakes;
    if (rivals.isEmpty()) {
      // It is a crop, which replaces nothing.
      boolean isOlder =
          held.coverage()
              .fileCovering(part)
              .filter(held.paths()::contains)
              .filter(path -> byProduction(part, path, held.stamp(path), all) == Standing.OLDER)
              .isPresent();
      return new Offer(part, isOlder ? Standing.OLDER : Standing.ORDINARY, rivals, false);
    }
    Standing standing =
        Collections.min(
            rivals.stream().map(path -> byProduction(part, path, held.stamp(path), all)).toList());
    Stamp stamp = held.stamp(rivals.get(0));
    if (!namesakes.isEmpty() && (standing == Standing.ORDINARY || standing == Standing.UNDATED)) {
      standing = rivals.contains(file.path()) ? inPlace(file, stamp) : moved(file, stamp);
    } else if (standing.compareTo(Standing.ORDINARY) < 0
        && namesakes.isEmpty()
        && held.charted()
        && !held.coverage().covers(Coverage.of(List.of(part)))) {
      standing = Standing.ORDINARY;
    }
    return new Offer(part, standing, rivals, file.modifiedMillis() > stamp.modifiedMillis());
  }

  /** A file that was renamed by its producer may keep the header of the first production. */
  static Stamp stampOf(Part part) {
    long named =
        Formats.produced(part.file().name()).map(Instant::toEpochMilli).orElse(Stamp.UNKNOWN);
    return new Stamp(
        part.file().bytes(),
        part.file().modifiedMillis(),
        Math.max(named, part.produced().toEpochMilli()));
  }

  private static Standing byProduction(Part part, String rival, Stamp stamp, List<Part> all) {
    long own = stampOf(part).producedMillis();
    long theirs = stamp.producedMillis();
    if (theirs == Stamp.UNKNOWN) {
      Optional<Part> listed =
          all.stream().filter(each -> each.file().path().equals(rival)).findFirst();
      Optional<Instant> ownName = Formats.produced(part.file().name());
      Optional<Instant> theirName = Formats.produced(new InputFile(rival, 0, 0).name());
      if (listed.isPresent()) {
        theirs = stampOf(listed.get()).producedMillis();
      } else if (ownName.isPresent() && theirName.isPresent()) {
        own = ownName.get().toEpochMilli();
        theirs = theirName.get().toEpochMilli();
      } else {
        // What was made after the dataset's commit is later than anything in it.
        return own > stamp.modifiedMillis() ? Standing.LATER : Standing.UNDATED;
      }
    }
    return own == theirs ? Standing.ORDINARY : own > theirs ? Standing.LATER : Standing.OLDER;
  }

  private static Standing inPlace(InputFile file, Stamp stamp) {
    if (stamp.bytes() == Stamp.UNKNOWN) {
      return file.modifiedMillis() > stamp.modifiedMillis() ? Standing.MODIFIED : Standing.UNSURE;
    }
    return file.bytes() == stamp.bytes() && file.modifiedMillis() == stamp.modifiedMillis()
        ? Standing.ORDINARY
        : Standing.MODIFIED;
  }

  private static Standing moved(InputFile file, Stamp stamp) {
    if (stamp.bytes() == Stamp.UNKNOWN) {
      return Standing.UNSURE;
    }
    if (file.modifiedMillis() <= stamp.modifiedMillis()) {
      return Standing.ORDINARY;
    }
    return file.bytes() == stamp.bytes() ? Standing.UNSURE : Standing.MODIFIED;
  }

  // As in InputFile.label, which is what the rows record.
  private static String label(String path) {
    int member = path.indexOf("!/");
    return path.substring(path.lastIndexOf('/', member < 0 ? path.length() : member) + 1);
  }

  boolean isInPlace() {
    return rivals.contains(part.file().path());
  }

  /** Why its file is newer than the dataset, if its pixels have proved to differ. */
  String news() {
    return standing == Standing.LATER
        ? "It is of a later production than " + label(rivals.get(0))
        : "It has changed since the dataset was made from it";
  }
}

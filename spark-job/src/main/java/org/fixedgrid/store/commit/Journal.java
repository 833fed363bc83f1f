package org.fixedgrid.store.commit;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * A change to an output folder. Paths are relative to that folder.
 *
 * <p>A writer may stall at any step of {@link #apply} and wake many commits later. So each step
 * either uses something up (a staged file, an upload) or deletes a name that is never used again.
 *
 * @param moves from each staged file to its place
 */
record Journal(Map<String, String> moves, List<Uploads.Pending> uploads, List<String> removals) {
  static final String UUID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";
  private static final Pattern UNIQUE_NAME = Pattern.compile(UUID + "[^/]*$");

  /** Release 1.0.0 wrote no uploads. */
  private record Stored(
      @Nullable Map<String, String> moves,
      @Nullable List<Uploads.Pending> uploads,
      @Nullable List<String> removals) {}

  static Journal read(Storage storage, Path file) throws IOException {
    Stored stored;
    try {
      stored = Json.read(storage.readText(file), Stored.class);
    } catch (JsonProcessingException e) {
      throw new JobException("Cannot finish a commit: " + file + " is damaged", e);
    }
    if (stored == null || stored.moves == null || stored.removals == null) {
      throw new JobException(file + " was not written by fixedgrid; choose another --out");
    }
    return new Journal(
        stored.moves, Objects.requireNonNullElse(stored.uploads, List.of()), stored.removals);
  }

  /** Whether no other content can ever be meant for this place. */
  static boolean isUnique(String place) {
    return UNIQUE_NAME.matcher(place).find();
  }

  static Path inside(Path root, String relative) {
    if (relative.isEmpty() || relative.startsWith("/") || ("/" + relative + "/").contains("/../")) {
      throw new JobException("Cannot use '" + relative + "': it lies outside " + root);
    }
    return new Path(root + "/" + relative);
  }

  /** The part of the change that concerns some places. */
  Journal only(Predicate<String> places) {
    return new Journal(
        moves.entrySet().stream()
            .filter(move -> places.test(move.getValue()))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
        uploads.stream().filter(upload -> places.test(upload.place())).toList(),
        removals.stream().filter(places).toList());
  }

  /** Safe to repeat from any point, and for two writers at once. */
  void apply(Storage storage, Path root) throws IOException {
    Set<Path> folders =
        moves.values().stream()
            .map(place -> inside(root, place).getParent())
            .collect(Collectors.toSet());
    InFlight.forEach(folders, storage::makeFolder);
    InFlight.forEach(moves.entrySet(), move -> move(storage, root, move.getKey(), move.getValue()));
    InFlight.forEach(uploads, upload -> complete(storage, root, upload));
    InFlight.forEach(removals, place -> storage.delete(inside(root, place)));
  }

  private static void move(Storage storage, Path root, String staged, String place)
      throws IOException {
    Path from = inside(root, staged);
    Path to = inside(root, place);
    if (storage.rename(from, to)) {
      return;
    }
    if (storage.exists(from) && storage.isFile(to)) {
      if (isUnique(place)) {
        // A store that moves by copying was stopped between the copy and the delete.
        storage.delete(from);
      } else {
        // Not a delete, which might land late: this name is free only once, in a passing folder.
        boolean unused = storage.rename(to, from.suffix(".replaced"));
        unused = storage.rename(from, to);
      }
    }
    if (storage.exists(from)) {
      throw new IOException("Cannot move " + from + " to " + to);
    }
    if (!storage.exists(to)) {
      throw new JobException("Cannot finish a commit: " + from + " has been deleted");
    }
  }

  private static void complete(Storage storage, Path root, Uploads.Pending upload)
      throws IOException {
    Path to = inside(root, upload.place());
    if (!new Uploads(storage, root).complete(upload)
        && storage.status(to).filter(file -> file.getLen() == upload.bytes()).isEmpty()) {
      throw new JobException("Cannot finish a commit: the upload of " + to + " was aborted");
    }
  }
}

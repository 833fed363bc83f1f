package org.fixedgrid.store.commit;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * What is left to do of a change to an output folder. Paths are relative to that folder.
 *
 * <p>Releases 1.0.0 and 1.1.0 know nothing of phases. They refuse this form, as it has no "moves".
 */
record Journal(Phase phase, List<PendingFile> files, List<String> removals) {
  static final String UUID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";

  enum Phase {
    /** Files with unique names are going into place. Nothing else has been touched. */
    ADDING,
    /** The point of no return: files with fixed names are going into place, and old ones away. */
    REPLACING,
    /** The files are being withdrawn. */
    ROLLING_BACK,
    /** Begun by release 1.0.0 or 1.1.0, which put files into place in any order. */
    UNORDERED
  }

  /** Release 1.0.0 wrote moves and removals, and 1.1.0 added uploads. */
  private record Stored(
      @Nullable Phase phase,
      @Nullable List<PendingFile> files,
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
    if (stored != null && stored.phase != null && stored.files != null && stored.removals != null) {
      return new Journal(stored.phase, stored.files, stored.removals);
    }
    if (stored == null || stored.moves == null || stored.removals == null) {
      throw new JobException(file + " was not written by fixedgrid; choose another --out");
    }
    List<PendingFile> files = new ArrayList<>();
    stored.moves.forEach(
        (staged, place) ->
            files.add(new PendingFile(place, staged, null, PendingFile.UNKNOWN, null)));
    if (stored.uploads != null) {
      stored.uploads.forEach(
          upload -> files.add(new PendingFile(upload.place(), null, upload, upload.bytes(), null)));
    }
    return new Journal(Phase.UNORDERED, files, stored.removals);
  }

  static Path inside(Path root, String relative) {
    if (relative.isEmpty() || relative.startsWith("/") || ("/" + relative + "/").contains("/../")) {
      throw new JobException("Cannot use '" + relative + "': it lies outside " + root);
    }
    return new Path(root + "/" + relative);
  }

  List<PendingFile> only(Predicate<PendingFile> wanted) {
    return files.stream().filter(wanted).toList();
  }
}

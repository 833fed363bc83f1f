package org.fixedgrid.store.commit;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;

/**
 * The numbered records that decide which commits happen, however long any writer stalls.
 *
 * <p>A writer claims a term above all that it sees, and names its records TERM-WRITER-NUMBER. A
 * record counts only if a listing made after it was written shows no higher name. Whoever claims a
 * higher term later must then see it, and finishes it before anything else. No name is written by
 * two writers, so this needs no conditional write, only listings that show every finished file.
 *
 * <p>It is the algorithm of Gafni and Lamport, "Disk Paxos" (doi:10.1007/3-540-40026-5_22), with
 * one disk.
 */
final class CommitLog {
  static final String FOLDER = "_commits";
  private static final String CLAIM = ".claim";
  private static final String JOURNAL = ".json";
  private static final String DONE = ".done";
  private static final String DRAFT = ".draft";
  private static final Pattern NAME =
      Pattern.compile("\\d{10}-[0-9a-f]{24}-\\d{10}\\.(claim|json|done|draft)");

  private final Storage storage;
  private final Path root;
  private final String writer;
  private final String claim;
  private long number;

  /** Chooses a term, and writes nothing yet. */
  CommitLog(Storage storage, Path root) throws IOException {
    this.storage = storage;
    this.root = root;
    List<String> names = names(storage, root);
    long term =
        names.isEmpty() ? 1 : Long.parseLong(names.get(names.size() - 1).substring(0, 10)) + 1;
    // Of two that chose one term, the later should win: the other has stalled.
    this.writer =
        String.format(
            Locale.ROOT,
            "%010d-%012x%012x-",
            term,
            System.currentTimeMillis(),
            ThreadLocalRandom.current().nextLong(1L << 48));
    this.claim = nextName() + CLAIM;
  }

  static boolean hasUnfinished(Storage storage, Path root) throws IOException {
    return unfinished(names(storage, root)).isPresent();
  }

  /** Shuts out all earlier writers, and returns the commit that they may have left unfinished. */
  Optional<Journal> claim() throws IOException {
    storage.write(path(claim), new byte[0]);
    Optional<String> last = unfinished(requireNewest());
    return last.isEmpty() ? Optional.empty() : Optional.of(Journal.read(storage, path(last.get())));
  }

  /** Once this returns, every later writer starts from this journal. If it throws, one may. */
  void decide(Journal journal) throws IOException {
    String name = nextName();
    if (Uploads.areOffered(storage, root)) {
      // An object appears whole.
      storage.write(path(name + JOURNAL), Json.bytes(journal));
    } else {
      storage.write(path(name + DRAFT), Json.bytes(journal));
      if (!storage.rename(path(name + DRAFT), path(name + JOURNAL))) {
        throw new IOException("Cannot write " + path(name + JOURNAL));
      }
    }
    requireNewest();
  }

  /** Records that nothing is unfinished, which also outranks any record that lands late. */
  void markDone() throws IOException {
    String done = nextName() + DONE;
    storage.write(path(done), new byte[0]);
    // In rising order, on which requireNewest relies.
    for (String name : requireNewest()) {
      if (!name.equals(claim) && !name.equals(done)) {
        storage.delete(path(name));
      }
    }
  }

  /** False also if the log cannot be read. Only for explaining a failure. */
  boolean isSuperseded() {
    try {
      return names(storage, root).stream()
          .anyMatch(name -> name.compareTo(writer) > 0 && !name.startsWith(writer));
    } catch (IOException e) {
      return false;
    }
  }

  /** Fails if another writer has claimed a higher term. Returns the names in the log. */
  private List<String> requireNewest() throws IOException {
    List<String> names = names(storage, root);
    // A listing can miss a name that is deleted meanwhile, but ours goes before any higher one.
    if (names.isEmpty()
        || !names.get(names.size() - 1).startsWith(writer)
        || !storage.exists(path(claim))) {
      throw Lease.lost(root);
    }
    return names;
  }

  private static Optional<String> unfinished(List<String> names) {
    return names.stream()
        .filter(name -> name.endsWith(JOURNAL) || name.endsWith(DONE))
        .reduce((earlier, later) -> later)
        .filter(name -> name.endsWith(JOURNAL));
  }

  private static List<String> names(Storage storage, Path root) throws IOException {
    return storage.list(new Path(root, FOLDER)).stream()
        .map(status -> status.getPath().getName())
        .filter(NAME.asMatchPredicate())
        .toList();
  }

  private String nextName() {
    return writer + String.format(Locale.ROOT, "%010d", number++);
  }

  private Path path(String name) {
    return new Path(new Path(root, FOLDER), name);
  }
}

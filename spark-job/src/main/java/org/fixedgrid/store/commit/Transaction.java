package org.fixedgrid.store.commit;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/**
 * Files to add to and remove from an {@link OutputFolder}: all of them or, after a crash, none.
 *
 * <p>Tasks write to the {@link #area}, and the driver adds only the files of the attempts that
 * Spark accepted. So retried and speculative tasks add nothing twice. Places are given relative to
 * the output folder, with slashes.
 *
 * <p>A file's name is <em>unique</em> if it holds a UUID, and such a name must never be used twice.
 * Any other is <em>fixed</em>, and may replace a file. Fixed names and removals come last in a
 * commit, so call {@link OutputFolder#awaitCommit} before reading a file that has a fixed name.
 */
public final class Transaction {
  private final OutputFolder output;
  private final String id;
  private final StagingArea area;
  private final Map<String, StagedFile> filesByPlace = new ConcurrentSkipListMap<>();
  private final Set<String> driversPlaces = new HashSet<>();
  private final Set<String> removals = new TreeSet<>();

  Transaction(OutputFolder output, String id, StagingArea area) {
    this.output = output;
    this.id = id;
    this.area = area;
  }

  /** Unique, for the names of the files that this transaction adds. */
  public String id() {
    return id;
  }

  /** Where tasks write the files to add. */
  public StagingArea area() {
    output.clearUnlessCommitted(area);
    return area;
  }

  /**
   * This transaction's own scratch folder, deleted when it ends or by the next run. A file added
   * from here is copied if its name is fixed, or the store holds objects.
   */
  public Path staging() {
    return area().folder();
  }

  /** Has a file put in its place, replacing any there. */
  public void add(StagedFile file) {
    filesByPlace.put(file.place(), file);
  }

  /** Has a file, named relative to {@link #staging}, moved to its place, replacing any there. */
  public void add(String stagedName, String place) {
    String staged = area.name + "/" + stagedName;
    add(new StagedFile(new PendingFile(place, staged, null, PendingFile.UNKNOWN, null), null));
  }

  /** Of the files that have been added so far. */
  public Set<String> places() {
    return Set.copyOf(filesByPlace.keySet());
  }

  /** Adds a small file that the driver holds. */
  public void put(String place, byte[] content) throws IOException {
    add(area().write(place, content));
    driversPlaces.add(place);
  }

  /**
   * Has a file deleted. It must be one that the product wrote, and no later commit may use its name
   * again: the delete of a stalled writer can land at any time.
   */
  public void remove(String place) {
    removals.add(place);
  }

  public void commit() throws IOException {
    commitInBackground();
    output.awaitCommit();
  }

  /**
   * Returns once the commit is decided, and those files given to {@link #put} that have unique
   * names are in place. The rest follows by the next commit, {@link OutputFolder#awaitCommit} or
   * the folder's closing, which throw its failure. If that is the loss of a file, the next run
   * rolls the whole commit back.
   */
  public void commitInBackground() throws IOException {
    // A fixed name that was added from the scratch folder is not yet kept safe.
    InFlight.forEach(
        filesByPlace.values().stream()
            .map(file -> file.pending)
            .filter(file -> !file.hasUniqueName() && file.crc32c() == null)
            .toList(),
        file -> add(area.copy(file.place(), Objects.requireNonNull(file.staged()))));
    List<PendingFile> files = filesByPlace.values().stream().map(file -> file.pending).toList();
    Set<String> notes =
        filesByPlace.values().stream()
            .map(file -> file.note)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    removals.removeAll(filesByPlace.keySet());
    output.commit(
        new Journal(Journal.Phase.ADDING, files, List.copyOf(removals)),
        file -> file.hasUniqueName() && driversPlaces.contains(file.place()),
        area,
        notes);
  }
}

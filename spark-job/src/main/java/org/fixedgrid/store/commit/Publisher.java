package org.fixedgrid.store.commit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Journal.Phase;

/**
 * Carries out a decided {@link Journal}, or rolls it back if the store has lost one of its files.
 *
 * <p>Only a unique name can be taken back safely, because the delete of a stalled writer may land
 * at any time. So those files go first, and a second record in the log then settles whether the
 * commit goes on or back. Files with fixed names wait beside the log, and so can always follow.
 */
final class Publisher {
  private final Storage storage;
  private final Path root;
  private final CommitLog log;

  Publisher(Storage storage, Path root, CommitLog log) {
    this.storage = storage;
    this.root = root;
    this.log = log;
  }

  /** Publishes some files of this run's commit that have unique names. */
  void add(List<PendingFile> files) throws IOException {
    requireNoneLost(publish(files));
  }

  /** Publishes the rest of this run's commit. */
  void finish(Journal journal) throws IOException {
    requireNoneLost(addThenReplace(journal));
  }

  private void requireNoneLost(List<PendingFile> lost) {
    if (!lost.isEmpty()) {
      throw new JobException(
          "The store lost "
              + lost.get(0).target(root)
              + " before it was in place. Run the command again, and it will redo this work");
    }
  }

  /** Ends a commit that another run left. Returns why, if it has been rolled back. */
  Optional<String> recover(Journal journal) throws IOException {
    if (journal.phase() == Phase.ROLLING_BACK) {
      rollBack(journal);
      return Optional.of("some of its files had been lost");
    }
    if (journal.phase() == Phase.REPLACING) {
      replace(journal);
      return Optional.empty();
    }
    boolean unordered = journal.phase() == Phase.UNORDERED;
    List<PendingFile> lost = unordered ? finishUnordered(journal) : addThenReplace(journal);
    if (lost.isEmpty()) {
      return Optional.empty();
    }
    List<String> stale =
        unordered
            ? new UnorderedCommit(storage, root, journal).staleAfterRollback(lost.get(0))
            : List.of();
    Journal undo = new Journal(Phase.ROLLING_BACK, journal.files(), stale);
    log.decide(undo);
    rollBack(undo);
    return Optional.of(lost.get(0).place() + " had been lost");
  }

  /** Returns the files that were lost; if there are any, nothing old has been touched. */
  private List<PendingFile> addThenReplace(Journal journal) throws IOException {
    List<PendingFile> fixed = journal.only(file -> !file.hasUniqueName());
    List<PendingFile> lost = publish(journal.only(PendingFile::hasUniqueName));
    if (lost.isEmpty()) {
      lost = notStaged(fixed);
    }
    if (lost.isEmpty() && !(fixed.isEmpty() && journal.removals().isEmpty())) {
      Journal rest = new Journal(Phase.REPLACING, fixed, journal.removals());
      log.decide(rest);
      replace(rest);
    }
    return lost;
  }

  private List<PendingFile> finishUnordered(Journal journal) throws IOException {
    List<PendingFile> lost = new UnorderedCommit(storage, root, journal).doubtfulFiles();
    if (lost.isEmpty()) {
      lost = publish(journal.files());
    }
    if (lost.isEmpty()) {
      remove(journal.removals());
    }
    return lost;
  }

  private void replace(Journal journal) throws IOException {
    List<PendingFile> lost = publish(journal.files());
    if (!lost.isEmpty()) {
      Queue<PendingFile> again = new ConcurrentLinkedQueue<>();
      InFlight.forEach(lost, file -> again.add(uploadAgain(file)));
      // A later writer must know of these uploads, to use them up before it goes on.
      Journal renewed = new Journal(Phase.REPLACING, List.copyOf(again), journal.removals());
      log.decide(renewed);
      requireNoneLost(publish(renewed.files()));
    }
    remove(journal.removals());
  }

  private PendingFile uploadAgain(PendingFile file) throws IOException {
    String copy = file.staged();
    if (copy != null && Uploads.areOffered(storage, root)) {
      try {
        return new StagingArea(storage, root, folderOf(copy)).uploadAgain(file, copy);
      } catch (FileNotFoundException e) {
        if (storage.exists(Journal.inside(root, copy))) {
          throw e;
        }
      }
    }
    throw new JobException(
        "Cannot finish a commit: the new content of "
            + file.target(root)
            + " has been deleted from "
            + CommitLog.FOLDER
            + ", and it is too late to roll back. Restore the folder, or choose another --out");
  }

  private void rollBack(Journal journal) throws IOException {
    InFlight.forEach(journal.files(), file -> file.withdraw(storage, root));
    remove(journal.removals());
    // An empty folder would pass for a month, or for another program's results.
    Set<String> folders = new TreeSet<>(Comparator.reverseOrder());
    for (PendingFile file : journal.files()) {
      for (String each = folderOf(file.place()); !each.isEmpty(); each = folderOf(each)) {
        folders.add(each);
      }
    }
    for (String name : folders) {
      Path folder = Journal.inside(root, name);
      if (storage.list(folder).isEmpty()) {
        storage.delete(folder);
      }
    }
  }

  /** Returns the files that were lost. */
  private List<PendingFile> publish(List<PendingFile> files) throws IOException {
    boolean uploading = Uploads.areOffered(storage, root);
    Set<Path> folders =
        files.stream()
            .filter(file -> file.upload() == null || !uploading)
            .map(file -> file.target(root).getParent())
            .collect(Collectors.toSet());
    InFlight.forEach(folders, storage::makeFolder);
    Queue<PendingFile> lost = new ConcurrentLinkedQueue<>();
    InFlight.forEach(
        files,
        file -> {
          if (!file.publish(storage, root)) {
            lost.add(file);
          }
        });
    return List.copyOf(lost);
  }

  private List<PendingFile> notStaged(List<PendingFile> files) throws IOException {
    Set<String> listed = new HashSet<>();
    Set<String> present = new HashSet<>();
    for (PendingFile file : files) {
      String staged = file.staged();
      if (staged != null && listed.add(folderOf(staged))) {
        storage
            .list(Journal.inside(root, staged).getParent())
            .forEach(entry -> present.add(folderOf(staged) + "/" + entry.getPath().getName()));
      }
    }
    return files.stream().filter(file -> !present.contains(file.staged())).toList();
  }

  private void remove(List<String> places) throws IOException {
    InFlight.forEach(places, place -> storage.delete(Journal.inside(root, place)));
  }

  private static String folderOf(String place) {
    return place.substring(0, Math.max(0, place.lastIndexOf('/')));
  }
}

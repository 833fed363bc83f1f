package org.fixedgrid.store.commit;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.tasks.Daemons;
import org.jspecify.annotations.Nullable;

/**
 * A folder that this run alone may change, one {@link Transaction} at a time.
 *
 * <p>The {@link Lease} turns a second run away before it wastes its work. The {@link CommitLog}
 * keeps the folder right when the lease is wrong, as after a long stall.
 */
public final class OutputFolder implements Closeable {
  static final String STAGING = "_staging";

  /** Used once {@link FirstRelease#shutOutForGood} has taken the usual name. */
  private static final String SPARE_STAGING = "_staged";

  /** Release 1.0.0 clears the staging folders whose names lack this. */
  private static final String AREA_PREFIX = "t-";

  private static final Duration LEASE_EXPIRY = Duration.ofSeconds(60);

  private final Storage storage;
  private final Path root;
  private final Lease lease;
  private final CommitLog log;
  private final Publisher publisher;
  private final FirstRelease firstRelease;
  private final Set<StagingArea> uncommitted = ConcurrentHashMap.newKeySet();
  private String staging = STAGING;
  private @Nullable Future<?> publishing;
  private volatile boolean midCommit;
  private boolean rolledBack;

  private interface Steps {
    void run() throws IOException;
  }

  private OutputFolder(Storage storage, Path root, Lease lease) throws IOException {
    this.storage = storage;
    this.root = root;
    this.lease = lease;
    this.log = new CommitLog(storage, root);
    this.publisher = new Publisher(storage, root, log);
    this.firstRelease = new FirstRelease(storage, root);
  }

  /**
   * Takes the lock, ends a commit that a crash cut short, and clears what else it left. A commit
   * that has lost a file is rolled back, and a line on standard error says so.
   */
  public static OutputFolder lock(Storage storage, Path root) throws IOException {
    return lock(storage, root, LEASE_EXPIRY);
  }

  static OutputFolder lock(Storage storage, Path root, Duration leaseExpiry) throws IOException {
    if (storage.isFile(root)) {
      throw new JobException("Cannot write to " + root + ": it is a file, not a folder");
    }
    Lease lease = new Lease(storage, root, leaseExpiry);
    try {
      lease.acquire();
      OutputFolder output = new OutputFolder(storage, root, lease);
      output.takeOver();
      return output;
    } catch (IOException | RuntimeException e) {
      try {
        lease.close();
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
  }

  /** Whether files are being moved into the folder, or were when a run died. */
  public static boolean isMidCommit(Storage storage, Path root) throws IOException {
    return new FirstRelease(storage, root).hasUnfinishedCommit()
        || CommitLog.hasUnfinished(storage, root);
  }

  /** Whether a name directly inside an output folder is one that locking and committing use. */
  public static boolean isBookkeeping(String name) {
    return List.of(Lease.FOLDER, CommitLog.FOLDER, STAGING, SPARE_STAGING, FirstRelease.JOURNAL)
        .contains(name);
  }

  public Storage storage() {
    return storage;
  }

  public Path root() {
    return root;
  }

  /** Whether taking the lock rolled a commit back, so that what was read before may be untrue. */
  public boolean rolledBack() {
    return rolledBack;
  }

  public Transaction begin() {
    String id = UUID.randomUUID().toString();
    return new Transaction(
        this, id, new StagingArea(storage, root, staging + "/" + AREA_PREFIX + id));
  }

  /** Waits until all of the last commit is in place. */
  public void awaitCommit() throws IOException {
    Future<?> last = publishing;
    publishing = null;
    if (last != null) {
      InFlight.await(last);
    }
  }

  private void takeOver() throws IOException {
    // A writer that stalled before it chose its term must not shut out the one that replaced it.
    lease.check();
    asNewestWriter(
        () -> {
          Optional<Journal> unfinished = log.claim();
          if (unfinished.isPresent()) {
            // It may have landed too late to count. Under our own term, it counts for everyone.
            log.decide(unfinished.get());
            recover(unfinished.get());
          }
          Optional<Journal> ofFirstRelease = firstRelease.unfinishedCommit();
          if (ofFirstRelease.isPresent()) {
            recover(ofFirstRelease.get());
          }
          // Listed before the log is checked again, so none of these is a later writer's.
          List<StagingArea> abandoned = stagingAreas();
          log.markDone();
          firstRelease.letIn();
          for (StagingArea area : abandoned) {
            area.clear(Set.of());
          }
        });
    if (lease.displacedFirstRelease()) {
      firstRelease.shutOutForGood();
    }
    staging = storage.isFile(new Path(root, STAGING)) ? SPARE_STAGING : STAGING;
  }

  private void recover(Journal journal) throws IOException {
    Optional<String> cause = publisher.recover(journal);
    if (cause.isPresent()) {
      rolledBack = true;
      System.err.println(
          "Rolled back an unfinished commit in "
              + root
              + ", because "
              + cause.get()
              + "; its work is to be done again.");
    }
  }

  private List<StagingArea> stagingAreas() throws IOException {
    List<StagingArea> areas = new ArrayList<>();
    for (String folder : List.of(STAGING, SPARE_STAGING, CommitLog.FOLDER)) {
      for (FileStatus entry : storage.list(new Path(root, folder))) {
        String name = entry.getPath().getName();
        if (entry.isDirectory() && name.matches("(" + AREA_PREFIX + ")?" + Journal.UUID)) {
          areas.add(new StagingArea(storage, root, folder + "/" + name));
        }
      }
    }
    return areas;
  }

  void clearUnlessCommitted(StagingArea area) {
    uncommitted.add(area);
  }

  /**
   * Decides a change and puts the files that are wanted {@code first} in place. The rest is left to
   * another thread, which ends by clearing the area.
   */
  void commit(
      Journal journal, Predicate<PendingFile> first, StagingArea area, Set<String> uploadNotes)
      throws IOException {
    awaitCommit();
    if (midCommit) {
      throw new JobException("An earlier commit to " + root + " failed; run the command again");
    }
    // Release 1.0.0 takes our lease and then looks for its journal, so one of us sees the other.
    lease.check();
    firstRelease.keepOut();
    lease.check();
    // From here a record that seems to have failed may yet land, and will need its files.
    midCommit = true;
    uncommitted.remove(area);
    asNewestWriter(
        () -> {
          log.decide(journal);
          publisher.add(journal.only(first));
        });
    Journal rest = new Journal(journal.phase(), journal.only(first.negate()), journal.removals());
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              asNewestWriter(() -> publisher.finish(rest));
              log.markDone();
              firstRelease.letIn();
              area.clear(uploadNotes);
              midCommit = false;
              return true;
            });
    publishing = task;
    Daemons.named("fixedgrid-commit").newThread(task).start();
  }

  /** A file that is missing because another writer has moved on is no fault of the folder. */
  private void asNewestWriter(Steps steps) throws IOException {
    try {
      steps.run();
    } catch (IOException | JobException e) {
      if (log.isSuperseded()) {
        throw Lease.lost(root);
      }
      throw e;
    }
  }

  /** Gives up the lock. A transaction that failed gives back its space here. */
  @Override
  public void close() throws IOException {
    try (Lease held = lease) {
      try {
        awaitCommit();
      } finally {
        for (StagingArea area : uncommitted) {
          area.clear(Set.of());
        }
      }
      held.check();
    }
  }
}

package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;

/**
 * Sharing a folder with release 1.0.0, which knows nothing of the {@link CommitLog}.
 *
 * <p>That release keeps its journal in {@code _commit.json}. While an empty file has that name, it
 * neither reads the folder nor starts to write to it.
 */
final class FirstRelease {
  static final String JOURNAL = "_commit.json";
  private static final String NOTICE =
      """
      This file stops release 1.0.0 from writing here, because a run of it fell silent.
      Delete it only when no run of any release is writing.
      """;

  private final Storage storage;
  private final Path root;
  private final Path journal;

  FirstRelease(Storage storage, Path root) {
    this.storage = storage;
    this.root = root;
    this.journal = new Path(root, JOURNAL);
  }

  boolean hasUnfinishedCommit() throws IOException {
    return storage.status(journal).filter(file -> file.getLen() > 0).isPresent();
  }

  /** It stays unfinished until {@link #letIn}. */
  Optional<Journal> unfinishedCommit() throws IOException {
    return hasUnfinishedCommit() ? Optional.of(Journal.read(storage, journal)) : Optional.empty();
  }

  /** For the length of a commit. */
  void keepOut() throws IOException {
    if (hasUnfinishedCommit()) {
      throw new JobException(
          "A run of release 1.0.0 is committing to " + root + "; end it, and run this one again");
    }
    storage.write(journal, new byte[0]);
  }

  void letIn() throws IOException {
    storage.delete(journal);
  }

  /** Fails every later commit of a run that may only have stalled: it can stage nothing more. */
  void shutOutForGood() throws IOException {
    Path staging = new Path(root, OutputFolder.STAGING);
    if (!storage.isFile(staging)) {
      if (!storage.list(staging).isEmpty()) {
        throw new JobException(
            "A run of release 1.0.0 may still be writing to "
                + staging
                + "; make sure that it has ended, and run this one again");
      }
      storage.delete(staging);
      storage.write(staging, NOTICE.getBytes(UTF_8));
    }
  }
}

package org.fixedgrid.store.commit;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;

/**
 * How far a commit of release 1.0.0 or 1.1.0 can be rolled back. Those releases replaced files
 * before the data were in place, and kept no copy, so this must know what their files mean.
 */
record UnorderedCommit(Storage storage, Path root, Journal journal) {
  /** Such a file says that a month is up to date. Without it, the month is made again. */
  private static final Pattern MONTH_STATE = Pattern.compile("(.*/)?_months/.*");

  /** Such a file is the only list of what a cube, or a folder of results, holds. */
  private static final List<String> INVENTORIES = List.of("_cube.json", "_results.json");

  /** Files with fixed names whose staging folder is gone: their places may hold old content. */
  List<PendingFile> doubtfulFiles() throws IOException {
    List<PendingFile> fixed = journal.only(file -> !file.hasUniqueName() && file.staged() != null);
    String staged = fixed.isEmpty() ? null : fixed.get(0).staged();
    if (staged == null) {
      return List.of();
    }
    Path area = Journal.inside(root, staged.replaceFirst("^([^/]+/[^/]+)/.*", "$1"));
    return storage.exists(area) || hasBegunRemoving() ? List.of() : fixed;
  }

  /** What a rollback must delete besides the files with unique names. Fails if none is safe. */
  List<String> staleAfterRollback(PendingFile lost) throws IOException {
    List<String> places = journal.files().stream().map(PendingFile::place).toList();
    if (places.stream().anyMatch(INVENTORIES::contains) || hasBegunRemoving()) {
      throw new JobException(
          "Cannot finish a commit of an earlier release: "
              + lost.target(root)
              + " has been lost, and that release kept nothing to roll back to. Run the command"
              + " with another --out");
    }
    return places.stream().filter(MONTH_STATE.asMatchPredicate()).toList();
  }

  /** Both releases removed files only once all the new ones were in place. */
  private boolean hasBegunRemoving() throws IOException {
    for (String place : journal.removals()) {
      if (!storage.exists(Journal.inside(root, place))) {
        return true;
      }
    }
    return false;
  }
}

package org.fixedgrid.io.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathAccessDeniedException;
import org.apache.hadoop.fs.PathPermissionException;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.security.AccessControlException;

/** Tells one forbidden file from lost credentials, which storage reports in the same words. */
final class AccessProbe {
  private static final int MAX_LISTED = 10_000;
  private static final int NEIGHBOURS_EACH_SIDE = 2;

  private AccessProbe() {}

  static boolean isDenial(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof AccessDeniedException
                    || cause instanceof AccessControlException
                    || cause instanceof PathAccessDeniedException
                    || cause instanceof PathPermissionException
                    // As java.io reports it for a local disk.
                    || (cause instanceof FileNotFoundException
                        && String.valueOf(cause.getMessage()).endsWith("(Permission denied)")));
  }

  /** Whether the folder can be listed now, and at least half of the nearest files in it be read. */
  static boolean neighboursAreReadable(Storage storage, Path denied) {
    try {
      FileSystem files = storage.fileSystem(denied);
      List<Path> neighbours = neighbours(files, denied);
      long readable = neighbours.stream().filter(path -> isReadable(files, path)).count();
      return readable > 0 && 2 * readable >= neighbours.size();
    } catch (IOException | RuntimeException notEvenListed) {
      return false;
    }
  }

  private static List<Path> neighbours(FileSystem files, Path path) throws IOException {
    NavigableSet<Path> all = new TreeSet<>();
    RemoteIterator<FileStatus> children = files.listStatusIterator(path.getParent());
    while (all.size() < MAX_LISTED && children.hasNext()) {
      FileStatus child = children.next();
      if (child.isFile() && child.getLen() > 0) {
        all.add(child.getPath());
      }
    }
    List<Path> nearest = new ArrayList<>();
    for (var side : List.of(all.headSet(path, false).descendingSet(), all.tailSet(path, false))) {
      side.stream().limit(NEIGHBOURS_EACH_SIDE).forEach(nearest::add);
    }
    return nearest;
  }

  private static boolean isReadable(FileSystem files, Path path) {
    try (InputStream in = files.open(path)) {
      return in.read() >= 0;
    } catch (IOException | RuntimeException e) {
      return false;
    }
  }
}

package org.fixedgrid.read.plan;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.io.IOUtils;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/** Lists one folder as {@link ListedLine} lines, without ever holding all of them. */
final class Folders {
  private Folders() {}

  static Iterator<String> children(Storage storage, Path folder, Predicate<String> keepsName)
      throws IOException {
    java.nio.file.Path local = Storage.local(folder);
    return local == null
        ? remoteChildren(storage.fileSystem(folder).listStatusIterator(folder), keepsName)
        : localChildren(local, keepsName);
  }

  static String line(FileStatus status) {
    String path = status.getPath().toString();
    return status.isDirectory()
        ? ListedLine.folder(path)
        : ListedLine.file(path, status.getLen(), status.getModificationTime());
  }

  private static Iterator<String> remoteChildren(
      RemoteIterator<FileStatus> children, Predicate<String> keepsName) {
    return Stream.generate(() -> nextOrNull(children))
        .takeWhile(Objects::nonNull)
        .map(Objects::requireNonNull)
        .filter(status -> keepsName.test(status.getPath().getName()))
        .map(Folders::line)
        .iterator();
  }

  private static @Nullable FileStatus nextOrNull(RemoteIterator<FileStatus> children) {
    try {
      return children.hasNext() ? children.next() : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // Hadoop's local listing builds a kilobyte for each entry, all at once.
  @SuppressWarnings("StreamResourceLeak") // Closed when the iterator runs out.
  private static Iterator<String> localChildren(
      java.nio.file.Path folder, Predicate<String> keepsName) throws IOException {
    DirectoryStream<java.nio.file.Path> entries = Files.newDirectoryStream(folder);
    Iterator<String> lines =
        StreamSupport.stream(entries.spliterator(), false)
            .filter(entry -> keepsName.test(entry.getFileName().toString()))
            .flatMap(entry -> Stream.ofNullable(localLine(entry)))
            .iterator();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        boolean more = lines.hasNext();
        if (!more) {
          IOUtils.closeStream(entries);
        }
        return more;
      }

      @Override
      public String next() {
        return lines.next();
      }
    };
  }

  private static @Nullable String localLine(java.nio.file.Path entry) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(entry, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        // By its real name, so that a link back to an ancestor is seen as visited.
        return ListedLine.folder(
            "file:" + (Files.isSymbolicLink(entry) ? entry.toRealPath() : entry));
      }
      // A pipe or device would block its reader for ever.
      return attributes.isRegularFile()
          ? ListedLine.file(
              "file:" + entry, attributes.size(), attributes.lastModifiedTime().toMillis())
          : null;
    } catch (IOException e) {
      // A broken link. With a size, it is opened later and rejected with the system's own reason.
      return ListedLine.file("file:" + entry, 1, 0);
    }
  }
}

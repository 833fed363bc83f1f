package org.fixedgrid.store.commit;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * One file on its way to its place. Paths are relative to the output folder.
 *
 * <p>A writer may stall at any step here and wake many commits later. So each step either uses
 * something up (a staged file, an upload) or deletes a name that is never used again.
 *
 * @param staged the file to move or, beside an upload, the copy from which it can be sent again
 * @param bytes the length, or {@link #UNKNOWN}
 * @param crc32c the checksum that tells a file with a fixed name from the one it replaces
 */
record PendingFile(
    String place,
    @Nullable String staged,
    Uploads.@Nullable Pending upload,
    long bytes,
    @Nullable Long crc32c)
    implements Serializable {
  static final long UNKNOWN = -1;
  private static final Pattern UNIQUE_NAME = Pattern.compile(Journal.UUID + "[^/]*$");

  /** Whether no other content can ever be meant for this place. Any other name is called fixed. */
  static boolean isUnique(String place) {
    return UNIQUE_NAME.matcher(place).find();
  }

  boolean hasUniqueName() {
    return isUnique(place);
  }

  PendingFile with(Uploads.Pending newUpload) {
    return new PendingFile(place, staged, newUpload, bytes, crc32c);
  }

  /**
   * Puts the file in its place, whose folder must exist. Safe to repeat from any point, and for two
   * writers at once.
   *
   * @return false if it is not there, and its upload or staged file has been lost
   */
  boolean publish(Storage storage, Path root) throws IOException {
    if (upload != null && Uploads.areOffered(storage, root)) {
      return new Uploads(storage, root).complete(upload) || isInPlace(storage, root);
    }
    boolean moved = staged != null && move(storage, Journal.inside(root, staged), target(root));
    return moved || isInPlace(storage, root);
  }

  /** Makes sure that the file is never published, and deletes it if it has a unique name. */
  void withdraw(Storage storage, Path root) throws IOException {
    if (upload != null && Uploads.areOffered(storage, root)) {
      new Uploads(storage, root).abort(upload);
    }
    if (staged != null) {
      storage.delete(Journal.inside(root, staged));
    }
    if (hasUniqueName()) {
      storage.delete(target(root));
    }
  }

  Path target(Path root) {
    return Journal.inside(root, place);
  }

  /** False if the staged file is gone, and this call cannot vouch for what is in its place. */
  private boolean move(Storage storage, Path from, Path to) throws IOException {
    if (storage.rename(from, to)) {
      return true;
    }
    Optional<FileStatus> source = storage.status(from);
    Optional<FileStatus> obstacle = storage.status(to).filter(FileStatus::isFile);
    if (source.isPresent() && obstacle.isPresent()) {
      if (hasUniqueName() && source.get().getLen() == obstacle.get().getLen()) {
        // A store that moves by copying was stopped between the copy and the delete.
        storage.delete(from);
      } else {
        moveAside(storage, from, to);
        if (storage.rename(from, to)) {
          return true;
        }
      }
    }
    if (storage.exists(from)) {
      throw new IOException("Cannot move " + from + " to " + to);
    }
    return false;
  }

  private static void moveAside(Storage storage, Path from, Path to) throws IOException {
    // Not a delete, which might land late: this name is free only once, in a passing folder.
    Path aside = from.suffix(".replaced");
    // Seen in this order, all three exist only if a rename was stopped between copy and delete.
    if (!storage.rename(to, aside)
        && storage.exists(aside)
        && storage.exists(to)
        && storage.exists(from)) {
      storage.delete(to);
    }
  }

  private boolean isInPlace(Storage storage, Path root) throws IOException {
    Path to = target(root);
    if (storage.status(to).filter(file -> bytes == UNKNOWN || file.getLen() == bytes).isEmpty()) {
      return false;
    }
    if (hasUniqueName()) {
      return true;
    }
    try (InputStream in = storage.fileSystem(to).open(to)) {
      if (crc32c != null) {
        return crc32c == checksum(in);
      }
      // Earlier releases kept no checksum of their own.
      return upload == null || upload.hasContent(in);
    }
  }

  private static long checksum(InputStream in) throws IOException {
    CRC32C sum = new CRC32C();
    new CheckedInputStream(in, sum).transferTo(OutputStream.nullOutputStream());
    return sum.getValue();
  }
}

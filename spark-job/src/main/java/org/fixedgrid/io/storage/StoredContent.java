package org.fixedgrid.io.storage;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.fixedgrid.error.BadInputException;
import org.jspecify.annotations.Nullable;

/** A file on storage. Every request is made here, tried again, and its failure sorted. */
public final class StoredContent implements Content {
  private static final int ATTEMPTS = 4;
  private static final int SMALL_READ_BYTES = 16 << 10;
  private static final long FIRST_PAUSE_MILLIS = 100;

  private final Storage storage;
  private final Path path;
  private final long size;
  private final OutsideFailure outside;
  private final boolean local;
  private @Nullable FSDataInputStream stream;

  private interface Request<T> {
    T send() throws IOException;
  }

  public StoredContent(Storage storage, Path path, long size, OutsideFailure outside) {
    this.storage = storage;
    this.path = path;
    this.size = size;
    this.outside = outside;
    this.local = Storage.local(path) != null;
  }

  /** The file at a path, if there is one. */
  public static Optional<InputFile> find(Storage storage, Path path, OutsideFailure outside) {
    return new StoredContent(storage, path, 0, outside)
        .retrying(
            () -> {
              try {
                FileStatus status = storage.fileSystem(path).getFileStatus(path);
                return Optional.of(
                    new InputFile(path.toString(), status.getLen(), status.getModificationTime()));
              } catch (FileNotFoundException e) {
                return Optional.empty();
              }
            });
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public boolean isRemote() {
    return !local;
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    int count = available(position, length);
    if (count == 0) {
      return 0;
    }
    Objects.checkFromIndexSize(offset, count, buffer.length);
    return retrying(() -> request(position, buffer, offset, count));
  }

  private int request(long position, byte[] buffer, int offset, int count) throws IOException {
    if (stream == null) {
      stream = storage.fileSystem(path).open(path);
    }
    try {
      if (local && count < SMALL_READ_BYTES) {
        // Past Hadoop's buffer, which a reader that jumps would fill in vain.
        stream.readFully(position, buffer, offset, count);
      } else {
        stream.seek(position);
        stream.readFully(buffer, offset, count);
      }
    } catch (EOFException e) {
      throw new IOException("it is shorter than when it was listed", e);
    }
    return count;
  }

  private <T> T retrying(Request<T> request) {
    boolean wasDenied = false;
    for (int attempt = 1; ; attempt++) {
      try {
        return request.send();
      } catch (OutOfMemoryError e) {
        throw outside.ofMemory(e);
      } catch (IOException | RuntimeException e) {
        close();
        IOException failure = e instanceof IOException io ? io : new IOException(e);
        if (AccessProbe.isDenial(failure)) {
          if (!AccessProbe.neighboursAreReadable(storage, path)) {
            throw outside.ofCredentials(failure);
          } else if (wasDenied) {
            throw new BadInputException("The file cannot be opened: " + e.getMessage(), e);
          }
          // Once more, since the credentials may have been renewed in between.
          wasDenied = true;
        } else if (failure instanceof FileNotFoundException) {
          throw new BadInputException("The file cannot be opened: " + e.getMessage(), e);
        } else if (attempt >= ATTEMPTS || !pause(FIRST_PAUSE_MILLIS << (attempt - 1))) {
          throw outside.ofStorage(failure);
        }
      }
    }
  }

  private static boolean pause(long millis) {
    try {
      Thread.sleep(millis);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  @Override
  public void close() {
    // Nothing was written, so a failure to close loses nothing.
    IOUtils.closeStream(stream);
    stream = null;
  }
}

package org.fixedgrid.io.archive;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.io.IOUtils;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.OutsideFailure;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The content of one input file, out of any archive or compression around it. For one thread.
 *
 * <p>Every byte passes through here, so this is where failing storage or memory is told from a bad
 * file: libraries wrap or swallow such errors, and {@link #guard} looks at what really happened.
 */
public final class Source implements Closeable {
  private final Unwrapping unwrapping;
  private final InputFile file;
  private final Map<Class<?>, Object> views = new HashMap<>();
  private final List<Closeable> owned = new ArrayList<>();
  private long expectedBytes;
  private @Nullable Content content;

  /** Work on a file, which may fail in any way. */
  public interface Action<T> {
    T run() throws IOException;
  }

  public Source(Storage storage, InputFile file) {
    this(new Unwrapping(storage, new OutsideFailure(file.path())), file);
  }

  private Source(Unwrapping unwrapping, InputFile file) {
    this.unwrapping = unwrapping;
    this.file = file;
  }

  public InputFile file() {
    return file;
  }

  /** The length of the content. A compressed file is expanded whole to learn it. */
  public long size() {
    return content().size();
  }

  public boolean isCompressed() {
    return content() instanceof ExpandedContent;
  }

  /** Says that about so many bytes will be read, so that remote storage is asked less often. */
  public void expect(long bytes) {
    expectedBytes = bytes;
  }

  /**
   * Runs work on this file and sorts its failures.
   *
   * @throws BadInputException if the file is at fault
   * @throws UncheckedIOException if the storage is, so that Spark tries the task again
   * @throws JobException if access or memory has run out
   */
  public <T> T guard(Action<T> action) {
    try {
      T result = action.run();
      unwrapping.outside().throwIfAny();
      return result;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      unwrapping.outside().throwIfAny();
      if (e instanceof JobException job) {
        throw job;
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new UncheckedIOException(
            new InterruptedIOException("Stopped reading " + file.path()));
      }
      for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
        if (cause instanceof BadInputException bad) {
          throw bad;
        } else if (cause instanceof OutOfMemoryError memory) {
          throw outOfMemory(memory);
        }
      }
      String detail = e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
      throw new BadInputException("The file is damaged (" + detail + "); fetch it again", e);
    }
  }

  /** The failure to throw, which {@link #guard} throws too if a library swallows it. */
  public RuntimeException outOfMemory(OutOfMemoryError cause) {
    return unwrapping.outside().ofMemory(cause);
  }

  /** Reads up to {@code length} bytes, fewer only at the end of the file; returns how many. */
  public int read(long position, byte[] buffer, int offset, int length) throws IOException {
    return content().read(checked(position), buffer, offset, length);
  }

  /**
   * As {@link #read}, but a compressed file is expanded only as far as this, and not kept. The
   * caller must go on to the end, where the checksum is tested.
   */
  public int readForward(long position, byte[] buffer, int offset, int length) {
    return content().readForward(checked(position), buffer, offset, length);
  }

  private static long checked(long position) {
    if (position < 0) {
      throw new BadInputException("The file is damaged: it points before its own start");
    }
    return position;
  }

  /** Exactly these bytes; a file that ends before them is rejected as truncated. */
  public byte[] bytes(long position, int length) throws IOException {
    if (length < 0 || position + length > size()) {
      throw truncated(position + Integer.toUnsignedLong(length));
    }
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length);
    return bytes;
  }

  /** The first bytes of the file, or all of a shorter one. It expands no more than these. */
  public byte[] head(int length) throws IOException {
    return content().head(length);
  }

  public BadInputException truncated(long neededBytes) {
    return new BadInputException(
        "The file is truncated: it "
            + (isCompressed() ? "decompresses to " : "has ")
            + size()
            + " of at least "
            + neededBytes
            + " bytes; fetch it again");
  }

  /** A parsed form of this file, made once for all formats that ask and closed with the source. */
  public <T> T view(Class<T> type, Action<T> open) throws IOException {
    Object view = views.get(type);
    if (view == null) {
      view = open.run();
      views.put(type, view);
      if (view instanceof Closeable closeable) {
        owned.add(closeable);
      }
    }
    return type.cast(view);
  }

  /**
   * Another file in the same folder, such as a prologue, by its name before any wrapping. It is
   * closed with this source.
   */
  public Optional<Source> sibling(String name) throws IOException {
    Optional<Source> sibling =
        new Siblings(unwrapping).find(file, name).map(found -> new Source(unwrapping, found));
    sibling.ifPresent(owned::add);
    return sibling;
  }

  Optional<ArchiveIndex> index() throws IOException {
    return ArchiveIndex.read(unwrapping, file);
  }

  private Content content() {
    if (content == null) {
      content = unwrapping.file(file, expectedBytes);
    }
    return content;
  }

  @Override
  public void close() {
    owned.forEach(IOUtils::closeStream);
    owned.clear();
    views.clear();
    if (content != null) {
      content.close();
      content = null;
    }
  }
}

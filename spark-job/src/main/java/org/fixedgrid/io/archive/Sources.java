package org.fixedgrid.io.archive;

import java.io.Closeable;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Opens files for one thread, and keeps the last one open. The next scene is often another band of
 * the same file, whose header then need not be fetched and parsed again.
 */
public final class Sources implements Closeable {
  private final Storage storage;
  private @Nullable Source kept;

  public Sources(Storage storage) {
    this.storage = storage;
  }

  public Storage storage() {
    return storage;
  }

  /** A source that is the caller's alone, to close or to {@link #keep}. */
  public Source take(InputFile file) {
    Source last = kept;
    if (last != null && last.file().equals(file)) {
      kept = null;
      return last;
    }
    return new Source(storage, file);
  }

  /** Only for a source that was read without a fault: one can leave a decoder halfway. */
  public void keep(Source source) {
    close();
    kept = source;
  }

  @Override
  public void close() {
    if (kept != null) {
      kept.close();
      kept = null;
    }
  }
}

package org.fixedgrid.io.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.fixedgrid.error.JobException;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a failure that is not the file's fault: of the storage, the credentials or the heap.
 * Libraries wrap or swallow these, and the file would be blamed.
 */
public final class OutsideFailure {
  private final String path;
  private @Nullable RuntimeException failure;

  public OutsideFailure(String path) {
    this.path = path;
  }

  public RuntimeException ofStorage(IOException cause) {
    return note(new UncheckedIOException("Cannot read " + path + ": " + cause.getMessage(), cause));
  }

  public RuntimeException ofCredentials(IOException cause) {
    return note(
        new JobException(
            "Access is denied to "
                + path
                + ", and not to it alone among readable files: have the credentials expired? ("
                + cause
                + "). Finished batches are whole; restore access and run the same command again",
            cause));
  }

  // Not as the cause: Spark ends the JVM if it finds an OutOfMemoryError among a task's causes.
  public RuntimeException ofMemory(OutOfMemoryError cause) {
    return note(
        new JobException(
            "Out of memory while reading "
                + path
                + " ("
                + cause
                + "). Finished batches are whole; raise --driver-memory, or spark.executor.memory"
                + " on a cluster, and run the same command again"));
  }

  public void throwIfAny() {
    if (failure != null) {
      throw failure;
    }
  }

  private RuntimeException note(RuntimeException latest) {
    if (failure == null) {
      failure = latest;
    }
    return failure;
  }
}

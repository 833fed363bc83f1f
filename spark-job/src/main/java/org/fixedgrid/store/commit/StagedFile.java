package org.fixedgrid.store.commit;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A whole file in a {@link StagingArea}, which no reader sees unless a transaction adds it. */
public final class StagedFile implements Serializable {
  private static final long serialVersionUID = 1;
  final PendingFile pending;

  /** The name of the note by which its upload is aborted, if it is one. */
  final @Nullable String note;

  StagedFile(PendingFile pending, @Nullable String note) {
    this.pending = pending;
    this.note = note;
  }

  /** Relative to the output folder. */
  public String place() {
    return pending.place();
  }

  public long bytes() {
    return pending.bytes();
  }
}

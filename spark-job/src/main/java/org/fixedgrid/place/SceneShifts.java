package org.fixedgrid.place;

import java.io.Serializable;
import org.fixedgrid.io.Storage;
import org.fixedgrid.io.UsageException;

/** The errors of navigation that verify measured. */
public record SceneShifts(String setting) implements Serializable {
  @SuppressWarnings("DoNotCallSuggester")
  static SceneShifts read(Storage storage, String folder) {
    throw new UsageException("--navigation is not available yet");
  }
}

package org.fixedgrid.place;

import java.io.Serializable;
import org.fixedgrid.io.Storage;
import org.fixedgrid.io.UsageException;

/** The user's elevation model. */
public record Terrain(String setting) implements Serializable {
  @SuppressWarnings("DoNotCallSuggester")
  static Terrain read(Storage storage, String path) {
    throw new UsageException("--terrain is not available yet");
  }
}

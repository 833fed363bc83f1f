package org.fixedgrid.place;

import java.io.Serializable;
import org.fixedgrid.io.UsageException;

/** Where the heights of a scan's clouds come from. */
public record CloudHeight(String setting) implements Serializable {
  @SuppressWarnings("DoNotCallSuggester")
  static CloudHeight parse(String text) {
    throw new UsageException("--cloud-height is not available yet");
  }
}

package org.fixedgrid.read.scene;

import java.io.IOException;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;

/** A {@link SceneFormat} whose producer says which pixels, or which whole files, are at fault. */
public interface ProducerFlags {
  /** A pixel's flag when the detector or its encoding ran out of range, as fires make it. */
  float OUT_OF_RANGE = 1;

  /** A pixel's flag when the focal plane was too warm. */
  float OVERHEATED = 2;

  /** Why the producer calls a whole part bad, as a clause; empty if it does not. */
  default Optional<String> verdict(Source source, Part part) throws IOException {
    return Optional.empty();
  }

  /** An image over the part's, of the flags above. Where a pixel is sound, its count is 0. */
  default Optional<PartReader> faults(Source source, Part part, ReadOptions options)
      throws IOException {
    return Optional.empty();
  }
}

package org.fixedgrid.read.scene;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;

/**
 * One file format. Implementations hold no state.
 *
 * <p>A file at fault is reported by throwing {@link org.fixedgrid.error.BadInputException}.
 */
public interface SceneFormat {
  /** A short, unique name, such as "ABI netCDF". */
  String name();

  /** What a name of this format promises. Called for millions of names, so refuse others early. */
  Optional<NameHint> hint(String fileName);

  /** When a file was made, if its name is this format's and tells that. */
  default Optional<Instant> produced(String fileName) {
    return Optional.empty();
  }

  /** Whether the content is of this format, whatever the file is called. */
  boolean recognises(Source source) throws IOException;

  /**
   * Reads the header alone: one part for each band that the file holds. A companion with no image,
   * such as a prologue, gives none. A file that holds several times gives parts for each.
   *
   * @throws PassedOverException for a sound file that is not to be read, with the reason
   */
  List<Part> describe(Source source, ReadOptions options) throws IOException;

  /** Whether a part is stored as floats, as a tool leaves a variable that it has computed. */
  default boolean holdsFloats(Source source, Part part) throws IOException {
    return false;
  }

  /** Prepares to decode a part that {@link #describe} gave. The caller closes the source. */
  PartReader open(Source source, Part part, ReadOptions options) throws IOException;
}

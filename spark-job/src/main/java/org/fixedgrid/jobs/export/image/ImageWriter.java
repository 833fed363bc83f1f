package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;

/** A format that gives each image files of its own. */
public interface ImageWriter extends Serializable {
  /** One file to write, at a path on the local disk. */
  interface Draft {
    void write(Path path) throws IOException;
  }

  /**
   * An image's files by name.
   *
   * @param copy as in {@link ImageId#fileName}
   */
  Map<String, Draft> files(ExportImage image, int copy);

  String mediaType();

  /** The attribute {@code history}, if a file is an export as fixedgrid left it. */
  Optional<String> historyIfUntouched(Source source) throws IOException;
}

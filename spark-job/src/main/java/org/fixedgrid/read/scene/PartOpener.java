package org.fixedgrid.read.scene;

import java.io.IOException;
import org.fixedgrid.io.archive.Source;

/** Finds the decoder for a part, so that whoever wants pixels need know no format. */
public interface PartOpener {
  /** The caller closes the source. */
  PartReader open(Source source, Part part) throws IOException;
}

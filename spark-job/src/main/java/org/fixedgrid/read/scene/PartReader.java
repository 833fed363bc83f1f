package org.fixedgrid.read.scene;

import java.io.IOException;
import java.util.function.Predicate;
import org.fixedgrid.geometry.Window;

/** Decodes the pixels of one part, a block of rows at a time. */
public interface PartReader {
  /**
   * The block that holds a row of the part's window, where row 0 is the northmost. The reader
   * chooses the block's height to suit the file, and may overwrite it in the next call.
   *
   * <p>Rows are asked for from north to south, perhaps with gaps, and none twice.
   */
  PixelRows read(int row) throws IOException;

  /**
   * Promises that only pixels in the windows that pass a test will be looked at, so that a reader
   * of chunks may leave the others undecoded. Windows count from the part's corner.
   */
  default void limitTo(Predicate<Window> isWanted) {}

  /** Called after the last read. A stream checks here that what it gave out was not damaged. */
  default void finish() throws IOException {}
}

package org.fixedgrid.dataset;

import java.io.Closeable;
import java.io.IOException;

/** Writes tiles, in the dataset's order, to one Parquet file. */
interface DataFileWriter extends Closeable {
  void write(StoredTile<Page> tile) throws IOException;

  /** The size so far, with what is still buffered. */
  long bytes();

  void finish() throws IOException;
}

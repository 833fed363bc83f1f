package org.fixedgrid.store.write;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.DatasetInfo;

/**
 * Where a dataset lies, and which folder its writers lock. What reconcile commits with a mosaic
 * lies in the folder above it, and so does the lock.
 *
 * @param path the dataset's, as near as can be to what the user typed
 * @param prefix as in {@link DatasetWriter}
 */
public record DatasetPlace(String path, Path lockedRoot, String prefix) {
  private static final String MOSAIC = "mosaic";

  /** Of a dataset, or the output of reconcile, as the user typed it. */
  public static DatasetPlace of(Storage storage, String path) throws IOException {
    Path given = storage.qualify(path);
    if (given.getName().equals(MOSAIC) && holdsMosaic(storage, given.getParent())) {
      return new DatasetPlace(path, given.getParent(), MOSAIC + "/");
    }
    return holdsMosaic(storage, given)
        ? new DatasetPlace(path.replaceFirst("/*$", "/" + MOSAIC), given, MOSAIC + "/")
        : new DatasetPlace(path, given, "");
  }

  private static boolean holdsMosaic(Storage storage, Path folder) throws IOException {
    return !storage.isFile(folder)
        && storage.exists(new Path(folder, MOSAIC))
        && storage.exists(new Path(folder, "_months"))
        && !storage.exists(new Path(folder, DatasetInfo.FILE));
  }

  /** What is no dataset is refused before the lock can leave a trace in it. */
  public OutputFolder lock(Storage storage) throws IOException {
    if (!OutputFolder.isMidCommit(storage, lockedRoot)) {
      DatasetFolder unused = open(storage);
    }
    return OutputFolder.lock(storage, lockedRoot);
  }

  public DatasetFolder open(Storage storage) throws IOException {
    return DatasetFolder.open(storage, path);
  }
}

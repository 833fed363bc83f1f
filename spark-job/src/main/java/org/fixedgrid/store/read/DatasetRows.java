package org.fixedgrid.store.read;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;

/** Opens a dataset's files on the executors. */
public record DatasetRows(Storage storage, Path root, Layout layout) implements Serializable {
  public static DatasetRows of(Storage storage, DatasetFolder dataset) {
    return new DatasetRows(storage, dataset.root(), dataset.info().layout());
  }

  /** One that is closed when the running task ends. */
  public static PageReader taskReader(Storage storage) {
    PageReader pages = new PageReader(storage);
    TaskCompletionListener closer =
        task -> {
          try {
            pages.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    TaskContext.get().addTaskCompletionListener(closer);
    return pages;
  }

  public FileRows open(PageReader pages, DataFile file) {
    try {
      return layout == Layout.TILES
          ? new TileFileRows(pages, path(file), file)
          : new PixelFileRows(storage, path(file), file);
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(path(file), e);
    }
  }

  /** The different values in a column of text, of a file in the tile layout. */
  public Set<String> distinct(PageReader pages, DataFile file, String column) {
    try {
      Set<String> texts = new HashSet<>();
      for (PagedFile.Group group : pages.footer(path(file), file.bytes()).groups()) {
        Collections.addAll(texts, pages.texts(group, column));
      }
      return texts;
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(path(file), e);
    }
  }

  /** The one that a file in the tile layout was written under. */
  public Encoding encoding(PageReader pages, DataFile file) {
    try {
      return pages.footer(path(file), file.bytes()).encoding();
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(path(file), e);
    }
  }

  private Path path(DataFile file) {
    return new Path(root + "/" + file.place());
  }
}

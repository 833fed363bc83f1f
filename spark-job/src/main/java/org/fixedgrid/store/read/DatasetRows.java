package org.fixedgrid.store.read;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.table.TableRows;
import org.jspecify.annotations.Nullable;

/** Opens a dataset's files on the executors. */
public record DatasetRows(
    Storage storage,
    Path root,
    Layout layout,
    List<RasterLayer> layers,
    @Nullable Derivation derivation)
    implements Serializable {
  public static DatasetRows of(Storage storage, DatasetFolder dataset) {
    return new DatasetRows(
        storage, dataset.root(), dataset.info().layout(), dataset.info().layers(), null);
  }

  DatasetRows deriving(Derivation other) {
    return new DatasetRows(storage, root, layout, layers, other);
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

  /** What some files hold, from the labels and statistics of their rows. */
  public ManifestBuilder survey(Iterator<DataFile> files) throws IOException {
    ManifestBuilder found = new ManifestBuilder();
    try (PageReader pages = new PageReader(storage)) {
      while (files.hasNext()) {
        survey(pages, files.next(), found.startFile());
      }
    }
    return found;
  }

  private void survey(PageReader pages, DataFile file, ManifestBuilder.OpenFile found) {
    FileRows rows = open(pages, file);
    int tileY = file.tileY();
    TimeSpan month = TimeSpan.of(file.month());
    for (int tileX : rows.tiles().distinct().sorted().toArray()) {
      List<ListedRow> ofTile = rows.take(tileX);
      try {
        for (ListedRow row : ofTile) {
          if (!month.contains(row.time())) {
            throw new IOException("it has a row of " + row.time() + ", which is in another month");
          }
          StoredScan.Label label =
              new StoredScan.Label(
                  row.series(), row.wavelengthUm(), row.sourceGrid(), rows.packings(row, layers));
          found.add(
              StoredScan.ofRow(
                  label, row.time(), row.tileTime(), row.source(), tileY, tileX, row.stats()));
        }
      } catch (IOException | RuntimeException e) {
        throw FileRows.failure(path(file), e);
      }
    }
    found.finish(file);
  }

  /** Reads every page of a file, and fails if one is damaged. */
  public void verify(DataFile file) {
    try (PageReader pages = new PageReader(storage)) {
      if (layout == Layout.TILES) {
        pages.verify(pages.footer(path(file), file.bytes()));
      } else {
        try (Stream<Group> rows = TableRows.read(storage, path(file))) {
          rows.forEach(row -> {});
        }
      }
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

  public Path path(DataFile file) {
    return new Path(root + "/" + file.place());
  }
}

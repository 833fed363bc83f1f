package org.fixedgrid.store.write;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.parquet.DataFileWriter;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.PixelFileWriter;
import org.fixedgrid.store.parquet.StreamFile;
import org.fixedgrid.store.parquet.TileFileWriter;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.shuffle.SortedTiles;

/** One task's data files, written to the staging area under names that no other attempt uses. */
public final class DataFiles {
  /** A task is given about one file's worth, so a file is cut only when it runs well over. */
  private static final long MAX_FILE_BYTES = SortedTiles.FILE_BYTES * 3 / 2;

  public record File(StagedFile staged, long rows) implements Serializable {}

  private DataFiles() {}

  /** A tile that is out of order starts a new file, so that each file is sorted. */
  public static List<File> write(
      Iterator<StoredTile<ParquetPage>> tiles, StagingArea area, String prefix, DatasetInfo info)
      throws IOException {
    List<File> files = new ArrayList<>();
    StoredTile<ParquetPage> tile = tiles.hasNext() ? tiles.next() : null;
    while (tile != null) {
      String folder = info.partitioning().folder(tile.label());
      String name = "tiles-" + UUID.randomUUID() + ".parquet";
      long rows = 0;
      StagingArea.Output out = area.create(prefix + folder + "/" + name);
      try (StreamFile file = new StreamFile(out);
          DataFileWriter writer =
              info.layout() == Layout.TILES
                  ? new TileFileWriter(file, info)
                  : new PixelFileWriter(file, info)) {
        TileLabel last;
        do {
          writer.write(tile);
          rows++;
          last = tile.label();
          tile = tiles.hasNext() ? tiles.next() : null;
        } while (tile != null
            && writer.bytes() < MAX_FILE_BYTES
            && TileLabel.ORDER.compare(last, tile.label()) <= 0
            && info.partitioning().folder(tile.label()).equals(folder));
        writer.finish();
      }
      files.add(new File(out.staged(), rows));
    }
    return files;
  }
}

package org.fixedgrid.store.write;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.parquet.DataFileWriter;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.PixelFileWriter;
import org.fixedgrid.store.parquet.StreamFile;
import org.fixedgrid.store.parquet.TileFileWriter;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** Data files that tasks have staged, with what a manifest must say of them. */
public final class DataFiles implements Serializable {
  /** The size that data files aim for. */
  public static final long FILE_BYTES = 128L << 20;

  private static final long serialVersionUID = 1;

  /** A task is given about one file's worth, so a file is cut only when it runs well over. */
  private static final long MAX_FILE_BYTES = FILE_BYTES * 3 / 2;

  final List<StagedFile> staged = new ArrayList<>();
  final ManifestBuilder manifest = new ManifestBuilder();
  private long rows;

  /** Where tasks write a dataset's files. {@code prefix} is empty, or a folder and a slash. */
  public record Destination(StagingArea area, String prefix, DatasetInfo info)
      implements Serializable {}

  /**
   * Writes one task's files, under names that no other attempt uses. A tile that is out of order
   * starts a new file, so that each file is sorted.
   */
  public static DataFiles write(Iterator<StoredTile<ParquetPage>> tiles, Destination to)
      throws IOException {
    DataFiles files = new DataFiles();
    DatasetInfo info = to.info;
    StoredTile<ParquetPage> tile = tiles.hasNext() ? tiles.next() : null;
    while (tile != null) {
      String folder = info.partitioning().folder(tile.label());
      String place = folder + "/tiles-" + UUID.randomUUID() + ".parquet";
      ManifestBuilder.OpenFile listed = files.manifest.startFile();
      StagingArea.Output out = to.area.create(to.prefix + place);
      try (StreamFile file = new StreamFile(out);
          DataFileWriter writer =
              info.layout() == Layout.TILES
                  ? new TileFileWriter(file, info)
                  : new PixelFileWriter(file, info)) {
        TileLabel last;
        do {
          writer.write(tile);
          listed.add(asRead(tile, info.layout()));
          files.rows++;
          last = tile.label();
          tile = tiles.hasNext() ? tiles.next() : null;
        } while (tile != null
            && writer.bytes() < MAX_FILE_BYTES
            && TileLabel.ORDER.compare(last, tile.label()) <= 0
            && info.partitioning().folder(tile.label()).equals(folder));
        writer.finish();
      }
      files.staged.add(out.staged());
      listed.finish(new DataFile(place, out.staged().bytes()));
    }
    return files;
  }

  /** A row as a survey of its file would find it. The pixel layout gives floats back. */
  private static StoredScan asRead(StoredTile<ParquetPage> tile, Layout layout) {
    TileLabel label = tile.label();
    StoredTile.Pixels<ParquetPage> main = tile.rasters().get(0);
    TileStats stats = tile.stats();
    List<@Nullable Packing> packings = new ArrayList<>();
    if (layout == Layout.TILES) {
      tile.rasters()
          .forEach(
              each ->
                  packings.add(
                      Raster.packingOf(each.dtype(), each.scaleFactor(), each.addOffset())));
    } else {
      packings.add(null);
      stats =
          TileStats.of(
              Raster.ofValues(
                  main.grid(), main.window(), null, main.raster(ParquetPage::value).values()));
    }
    SeriesKey series =
        new SeriesKey(
            label.platform(),
            label.instrument(),
            label.sector(),
            label.band(),
            label.channel(),
            label.kind().toString(),
            label.units(),
            main.grid());
    return StoredScan.ofRow(
        new StoredScan.Label(series, label.wavelengthUm(), label.sourceGrid(), packings),
        label.time(),
        label.tileTime(),
        label.source(),
        label.tileY(),
        label.tileX(),
        stats);
  }

  /** Takes in the files of another task. */
  public DataFiles add(DataFiles other) {
    staged.addAll(other.staged);
    manifest.add(other.manifest);
    rows += other.rows;
    return this;
  }

  public long rows() {
    return rows;
  }

  public int count() {
    return staged.size();
  }

  public long bytes() {
    return staged.stream().mapToLong(StagedFile::bytes).sum();
  }
}

package org.fixedgrid.store.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Schemas;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;

/** The tile layout. Row groups end where a tile or channel does, so a query reads little else. */
public final class TileFileWriter implements DataFileWriter {
  /** Below this, a row group's own entry in the footer would cost more than pruning it saves. */
  private static final long MIN_GROUP_BYTES = 128 << 10;

  /** Uncompressed. Spark's reader holds up to a whole row group, in a buffer that doubles. */
  private static final long MAX_GROUP_RAW_BYTES = 32 << 20;

  private final StreamFile file;
  private final Encoding encoding;
  private final TableWriter<StoredTile<ParquetPage>> table;
  private final List<StoredTile<ParquetPage>> group = new ArrayList<>();
  private long groupBytes;
  private long groupRawBytes;

  public TileFileWriter(StreamFile file, DatasetInfo info) throws IOException {
    this.file = file;
    this.encoding = info.encoding();
    this.table =
        new TableWriter<>(file, Schemas.inFile(Schemas.tiles(info.layers()), info.partitioning()));
  }

  @Override
  public void write(StoredTile<ParquetPage> tile) throws IOException {
    if (groupRawBytes >= MAX_GROUP_RAW_BYTES
        || (groupBytes >= MIN_GROUP_BYTES && startsNewHistory(tile.label()))) {
      flush();
    }
    group.add(tile);
    for (StoredTile.Pixels<ParquetPage> raster : tile.rasters()) {
      groupBytes += raster.data().zstd().length;
      groupRawBytes += raster.data().rawBytes();
    }
  }

  private boolean startsNewHistory(TileLabel next) {
    TileLabel last = group.get(group.size() - 1).label();
    return next.tileX() != last.tileX() || !next.channel().equals(last.channel());
  }

  private void flush() throws IOException {
    if (!group.isEmpty()) {
      table.writeRowGroup(group);
    }
    group.clear();
    groupBytes = 0;
    groupRawBytes = 0;
  }

  @Override
  public long bytes() {
    return file.getPos() + groupBytes;
  }

  @Override
  public void finish() throws IOException {
    flush();
    table.finish(
        encoding == Encoding.COMPACT
            ? Map.of(PagedFile.COMPACT_MARK.getKey(), PagedFile.COMPACT_MARK.getValue())
            : Map.of());
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}

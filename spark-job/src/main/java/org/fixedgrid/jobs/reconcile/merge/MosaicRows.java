package org.fixedgrid.jobs.reconcile.merge;

import java.time.YearMonth;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.WeakHashMap;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewCorrection;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** One task's rows of the mosaic, as finished pages and in a dataset's order. */
final class MosaicRows implements Iterator<StoredTile<ParquetPage>>, AutoCloseable {
  /**
   * Corrected channels come slot by slot, and wait to be sorted. Past this, a tile goes on in
   * another file.
   */
  private static final long MAX_HELD_BYTES = 64 << 20;

  /** That a row takes in memory, besides its pages. */
  private static final int ROW_BYTES = 1200;

  private final Iterator<TileSlot> tiles;
  private final Merger merger;
  private final @Nullable ViewCorrection correction;
  private final RasterPages pages;

  /** The merger gives the very same further rasters while a tile's best views last. */
  private final Map<Raster, StoredTile.Pixels<ParquetPage>> compressed = new WeakHashMap<>();

  private final Deque<StoredTile<ParquetPage>> ready = new ArrayDeque<>();
  private final List<StoredTile<ParquetPage>> held = new ArrayList<>();
  private long heldBytes;
  private int heldTile = -1;

  final Map<YearMonth, Set<Warning>> warnings = new HashMap<>();
  long inputRows;

  MosaicRows(
      Iterator<TileSlot> tiles,
      Merger merger,
      @Nullable ViewCorrection correction,
      Encoding encoding) {
    this.pages = new RasterPages(encoding);
    this.tiles = tiles;
    this.merger = merger;
    this.correction = correction;
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && tiles.hasNext()) {
      TileSlot tile = tiles.next();
      if (correction == null
          || tile.first().tileNumber() != heldTile
          || heldBytes > MAX_HELD_BYTES) {
        release();
      }
      heldTile = tile.first().tileNumber();
      merge(tile);
    }
    if (ready.isEmpty()) {
      release();
    }
    return !ready.isEmpty();
  }

  @Override
  public StoredTile<ParquetPage> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  private void release() {
    held.sort(Comparator.comparing(StoredTile::label, TileLabel.ORDER));
    ready.addAll(held);
    held.clear();
    heldBytes = 0;
  }

  private void merge(TileSlot tile) {
    inputRows += tile.tiles();
    Set<Warning> ofMonth =
        warnings.computeIfAbsent(YearMonth.from(tile.first().day()), unused -> new HashSet<>());
    for (TileRow row : merger.merge(tile, correction, ofMonth::add)) {
      if (!row.isEmpty()) {
        List<StoredTile.Pixels<ParquetPage>> rasters =
            new ArrayList<>(List.of(compress(row.raster())));
        for (Raster layer : row.layers()) {
          // The adjustment, which comes last, is never the same twice.
          rasters.add(
              rasters.size() <= RasterLayer.OF_MOSAIC.size()
                  ? compressed.computeIfAbsent(layer, this::compress)
                  : counted(pages.ofDifferences(layer)));
        }
        held.add(new StoredTile<>(row.label(), row.stats(), rasters));
        heldBytes += ROW_BYTES;
      }
    }
  }

  private StoredTile.Pixels<ParquetPage> compress(Raster raster) {
    return counted(pages.of(raster));
  }

  private StoredTile.Pixels<ParquetPage> counted(StoredTile.Pixels<ParquetPage> page) {
    heldBytes += page.data().zstd().length;
    return page;
  }

  @Override
  public void close() {
    pages.close();
  }
}

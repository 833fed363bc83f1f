package org.fixedgrid.store.shuffle;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.util.KnownSizeEstimation;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileStats;

/** What crosses the shuffle: tiles, and a report from each task that made them. */
sealed interface ShuffleValue extends Serializable {

  /** A row without its label, which is in its key. */
  record Tile(int scene, TileStats stats, List<StoredTile.Pixels<ParquetPage>> rasters)
      implements ShuffleValue, KnownSizeEstimation {
    private static final int FIELD_BYTES = 600;

    /** Spark's sorter would otherwise walk every object by reflection, many times over. */
    @Override
    public long estimatedSize() {
      long bytes = 0;
      for (StoredTile.Pixels<ParquetPage> raster : rasters) {
        bytes += FIELD_BYTES + raster.data().zstd().length;
      }
      return bytes;
    }
  }

  /** What one task, or several, made and rejected. */
  final class TaskReport implements ShuffleValue {
    private static final long serialVersionUID = 1;
    final SortedMap<Integer, Long> bytesByBucket = new TreeMap<>();
    final Map<Integer, Long> rowsByScene = new HashMap<>();
    final SceneNotes notes = new SceneNotes();

    void add(TaskReport other) {
      other.bytesByBucket.forEach((key, bytes) -> bytesByBucket.merge(key, bytes, Long::sum));
      other.rowsByScene.forEach((key, rows) -> rowsByScene.merge(key, rows, Long::sum));
      notes.plus(other.notes);
    }
  }
}

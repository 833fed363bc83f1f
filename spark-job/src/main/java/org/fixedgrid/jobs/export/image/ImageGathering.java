package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.util.DoubleAccumulator;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.ReadBlock;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.read.TileListing;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.TileRow;

/**
 * An executor's part of an export: it gathers a block's images from their tiles, and writes each.
 */
record ImageGathering<W extends Serializable, R>(
    DatasetRows dataset,
    DatasetInfo info,
    Publication publication,
    ExportSource.Action<W, R> action,
    DoubleAccumulator done)
    implements Serializable {

  Iterator<R> run(ReadBlock<HashMap<ImageId, W>> block) throws IOException {
    Map<ImageId, W> works = block.work();
    Map<ImageId, ExportImage> images = new HashMap<>();
    try (ScratchFile scratch = new ScratchFile();
        PageReader pages = new PageReader(dataset.storage())) {
      for (TileListing<HashMap<ImageId, W>> tile : block.tiles(dataset, pages)) {
        for (TileHistory history : tile.histories(series -> true)) {
          gather(history, works.keySet(), images, scratch);
        }
      }
      List<R> results = new ArrayList<>();
      for (Map.Entry<ImageId, W> work : works.entrySet()) {
        ExportImage image = images.get(work.getKey());
        if (image == null) {
          throw new JobException(
              "The manifest of "
                  + dataset.root()
                  + " lists "
                  + work.getKey().band()
                  + " at "
                  + work.getKey().time()
                  + ", but no data file holds it; was one replaced by hand?");
        }
        results.add(action.write(image, work.getValue()));
        done.add(1);
      }
      return results.iterator();
    }
  }

  // One column after another, as the file has them.
  private void gather(
      TileHistory history,
      Set<ImageId> wanted,
      Map<ImageId, ExportImage> images,
      ScratchFile scratch)
      throws IOException {
    List<Map.Entry<ListedRow, ExportImage>> rows = new ArrayList<>();
    for (ListedRow row : history.rows()) {
      ImageId id = ImageId.of(row.series(), row.time());
      if (wanted.contains(id)) {
        TileRow tile = history.tileRow(row);
        ExportImage image =
            images.computeIfAbsent(id, unused -> new ExportImage(tile, info, publication, scratch));
        image.add(tile);
        rows.add(Map.entry(row, image));
      }
    }
    for (int layer = 0; layer < info.layers().size(); layer++) {
      for (Map.Entry<ListedRow, ExportImage> row : rows) {
        row.getValue()
            .layers()
            .get(layer + 1)
            .add(history.layer(row.getKey(), info.layers().get(layer)));
      }
    }
  }
}

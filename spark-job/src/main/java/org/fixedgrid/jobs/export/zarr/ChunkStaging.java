package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.tasks.Rdds;

/** Has the executors stage all the chunks of a change. */
record ChunkStaging(Storage storage, String store, StagingArea area) implements Serializable {
  private static final int TASKS_PER_CORE = 4;

  /** Of the images that come from the dataset. */
  List<ImageChunks.Staged> fresh(
      ExportSource source, List<ListedImage> images, CubeChange change, Meter meter)
      throws IOException {
    return source.write(
        images,
        image -> change.fresh(image.id()),
        (image, chunks) -> chunks.write(image, storage, store, area),
        meter);
  }

  List<ImageChunks.Staged> moved(JavaSparkContext spark, CubeChange change) {
    return each(
        spark, change.moves(), move -> List.of(move.write(null, storage, store, area)).iterator());
  }

  /** Blank chunks for the old ones that no new one replaces. */
  List<StagedFile> blanks(JavaSparkContext spark, CubeChange change, Set<String> replaced)
      throws IOException {
    List<ZarrArray.Chunk> leftOver = new ArrayList<>();
    change.vacated().forEach(slice -> leftOver.addAll(slice.chunks()));
    for (ZarrArray array : change.relaid()) {
      leftOver.addAll(array.stored(storage, store));
    }
    Set<String> taken = new HashSet<>(replaced);
    leftOver.removeIf(chunk -> !taken.add(chunk.place()));
    return each(spark, leftOver, this::blanked);
  }

  // Replaced and not deleted: a stalled run's delete could take a later run's chunk.
  private Iterator<StagedFile> blanked(ZarrArray.Chunk chunk) throws IOException {
    return chunk.exists(storage, store)
        ? List.of(area.write(chunk.place(), ZarrArray.compress(chunk.blankTimes()))).iterator()
        : Collections.emptyIterator();
  }

  private static <T, R> List<R> each(
      JavaSparkContext spark, List<T> items, FlatMapFunction<T, R> work) {
    int tasks = Math.min(items.size(), TASKS_PER_CORE * spark.defaultParallelism());
    return items.isEmpty()
        ? List.of()
        : Rdds.collect(Rdds.parallelize(spark, items, tasks).flatMap(work));
  }
}

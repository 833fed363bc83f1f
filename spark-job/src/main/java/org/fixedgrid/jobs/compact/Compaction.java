package org.fixedgrid.jobs.compact;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.store.write.DatasetPlace;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Merges the small files that many incremental runs leave, and converts a dataset's encoding. No
 * pixel changes.
 *
 * <p>A dataset is called compact from before its first compact file until after its last, so
 * wherever a conversion stops, a release that cannot read them refuses it.
 */
public final class Compaction {

  private final Engine engine;
  private final DatasetPlace place;
  private final @Nullable Encoding encoding;

  /** The files that were written again, and those that they became. */
  public record Summary(long filesBefore, long bytesBefore, long filesAfter, long bytesAfter) {
    Summary plus(List<DataFile> files, SortedTiles.Written written) {
      return new Summary(
          filesBefore + files.size(),
          bytesBefore + DataFile.totalBytes(files),
          filesAfter + written.files(),
          bytesAfter + written.bytes());
    }
  }

  /**
   * Of a dataset, or the output of reconcile, as the user typed it.
   *
   * @param encoding null to convert nothing
   */
  public Compaction(Engine engine, String path, @Nullable Encoding encoding) throws IOException {
    this.engine = engine;
    this.encoding = encoding;
    place = DatasetPlace.of(engine.storage(), path);
  }

  public Summary run(PrintWriter progress) throws IOException {
    Instant started = Instant.now();
    try (OutputFolder output = place.lock(engine.storage())) {
      DatasetInfo before = open().info();
      DatasetInfo info = encoding == null ? before : before.with(encoding);
      DatasetWriter writer = new DatasetWriter(engine, output, place.prefix(), before, progress);
      DatasetFolder dataset = writer.reader().dataset();
      List<List<DataFile>> batches = Rewrites.batches(engine, dataset, encoding);
      boolean changes = !info.equals(before);
      if (changes && info.encoding() == Encoding.COMPACT) {
        writer.describe(info);
        writer.commit();
      }
      Summary done = new Summary(0, 0, 0, 0);
      long bytes = batches.stream().mapToLong(DataFile::totalBytes).sum();
      try (Meter meter = new Meter(engine.context(), progress, "file", bytes)) {
        for (List<DataFile> batch : batches) {
          meter.startBatch(DataFile.totalBytes(batch));
          meter.expect(batch.size());
          done = done.plus(batch, rewrite(writer, dataset, batch, info));
          meter.counter().add(batch.size());
        }
      }
      if (changes && info.encoding() == Encoding.PLAIN) {
        writer.describe(info);
        writer.commit();
      }
      if (done.filesBefore > 0) {
        RunLog.stage(writer.transaction(), "compact", started, done);
        writer.commit();
      }
      return done;
    }
  }

  private DatasetFolder open() throws IOException {
    DatasetFolder dataset = place.open(engine.storage());
    if (encoding != null) {
      encoding.requireSuits(dataset.info().layout());
    } else if (dataset.info().kind() != DatasetKind.SCANS) {
      throw new JobException(
          dataset.root()
              + " needs no compacting: "
              + dataset.info().kind()
              + " writes each month in one go");
    }
    return dataset;
  }

  private SortedTiles.Written rewrite(
      DatasetWriter writer, DatasetFolder dataset, List<DataFile> files, DatasetInfo info)
      throws IOException {
    Dataset<Row> rows = dataset.read(engine.sql(), files);
    SortedTiles.Written written =
        SortedTiles.of(
                dataset.tiles(rows),
                TileExtent.of(writer.manifest(files.get(0).month()).scans()),
                info)
            .stageFullFiles(writer);
    writer.remove(files);
    writer.commit();
    return written;
  }
}

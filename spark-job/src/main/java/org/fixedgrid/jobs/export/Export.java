package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.cog.CogWriter;
import org.fixedgrid.jobs.export.image.ExportMeter;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.netcdf.Netcdf3Writer;
import org.fixedgrid.jobs.export.netcdf.Netcdf4Writer;
import org.fixedgrid.jobs.export.netcdf.SeriesWindows;
import org.fixedgrid.jobs.export.zarr.ZarrExport;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.tasks.Progress;
import scala.Tuple2;

/** The export job. For files, it shuffles each image's tiles to the task that writes it. */
public final class Export {
  /** Of compressed input, so that a task's scratch file stays within a few hundred megabytes. */
  private static final long BYTES_PER_TASK = 64 << 20;

  /**
   * What a run wrote.
   *
   * @param files in a cube, the images that were new or had changed
   */
  public record Summary(long files, long bytes) implements Serializable {
    Summary plus(Summary other) {
      return new Summary(files + other.files, bytes + other.bytes);
    }
  }

  private Export() {}

  /** Writes each selected scan and band, and reports progress to {@code err}. */
  public static Summary run(
      Supplier<SparkSession> sql,
      Storage storage,
      String datasetPath,
      Selection selection,
      ExportFormat format,
      String out,
      PrintWriter err)
      throws IOException {
    DatasetFolder dataset = DatasetFolder.open(storage, datasetPath);
    Path folder = storage.qualify(out);
    if (storage.exists(folder) && !storage.fileSystem(folder).getFileStatus(folder).isDirectory()) {
      throw new UsageException("Cannot write to " + out + ": it is a file. Give --out a folder");
    }
    ExportSource source = ExportSource.of(sql.get(), dataset, selection);
    ExportMeter meter = new ExportMeter(source.spark().sparkContext());
    try (Progress ignored = meter.report(err, format.noun())) {
      Optional<Summary> summary =
          switch (format) {
            case NETCDF3 -> files(source, storage, folder, new Netcdf3Writer(), meter);
            case NETCDF4 ->
                files(source, storage, folder, new Netcdf4Writer(SeriesWindows.of(source)), meter);
            case COG -> files(source, storage, folder, CogWriter.DEFAULT, meter);
            case ZARR ->
                ZarrExport.run(source, storage, folder, meter)
                    .map(written -> new Summary(written.images(), written.bytes()));
          };
      return summary.orElseThrow(
          () ->
              new JobException(
                  "Nothing to export: "
                      + datasetPath
                      + (selection.equals(Selection.ALL)
                          ? " is empty"
                          : " has no scan that matches --bands, --from and --until")));
    }
  }

  private static Optional<Summary> files(
      ExportSource source, Storage storage, Path folder, ImageWriter writer, ExportMeter meter) {
    ExportTask task = new ExportTask(storage, folder.toString(), source.dataset().info(), writer);
    long allBytes = bytes(source.files());
    Summary summary = new Summary(0, 0);
    for (List<DataFile> month : source.months().values()) {
      ExportMeter.Step step = meter.next((double) bytes(month) / allBytes);
      summary =
          summary.plus(
              step.reading(source.dataset().tiles(source.rows(month)))
                  .mapToPair(tile -> new Tuple2<>(ImageId.of(tile).nameKey(), tile))
                  .partitionBy(new HashPartitioner(source.tasks(bytes(month), BYTES_PER_TASK)))
                  .values()
                  .mapPartitions(tiles -> List.of(task.run(tiles, step)).iterator())
                  .reduce(Summary::plus));
    }
    return Optional.of(summary).filter(written -> written.files > 0);
  }

  private static long bytes(List<DataFile> files) {
    return files.stream().mapToLong(DataFile::bytes).sum();
  }
}

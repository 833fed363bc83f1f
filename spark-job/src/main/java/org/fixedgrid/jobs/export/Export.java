package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.cog.CogWriter;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.Exported;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.netcdf.Netcdf3Writer;
import org.fixedgrid.jobs.export.netcdf.Netcdf4Writer;
import org.fixedgrid.jobs.export.netcdf.SeriesWindows;
import org.fixedgrid.jobs.export.zarr.CubeUpdate;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Engine;

/** The export job. */
public final class Export {
  private Export() {}

  /** Writes each selected scan and band, and reports progress to {@code err}. */
  public static Exported run(
      Engine engine,
      String datasetPath,
      Selection selection,
      Expressions expressions,
      ExportFormat format,
      String out,
      PrintWriter err)
      throws IOException {
    Storage storage = engine.storage();
    DatasetFolder dataset = DatasetFolder.open(storage, datasetPath);
    Path folder = storage.qualify(out);
    storage.requireOutside(out, dataset.root());
    if (storage.isFile(folder)) {
      throw new UsageException("Cannot write to " + out + ": it is a file. Give --out a folder");
    }
    ExportSource source =
        ExportSource.of(
            new DatasetReader(engine, dataset).deriving(expressions, selection), selection);
    Exported done =
        switch (format) {
          case NETCDF3 -> files(source, folder, new Netcdf3Writer(), err);
          case NETCDF4 -> files(source, folder, new Netcdf4Writer(SeriesWindows.of(source)), err);
          case COG -> files(source, folder, CogWriter.DEFAULT, err);
          case ZARR -> CubeUpdate.run(source, folder, err);
        };
    List<String> lacking = source.dataset().lackingScans();
    if (!done.hasImages() && done.notes().isEmpty()) {
      throw new JobException(
          "Nothing to export: "
              + datasetPath
              + (selection.equals(Selection.ALL)
                  ? " is empty"
                  : " has no scan that matches --bands, --from and --until")
              + lacking.stream().map(line -> ". " + line).collect(Collectors.joining()));
    }
    return new Exported(
        done.files(),
        done.bytes(),
        done.removed(),
        done.hasImages(),
        Stream.concat(done.notes().stream(), lacking.stream()).toList());
  }

  private static Exported files(
      ExportSource source, Path folder, ImageWriter writer, PrintWriter err) throws IOException {
    DatasetReader dataset = source.dataset();
    return new FileExport(
            source,
            new ExportTask(dataset.rows().storage(), folder.toString(), dataset.info(), writer))
        .run(err);
  }
}

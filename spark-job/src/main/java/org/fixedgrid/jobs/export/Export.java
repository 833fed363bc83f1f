package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.SortedMap;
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
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.jobs.export.zarr.ChunkShape;
import org.fixedgrid.jobs.export.zarr.CubeUpdate;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/** The export job. */
public final class Export {
  private Export() {}

  /**
   * How to write.
   *
   * @param chunks of a cube; null for those that it has, or the usual ones
   * @param attributes the user's global ones
   */
  public record Form(
      ExportFormat format,
      @Nullable ChunkShape chunks,
      SortedMap<String, Object> attributes,
      boolean stac) {}

  /** Writes each selected scan and band, and reports progress to {@code err}. */
  public static Exported run(
      Engine engine,
      String datasetPath,
      Selection selection,
      Expressions expressions,
      Form form,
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
            new DatasetReader(engine, dataset).deriving(expressions, selection),
            selection,
            form.attributes());
    Stac stac = Stac.in(storage, folder, form.stac());
    Exported done =
        switch (form.format) {
          case NETCDF3 -> files(source, stac, new Netcdf3Writer(), err);
          case NETCDF4 -> files(source, stac, new Netcdf4Writer(SeriesWindows.of(source)), err);
          case COG -> files(source, stac, CogWriter.DEFAULT, err);
          case ZARR -> CubeUpdate.run(source, folder, form.chunks, stac, err);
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
        Stream.concat(done.notes().stream(), lacking.stream()).toList(),
        done.groups());
  }

  private static Exported files(ExportSource source, Stac stac, ImageWriter writer, PrintWriter err)
      throws IOException {
    DatasetReader dataset = source.dataset();
    return new FileExport(
            source,
            new ExportTask(dataset.rows().storage(), stac.folder(), dataset.info(), writer, stac))
        .run(err);
  }
}

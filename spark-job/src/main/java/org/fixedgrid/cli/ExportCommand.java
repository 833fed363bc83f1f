package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.fixedgrid.jobs.export.AttributeFile;
import org.fixedgrid.jobs.export.Export;
import org.fixedgrid.jobs.export.ExportFormat;
import org.fixedgrid.jobs.export.image.Exported;
import org.fixedgrid.jobs.export.zarr.ChunkShape;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Writes a dataset as netCDF or GeoTIFF files, or as a Zarr cube.")
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATASET",
      description = "This is a folder that harmonise or aggregate wrote, or a mosaic.")
  private String dataset = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The files go to this folder. With zarr, it is the cube.")
  private String out = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "netcdf3, netcdf4 and cog give a file for each scan and band. zarr gives one cube,"
              + " which later runs extend. Default: netcdf3.")
  private ExportFormat format = ExportFormat.NETCDF3;

  @Option(
      names = "--chunks",
      paramLabel = "time=N,y=N,x=N",
      description =
          "Gives a new cube chunks of this shape, such as time=24,y=64,x=64 for long series. lat"
              + " and lon name the same axes. By default a chunk has one time and about 512 pixels"
              + " a side.")
  private @Nullable String chunks;

  @Option(
      names = "--attributes",
      paramLabel = "FILE",
      description =
          "Adds the global attributes in this file, such as license and creator_name. It holds a"
              + " JSON object or key=value lines.")
  private @Nullable String attributes;

  @Option(
      names = "--stac",
      description =
          "Writes a STAC catalogue too: collection.json and its items, with each file's size and"
              + " SHA-256.")
  private boolean stac;

  @Mixin private SelectionOptions selection;

  @Mixin private ExpressionOptions computing;

  @Override
  public Integer call() throws IOException {
    MeanOptions.refuse("--chunks", chunks, format != ExportFormat.ZARR, "--format " + format);
    Export.Form form =
        new Export.Form(
            format,
            chunks == null ? null : ChunkShape.parse(chunks),
            attributes == null
                ? new TreeMap<>()
                : AttributeFile.read(Sessions.storage(), attributes),
            stac);
    Exported done =
        Export.run(
            Sessions.ENGINE,
            dataset,
            selection.selection(),
            computing.expressions(),
            form,
            out,
            spec.commandLine().getErr());
    Outcome.of(spec).summary = done;
    PrintWriter summary = spec.commandLine().getOut();
    if (done.files() > 0) {
      summary.println(
          "Wrote "
              + Words.count(done.files(), format.noun())
              + " ("
              + Words.size(done.bytes())
              + ") to "
              + out
              + ".");
    } else if (done.removed() == 0) {
      summary.println(
          done.notes().isEmpty()
              ? "Nothing new: " + out + " is up to date."
              : "Nothing new was written to " + out + ".");
    }
    if (done.removed() > 0) {
      summary.println(
          "Took "
              + Words.count(done.removed(), "image")
              + " out of "
              + out
              + ", as the dataset has.");
    }
    done.notes().forEach(summary::println);
    if (done.hasImages()) {
      Opening.export(out, format, done.groups()).forEach(summary::println);
    }
    return ExitCode.DONE;
  }
}

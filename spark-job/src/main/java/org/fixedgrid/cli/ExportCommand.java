package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.fixedgrid.jobs.export.Export;
import org.fixedgrid.jobs.export.ExportFormat;
import org.fixedgrid.jobs.export.image.Exported;
import org.fixedgrid.text.Words;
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
      description = "A folder that harmonise or aggregate wrote, or a mosaic.")
  private String dataset = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files; with zarr, the store.")
  private String out = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "netcdf3 (the default), netcdf4 or cog: a file for each scan and band. zarr: one cube,"
              + " which later runs extend.")
  private ExportFormat format = ExportFormat.NETCDF3;

  @Mixin private SelectionOptions selection;

  @Mixin private ExpressionOptions computing;

  @Override
  public Integer call() throws IOException {
    Exported done =
        Export.run(
            Sessions.ENGINE,
            dataset,
            selection.selection(),
            computing.expressions(),
            format,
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
    return ExitCode.DONE;
  }
}

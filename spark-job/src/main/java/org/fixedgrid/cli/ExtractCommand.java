package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.extract.Extract;
import org.fixedgrid.jobs.extract.Places;
import org.fixedgrid.jobs.extract.Points;
import org.fixedgrid.jobs.extract.Regions;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "extract",
    description = "Writes the series at some points, or over some regions, as CSV or Parquet.")
final class ExtractCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "This is one dataset, or files, folders or globs of scenes.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--points",
      paramLabel = "FILE",
      description =
          "This CSV file lists the points, in the columns id, lon and lat. Its other columns"
              + " are carried along.")
  private @Nullable String points;

  @Option(
      names = "--regions",
      paramLabel = "FILE",
      description =
          "This GeoJSON file holds the polygons. Each pixel weighs by the area that it shares"
              + " with one.")
  private @Nullable String regions;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The result goes to this file, whose name ends in .csv or .parquet.")
  private String out = "";

  @Option(
      names = "--box",
      paramLabel = "N",
      description = "Takes the mean of N x N pixels around each point. Default: 1.")
  private @Nullable Integer box;

  @Mixin private SelectionOptions selection;
  @Mixin private ExpressionOptions computing;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    Extract.Format unused = Extract.Format.of(out);
    Places places = places();
    DatasetFolder.requireOutside(Sessions.storage(), out, inputs);
    Extract.Summary summary =
        new Extract(
                Sessions.ENGINE,
                new Extract.Request(
                    inputs,
                    places,
                    selection.selection(),
                    computing.expressions(),
                    reading.readOptions(),
                    out))
            .run(spec.commandLine().getErr());
    Outcome.of(spec).summary = summary;
    PrintWriter screen = spec.commandLine().getOut();
    screen.println(
        "Wrote "
            + Words.count(summary.rows(), "row")
            + " to "
            + out
            + ": "
            + Words.count(summary.places(), "place")
            + " in "
            + Words.count(summary.scans(), "scene")
            + ".");
    summary.notes().forEach(line -> screen.println(Words.printable(line)));
    screen.println(Opening.table(out));
    return ExitCode.DONE;
  }

  private Places places() throws IOException {
    if (regions != null && points == null) {
      MeanOptions.refuse("--box", box, true, "--regions");
      return Regions.read(Sessions.storage(), regions);
    } else if (points == null || regions != null) {
      throw new UsageException("Give either --points FILE or --regions FILE");
    }
    int side = box == null ? 1 : box;
    MeanOptions.requireWithin("--box", side, 1, Points.MAX_BOX);
    return Points.read(Sessions.storage(), points, side);
  }
}

package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.jobs.angles.AnglesJob;
import org.fixedgrid.jobs.query.TextTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "angles",
    description = "Compares the CGMS, GOES-R and mirror angles of every pixel of a grid.")
final class AnglesCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "INPUT",
      description = "These are scenes or datasets whose grids are compared. Give them or --grid.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--grid",
      paramLabel = "GRID",
      description = "Compares the angles on this fixed grid, such as fy4a-2km.")
  private @Nullable FixedGrid grid;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "This folder gets tiles/, summary.json and report.html.")
  private String out = "";

  @Option(names = "--coast", description = "Keeps only the pixels that a coastline passes through.")
  private boolean coast;

  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description =
          "Keeps only the pixels whose centres lie in this box, in degrees. It may cross 180.")
  private @Nullable GeoBox box;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if ((grid == null) == inputs.isEmpty()) {
      throw new UsageException("Give either --grid GRID, or scenes or datasets to take grids from");
    }
    PrintWriter text = spec.commandLine().getOut();
    AnglesJob.Request request = new AnglesJob.Request(grid, inputs, coast, box, out);
    for (AnglesJob.Result result :
        AnglesJob.run(Sessions.ENGINE, request, spec.commandLine().getErr())) {
      text.println(result.title());
      if (!result.rows().isEmpty()) {
        TextTable.print(text, result.headings(), result.rows());
      }
      result.sentences().forEach(text::println);
      text.println();
    }
    text.println("Wrote tiles/, summary.json and report.html to " + out);
    return ExitCode.DONE;
  }
}

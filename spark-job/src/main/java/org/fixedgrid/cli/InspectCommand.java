package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;
import static org.fixedgrid.text.Words.printable;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.fixedgrid.error.JobException;
import org.fixedgrid.jobs.inspect.BandSeries;
import org.fixedgrid.jobs.inspect.Inspection;
import org.fixedgrid.jobs.inspect.Inventory;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Lists the scenes, bands, grids, gaps and problems of files or datasets.")
final class InspectCommand implements Callable<Integer> {
  private static final int MAX_LISTED = 20;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "These are files, folders, globs or datasets.")
  private List<String> inputs = new ArrayList<>();

  @Option(names = "--json", description = "Prints JSON, with every scene, gap and problem.")
  private boolean json;

  @Mixin private SelectionOptions selecting;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    Inventory found =
        Inspection.of(Sessions.ENGINE, inputs, selecting.selection(), reading.readOptions());
    Outcome.of(spec).summary = found;
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.print(Json.text(found));
    } else {
      print(found, out);
    }
    if (found.series().isEmpty() && found.datasets().isEmpty()) {
      throw new JobException("No scene was found in " + String.join(", ", inputs));
    }
    return ExitCode.DONE;
  }

  private static void print(Inventory found, PrintWriter out) {
    for (Inventory.DatasetFacts dataset : found.datasets()) {
      out.println(printable("Dataset " + dataset.path()));
      out.println(
          "  format version "
              + dataset.formatVersion()
              + ", "
              + dataset.layout()
              + ", "
              + Words.size(dataset.bytes())
              + " in "
              + count(dataset.files(), "file"));
      StringBuilder options = new StringBuilder("  made by " + dataset.command());
      dataset.settings().forEach((name, value) -> options.append(" --" + name + " " + value));
      out.println(printable(options.toString()));
      if (!dataset.absentMonths().isEmpty()) {
        out.println(
            "  absent, though it has a manifest: "
                + Words.months(new TreeSet<>(dataset.absentMonths())));
      }
    }
    List<String> gaps = new ArrayList<>();
    String heading = "";
    for (BandSeries series : found.series()) {
      String name = series.platform() + " " + series.instrument() + " " + series.sector();
      String grids =
          series.sourceGrid()
              + (series.definition() == null ? "" : " (" + series.definition() + ")")
              + (series.grid().equals(series.sourceGrid()) ? "" : " to " + series.grid());
      if (!heading.equals(name + grids)) {
        heading = name + grids;
        out.println(printable(name + ", " + grids));
      }
      out.println(printable("  " + describe(series)));
      for (BandSeries.Gap gap : series.gaps()) {
        gaps.add(
            String.join(" ", name, series.band() + ":", count(gap.missingScans(), "scan"))
                + " between "
                + gap.after()
                + " and "
                + gap.before());
      }
    }
    list(out, "Gaps in time", gaps);
    list(
        out,
        "Incomplete",
        found.incomplete().stream()
            .map(scene -> scene.scene() + " lacks segments " + scene.missingSegments())
            .toList());
    list(out, "Rejected", found.rejected());
    list(out, "Passed over", found.passedOver());
  }

  private static String describe(BandSeries series) {
    String band =
        series.band() + (series.channel().equals(series.band()) ? "" : " = " + series.channel());
    String what = series.kind() + (series.units().matches("1?") ? "" : ", " + series.units());
    String first = series.first().truncatedTo(ChronoUnit.SECONDS).toString();
    Long cadence = series.cadenceSeconds();
    String when =
        cadence == null
            ? " at " + first
            : " from "
                + first
                + " to "
                + series.last().truncatedTo(ChronoUnit.SECONDS)
                + (cadence > 86_400 ? "" : ", every " + Words.duration(cadence.doubleValue()));
    return band + " (" + what + "): " + count(series.scans(), "scan") + when;
  }

  private static void list(PrintWriter out, String title, List<?> items) {
    if (!items.isEmpty()) {
      out.println(title + ":");
      items.stream()
          .limit(MAX_LISTED)
          .forEach(item -> out.println("  " + printable(item.toString())));
      if (items.size() > MAX_LISTED) {
        out.println("  and " + (items.size() - MAX_LISTED) + " more; --json lists them all");
      }
    }
  }
}

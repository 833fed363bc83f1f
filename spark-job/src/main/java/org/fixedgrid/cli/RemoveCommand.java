package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.remove.Removal;
import org.fixedgrid.jobs.remove.ScanFilter;
import org.fixedgrid.jobs.remove.ScanList;
import org.fixedgrid.jobs.remove.ScanRange;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "remove",
    description = "Takes wrong scans out of a dataset. Results lose them at their next run.")
final class RemoveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATASET", description = "This is a folder that harmonise wrote.")
  private String dataset = "";

  @Mixin private SelectionOptions selecting;

  @Option(
      names = "--platforms",
      split = ",",
      paramLabel = "NAME",
      description = "Removes only the scans of these satellites, such as GOES-16.")
  private List<String> platforms = new ArrayList<>();

  @Option(
      names = "--scans",
      paramLabel = "FILE",
      description =
          "This CSV file lists the scans to remove, by platform, band, time and perhaps sector.")
  private @Nullable String scans;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Records in the dataset why the scans go.")
  private String reason = "";

  @Option(names = "--dry-run", description = "Says what would be done, and changes nothing.")
  private boolean dryRun;

  @Option(
      names = "--undo",
      description = "Allows removed scans back, so that harmonise writes them again.")
  private boolean undo;

  @Override
  public Integer call() throws IOException {
    Sessions.prefer(SortedTiles.SPARK_DEFAULTS);
    Removal.Summary summary =
        new Removal(Sessions.ENGINE, new Removal.Request(dataset, filter(), reason, undo, dryRun))
            .run(spec.commandLine().getErr());
    lines(summary).forEach(line -> spec.commandLine().getOut().println(Words.printable(line)));
    return ExitCode.DONE;
  }

  private ScanFilter filter() throws IOException {
    Selection selection = selecting.selection();
    boolean hasRange = !selection.equals(Selection.ALL) || !platforms.isEmpty();
    if (hasRange == (scans != null)) {
      throw new UsageException(
          "Choose the scans either with --from, --until, --bands and --platforms, or with --scans");
    }
    return scans == null
        ? new ScanRange(selection, platforms)
        : new ScanList(Sessions.storage(), scans);
  }

  private List<String> lines(Removal.Summary summary) {
    List<String> lines = new ArrayList<>();
    String scanCount = count(summary.scans(), "scan");
    if (summary.scans() == 0) {
      lines.add(
          undo
              ? "No removed scan matches, so nothing is allowed back."
              : "No scan that the dataset holds matches, so nothing is removed.");
    } else if (undo) {
      lines.add((dryRun ? "Would allow " : "Allowed ") + scanCount + " back into " + dataset + ":");
    } else {
      lines.add((dryRun ? "Would remove " : "Removed ") + scanCount + " from " + dataset + ":");
    }
    summary
        .series()
        .forEach(
            (title, chosen) ->
                lines.add(
                    "  "
                        + title
                        + ": "
                        + (chosen.scans() == 1
                            ? chosen.first()
                            : count(chosen.scans(), "scan")
                                + " from "
                                + chosen.first()
                                + " to "
                                + chosen.last())));
    if (summary.scansDoneBefore() > 0) {
      lines.add(
          "Skipped "
              + count(summary.scansDoneBefore(), "scan")
              + (undo ? " already waiting to be written again." : " removed before."));
    }
    lines.addAll(summary.notes());
    if (summary.scans() > 0 && !dryRun) {
      lines.add(
          undo
              ? "Run harmonise to write them again."
              : "Each is in "
                  + dataset
                  + "/"
                  + Absence.State.REMOVED.folder()
                  + ". Mosaics, means and cubes lose them at their next run.");
    }
    return lines;
  }
}

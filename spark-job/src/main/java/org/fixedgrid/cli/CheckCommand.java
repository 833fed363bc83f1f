package org.fixedgrid.cli;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.check.Check;
import org.fixedgrid.jobs.check.DatasetCheck;
import org.fixedgrid.jobs.export.zarr.CubeCheck;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.Checked;
import org.fixedgrid.store.dataset.Faults;
import org.fixedgrid.text.Durations;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description =
        "Compares a dataset or cube with what it should hold. Exits with 3 if anything is lost or"
            + " damaged.")
final class CheckCommand implements Callable<Integer> {
  private static final int MAX_NAMED = 20;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATASET",
      description =
          "This is a folder that harmonise, reconcile or aggregate wrote, or a Zarr cube.")
  private String dataset = "";

  @Option(
      names = "--deep",
      description = "Reads every page or chunk, to find damage inside the files.")
  private boolean deep;

  @Option(
      names = "--repair",
      description =
          "Forgets what is lost or damaged, so that the command which made it writes it again.")
  private boolean repair;

  @Option(
      names = "--accept-loss",
      description =
          "Repairs, and then goes on without the lost scans. Use it when their files are gone"
              + " for good.")
  private boolean acceptLoss;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "This folder gets a report, and lists of the missing and the suspect scans.")
  private @Nullable String out;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Scans are expected from this time (UTC). --deep starts with its month.")
  private @Nullable Instant from;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Scans are expected before this time (UTC). --deep ends there too.")
  private @Nullable Instant until;

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description =
          "A scan is expected this often. By default each series keeps its usual spacing.")
  private @Nullable String every;

  @Override
  public Integer call() throws IOException {
    Selection period = new Selection(List.of(), from, until);
    Check.Request request =
        new Check.Request(
            dataset,
            deep,
            acceptLoss
                ? Checked.Remedy.ACCEPT_LOSS
                : repair ? Checked.Remedy.REPAIR : Checked.Remedy.NONE,
            new Check.Expected(period.from(), period.until(), every()),
            out);
    Storage storage = Sessions.storage();
    Checked subject =
        CubeCheck.isCube(storage, dataset)
            ? new CubeCheck(Sessions.ENGINE, dataset)
            : new DatasetCheck(Sessions.ENGINE, dataset);
    Check.Outcome outcome = new Check(storage, subject, request).run(spec.commandLine().getErr());
    Outcome.of(spec).summary =
        Map.of(
            "faults",
            outcome.faults().named(),
            "fault_count",
            outcome.faults().count(),
            "findings",
            outcome.findings());
    lines(outcome).forEach(line -> spec.commandLine().getOut().println(Words.printable(line)));
    return outcome.faults().unmended() > 0 ? ExitCode.STRICT : ExitCode.DONE;
  }

  private @Nullable Duration every() {
    try {
      Duration cadence = every == null ? null : Durations.parse(every);
      if (cadence != null && cadence.isZero()) {
        throw new UsageException("--every must be longer than nothing");
      }
      return cadence;
    } catch (IllegalArgumentException e) {
      throw new UsageException("--every: " + e.getMessage());
    }
  }

  private List<String> lines(Check.Outcome outcome) {
    Faults faults = outcome.faults();
    List<String> lines = new ArrayList<>(List.of(faults.verdict()));
    faults.named().stream()
        .limit(MAX_NAMED)
        .forEach(fault -> lines.add("  " + fault.place() + " " + fault.cause()));
    if (faults.count() > MAX_NAMED) {
      lines.add("  and " + (faults.count() - MAX_NAMED) + " more");
    }
    if (faults.unmended() > 0 && !faults.isListLost()) {
      lines.add(
          repair || acceptLoss
              ? "A repair deletes no file that fixedgrid did not write; move such files out of the"
                  + " dataset."
              : "Restore these from a copy. Failing that, check"
                  + (deep ? " --deep" : "")
                  + " --repair has them made again.");
    }
    lines.addAll(faults.notes());
    lines.addAll(outcome.findings());
    if (out != null) {
      lines.add("Report: " + out.replaceFirst("/*$", "/") + Check.REPORT);
    }
    return lines;
  }
}

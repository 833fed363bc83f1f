package org.fixedgrid.cli;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.remove.Expiry;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "expire",
    description =
        "Deletes a dataset's oldest months. Mosaics, means and cubes keep what was made from them.")
final class ExpireCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATASET", description = "This is a folder that harmonise wrote.")
  private String dataset = "";

  @Option(
      names = "--until",
      required = true,
      paramLabel = "MONTH",
      description = "This month and all later ones stay, as in 2024-03.")
  private Instant until = Instant.EPOCH;

  @Option(names = "--dry-run", description = "Says what would be deleted, and changes nothing.")
  private boolean dryRun;

  @Override
  public Integer call() throws IOException {
    YearMonth month = TileLabel.monthOf(until);
    if (!TimeSpan.of(month).from().equals(until)) {
      throw new UsageException(
          "Only whole months expire, so --until must be a month such as "
              + month
              + ", not "
              + until);
    }
    Expiry job = new Expiry(Sessions.ENGINE, dataset, month);
    Expiry.Summary summary = dryRun ? job.plan() : job.run(spec.commandLine().getErr());
    spec.commandLine()
        .getOut()
        .println(
            Words.printable(
                summary.months().isEmpty()
                    ? "Nothing to expire: " + dataset + " has no month before " + month + "."
                    : (dryRun ? "Would expire " : "Expired ")
                        + Words.months(summary.months())
                        + " from "
                        + dataset
                        + ": "
                        + Words.size(summary.bytes())
                        + " in "
                        + Words.count(summary.files(), "file")
                        + "."));
    return ExitCode.DONE;
  }
}

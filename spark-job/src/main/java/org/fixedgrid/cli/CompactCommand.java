package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;
import static org.fixedgrid.text.Words.size;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.fixedgrid.jobs.compact.Compaction;
import org.fixedgrid.store.schema.Encoding;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "compact",
    description = "Merges a dataset's small files, or converts its encoding. No pixel changes.")
final class CompactCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATASET",
      description = "This is a folder that harmonise wrote. With --encoding it may be any dataset.")
  private String dataset = "";

  @Option(
      names = "--encoding",
      paramLabel = "plain|compact",
      description = "Converts the dataset to this encoding. Run the command again to resume.")
  private @Nullable Encoding encoding;

  @Override
  public Integer call() throws IOException {
    Compaction.Summary summary =
        new Compaction(Sessions.ENGINE, dataset, encoding).run(spec.commandLine().getErr());
    PrintWriter screen = spec.commandLine().getOut();
    if (summary.filesBefore() == 0) {
      screen.println(
          "Nothing to merge" + (encoding == null ? "" : " or convert") + " in " + dataset + ".");
    } else {
      screen.println(
          (encoding == null ? "Merged " : "Converted ")
              + count(summary.filesBefore(), "file")
              + " ("
              + size(summary.bytesBefore())
              + ") into "
              + summary.filesAfter()
              + " ("
              + size(summary.bytesAfter())
              + ").");
    }
    if (encoding != null) {
      screen.println("Its encoding is " + encoding + ".");
    }
    return ExitCode.DONE;
  }
}

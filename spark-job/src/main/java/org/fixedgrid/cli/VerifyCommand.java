package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.jobs.query.TextTable;
import org.fixedgrid.jobs.verify.Verify;
import org.fixedgrid.jobs.verify.VerifySummary;
import org.fixedgrid.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description = "Matches scenes to coastlines, and says which definition their pixels follow.")
final class VerifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "These are files, folders or globs of scenes, or datasets on a fixed grid.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "This folder gets scenes/, landmarks/ and report.html.")
  private String out = "";

  @Mixin private SelectionOptions selecting;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    VerifySummary summary =
        new Verify(
                Sessions.ENGINE,
                selecting.selection(),
                reading.readOptions(),
                spec.commandLine().getErr())
            .run(inputs, out);
    PrintWriter screen = spec.commandLine().getOut();
    TextTable.print(
        screen,
        VerifySummary.HEADER,
        summary.rows().stream().map(row -> row.stream().map(Words::printable).toList()).toList());
    summary.contradictions().forEach(sentence -> screen.println(Words.printable(sentence)));
    screen.println(
        "Checked "
            + Words.count(summary.scenes(), "scene")
            + (summary.rejectedFiles() > 0
                ? " and rejected " + Words.count(summary.rejectedFiles(), "file")
                : "")
            + "; see "
            + out
            + "/"
            + Verify.REPORT);
    return ExitCode.DONE;
  }
}

package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.query.Queries;
import org.fixedgrid.jobs.query.ResultFormat;
import org.fixedgrid.jobs.query.SqlScript;
import org.fixedgrid.source.SkippedInput;
import org.fixedgrid.sql.FixedGridFunctions;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "sql",
    modelTransformer = SqlCommand.FunctionHelp.class,
    description = {
      "Runs Spark SQL with the fg_ functions loaded.",
      "Read a dataset as parquet.`DIR`. Statements are separated by semicolons."
    })
final class SqlCommand implements Callable<Integer> {
  private static final int MAX_NAMED = 10;

  @Parameters(
      arity = "0..1",
      paramLabel = "QUERY",
      description = "This is one statement, or several with semicolons between them.")
  private @Nullable String query;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "Reads the statements from a file, or with - from standard input.")
  private @Nullable String file;

  @Option(
      names = "--format",
      paramLabel = "table|csv",
      description = "Chooses how the answer is printed. Default: table.")
  private ResultFormat format = ResultFormat.TABLE;

  @Spec private CommandSpec spec;

  /**
   * Ends the help with the functions. It lists them only when shown, as that loads Spark's types.
   */
  static final class FunctionHelp implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command
          .usageMessage()
          .sectionMap()
          .put(
              UsageMessageSpec.SECTION_KEY_FOOTER,
              help -> "\nFunctions:\n" + String.join("\n", FixedGridFunctions.usage()).indent(2));
      return command;
    }
  }

  @Override
  public Integer call() throws IOException {
    SqlScript script = script();
    Queries queries = new Queries(Sessions.ENGINE, format, spec.commandLine().getOut());
    List<String> skipped = SkippedInput.watch(Sessions.ENGINE.context(), () -> queries.run(script));
    if (!skipped.isEmpty()) {
      PrintWriter err = spec.commandLine().getErr();
      err.println(
          "Skipped "
              + Words.count(skipped.size(), "file")
              + (skipped.size() == 1 ? " or scene:" : " or scenes:"));
      skipped.stream().limit(MAX_NAMED).forEach(each -> err.println("  " + Words.printable(each)));
      if (skipped.size() > MAX_NAMED) {
        err.println("  and " + (skipped.size() - MAX_NAMED) + " more");
      }
    }
    return ExitCode.DONE;
  }

  private SqlScript script() throws IOException {
    if (query != null && file == null) {
      return SqlScript.of(query);
    }
    if (query != null || file == null) {
      throw new UsageException("Give either a QUERY, in quotes, or -f FILE");
    }
    return file.equals("-")
        ? SqlScript.read("standard input", System.in)
        : SqlScript.read(Sessions.storage(), file);
  }
}

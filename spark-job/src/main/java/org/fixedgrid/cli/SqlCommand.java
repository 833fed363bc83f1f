package org.fixedgrid.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.jobs.query.Queries;
import org.fixedgrid.jobs.query.ResultFormat;
import org.fixedgrid.jobs.query.SqlScript;
import org.fixedgrid.sql.FixedGridFunctions;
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
  @Parameters(arity = "0..1", paramLabel = "QUERY", description = "One or more statements.")
  private @Nullable String query;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "Reads the statements from a file, or with - from standard input.")
  private @Nullable String file;

  @Option(names = "--format", paramLabel = "table|csv", description = "Default: table.")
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
    new Queries(Sessions.ENGINE, format, spec.commandLine().getOut()).run(script);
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

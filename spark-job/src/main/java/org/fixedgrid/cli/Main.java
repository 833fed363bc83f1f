package org.fixedgrid.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.text.Release;
import org.fixedgrid.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point for spark-submit and the launcher. */
@Command(
    name = "fixedgrid",
    description =
        "Turns geostationary satellite scenes into a record that you can keep, correct and"
            + " question.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = {
      HarmoniseCommand.class,
      ReconcileCommand.class,
      AggregateCommand.class,
      ExtractCommand.class,
      AnglesCommand.class,
      VerifyCommand.class,
      InspectCommand.class,
      QuicklookCommand.class,
      ExportCommand.class,
      CompactCommand.class,
      CheckCommand.class,
      RemoveCommand.class,
      ExpireCommand.class,
      SqlCommand.class,
      GridsCommand.class,
      DemoCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  final Outcome outcome = new Outcome();

  Main() {}

  public static void main(String[] args) {
    boolean hosted = Sessions.isHosted();
    PrintStream standardOut = System.out;
    PrintWriter err = utf8(FileDescriptor.err);
    Main main = new Main();
    int code;
    try {
      // netcdf-java prints notes on damaged files, which must not mix with results.
      System.setOut(System.err);
      code = main.execute(utf8(FileDescriptor.out), err, args);
    } finally {
      Sessions.stop();
      if (hosted) {
        System.setOut(standardOut);
      }
    }
    // YARN takes any call of System.exit in the driver for a failure.
    if (code == ExitCode.DONE) {
      return;
    }
    JobException failure = main.outcome.exception(code);
    if (hosted) {
      // To exit would end the platform's context as well.
      throw failure;
    }
    if (code != ExitCode.FAILED && Sessions.isYarnMaster()) {
      YarnApplication.failForGood(String.valueOf(failure.getMessage()), err);
    }
    System.exit(code);
  }

  /** Runs one command and returns its exit code, leaving Spark running. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return new Main().execute(out, err, args);
  }

  /**
   * Runs one command and returns what it printed, leaving Spark running. It prints progress to
   * standard error, and throws an exception that has the cause unless the exit code is 0.
   */
  public static String run(List<String> args) {
    Main main = new Main();
    StringWriter out = new StringWriter();
    int code =
        main.execute(new PrintWriter(out), utf8(FileDescriptor.err), args.toArray(String[]::new));
    if (code != ExitCode.DONE) {
      utf8(FileDescriptor.err).println(out);
      throw main.outcome.exception(code);
    }
    return out.toString();
  }

  int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine =
        new CommandLine(this)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(false)
            .setParameterExceptionHandler(Failures::wrongUsage)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> Failures.failed(failure, command))
            .registerConverter(Grid.class, Converters.of(Grid::parse))
            .registerConverter(FixedGrid.class, Converters.of(FixedGrid::parse))
            .registerConverter(Target.class, Converters.of(Target::parse))
            .registerConverter(GeoBox.class, Converters.of(GeoBox::parse))
            .registerConverter(Definition.class, Converters.of(Definition::parse))
            .registerConverter(Instant.class, Converters.of(Words::time));
    Converters.registerEnums(commandLine);
    try {
      return commandLine.execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.failed(e, commandLine);
    } finally {
      Sessions.endCommand();
      out.flush();
      err.flush();
    }
  }

  private static PrintWriter utf8(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"fixedgrid " + Release.VERSION};
    }
  }
}

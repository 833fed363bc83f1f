package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.SparkException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into one line and an exit code. Only a bug gets a stack trace. */
final class Failures {
  private Failures() {}

  static int wrongUsage(ParameterException failure, String[] args) {
    CommandLine command = failure.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
      return ExitCode.WRONG_USAGE;
    }
    // A misspelt --out also leaves --out missing; the misspelling is the one to report.
    List<String> unmatched =
        failure instanceof UnmatchedArgumentException exception
            ? exception.getUnmatched()
            : command.getUnmatchedArguments();
    say(command, unmatched.isEmpty() ? firstLine(failure) : unknown(command, unmatched.get(0)));
    return ExitCode.WRONG_USAGE;
  }

  private static String unknown(CommandLine command, String word) {
    if (word.startsWith("-")) {
      return Suggestions.unknown(
          "option", word.split("=", 2)[0], command.getCommandSpec().optionsMap().keySet());
    }
    return Suggestions.unknown(
        command.getSubcommands().isEmpty() ? "argument" : "command",
        word,
        command.getSubcommands().keySet());
  }

  static int failed(Throwable failure, CommandLine command) {
    Outcome.of(command.getCommandSpec()).failure = failure;
    // Spark wraps what a task threw, so look through the causes.
    List<Throwable> chain = new ArrayList<>(ExceptionUtils.getThrowableList(failure));
    for (Throwable cause : chain) {
      if (cause instanceof UsageException || cause instanceof JobException) {
        say(command, String.valueOf(cause.getMessage()));
        return cause instanceof UsageException ? ExitCode.WRONG_USAGE : ExitCode.FAILED;
      }
    }
    say(command, describe(chain));
    boolean expected =
        chain.stream().anyMatch(c -> c instanceof IOException || c instanceof OutOfMemoryError)
            || ExceptionUtils.getRootCause(failure) instanceof SparkException;
    if (!expected || System.getenv("FIXEDGRID_LOG") != null) {
      failure.printStackTrace(command.getErr());
    }
    return ExitCode.FAILED;
  }

  private static String describe(List<Throwable> chain) {
    for (Throwable cause : chain) {
      if (String.valueOf(cause.getMessage()).contains("No space left on device")) {
        return "A disk is full: the output's, or Spark's scratch space (spark.local.dir)."
            + " Finished batches are whole; make room and run the same command again";
      }
      if (cause instanceof AccessDeniedException || cause instanceof AccessControlException) {
        return "Access is denied ("
            + cause.getClass().getSimpleName()
            + ": "
            + firstLine(cause)
            + "). Finished batches are whole; check the permissions, or renew the credentials, and"
            + " run the same command again";
      }
      if (cause instanceof OutOfMemoryError) {
        return "Out of memory: raise --driver-memory, or spark.executor.memory on a cluster";
      }
    }
    for (Throwable cause : chain) {
      if (cause instanceof FileSystemException) {
        // Its message is only the path.
        return cause.getClass().getSimpleName() + ": " + cause.getMessage();
      }
      if (cause instanceof IOException || cause instanceof UncheckedIOException) {
        return firstLine(cause);
      }
    }
    return firstLine(chain.get(0));
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    return message == null ? failure.toString() : message.lines().findFirst().orElse("");
  }

  private static void say(CommandLine command, String message) {
    Outcome.of(command.getCommandSpec()).complaint = message;
    PrintWriter err = command.getErr();
    err.println("fixedgrid: " + Words.printable(message));
  }
}

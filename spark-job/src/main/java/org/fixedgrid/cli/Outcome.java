package org.fixedgrid.cli;

import java.util.Map;
import org.fixedgrid.error.JobException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** What a command leaves for the program that called it, besides its exit code and its words. */
final class Outcome {
  Object summary = Map.of();
  String complaint = "";
  @Nullable Throwable failure;

  static Outcome of(CommandSpec command) {
    return ((Main) command.root().userObject()).outcome;
  }

  /** For a command that ended with another code than 0. */
  JobException exception(int code) {
    String message =
        "fixedgrid ended with exit code "
            + code
            + ": "
            + (complaint.isEmpty() ? "it found a fault, which its summary names" : complaint);
    return failure == null ? new JobException(message) : new JobException(message, failure);
  }
}

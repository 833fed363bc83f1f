package org.fixedgrid.cli;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.read.plan.Selection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose scenes. */
final class SelectionOptions {
  @Option(
      names = "--bands",
      split = ",",
      paramLabel = "NAME",
      description =
          "Takes only these bands or channels. By default it takes all but the quality flags.")
  private List<String> bands = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Takes only the scans that start at this time or later (UTC).")
  private @Nullable Instant from;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Takes only the scans that start before this time (UTC).")
  private @Nullable Instant until;

  Selection selection() {
    return new Selection(bands, from, until);
  }
}

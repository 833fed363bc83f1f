package org.fixedgrid.cli;

import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.store.derive.Expressions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that compute bands, and leave pixels out. */
final class ExpressionOptions {
  @Option(
      names = "--define",
      paramLabel = "NAME=EXPR",
      description =
          "A band that is computed for each pixel, such as 'cold=C13 < 235' (repeatable)."
              + " NAME[UNITS] states its units.")
  private List<String> definitions = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "EXPR",
      description = "Pixels where this is not true are missing, such as 'BCM = 0'.")
  private @Nullable String where;

  Expressions expressions() {
    return new Expressions(definitions, where);
  }
}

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
          "Computes a band for each pixel, as in 'cold=C13 < 235'. NAME[UNITS] states its"
              + " units. You can repeat it.")
  private List<String> definitions = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "EXPR",
      description = "Leaves out the pixels where this is not true, as in 'BCM = 0'.")
  private @Nullable String where;

  Expressions expressions() {
    return new Expressions(definitions, where);
  }
}

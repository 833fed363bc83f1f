package org.fixedgrid.cli;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual's reference of options equal to the commands' own definitions. */
class OptionsPageTest {
  @Test
  void thePageIsCurrent() throws IOException {
    Generated.assertCurrent(
        "docs/reference/options.md",
        Generated.commands().stream()
            .map(OptionsPageTest::section)
            .collect(
                Collectors.joining(
                    "",
                    "# Commands and options\n\n"
                        + "`fixedgrid COMMAND --help` prints the same text. A test writes this page"
                        + " from the commands.\n",
                    "")));
  }

  private static String section(CommandSpec command) {
    String rows =
        Stream.concat(command.positionalParameters().stream(), Generated.options(command).stream())
            .map(OptionsPageTest::row)
            .collect(Collectors.joining());
    return "\n## "
        + command.name()
        + "\n\n"
        + String.join(" ", command.usageMessage().description())
        + "\n"
        + (rows.isEmpty() ? "" : "\n| Argument | What it does |\n|---|---|\n" + rows);
  }

  private static String row(ArgSpec each) {
    String usage =
        each instanceof OptionSpec option
            ? option.longestName() + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
            : each.paramLabel();
    return "| `"
        + usage.replace("|", "\\|")
        + "` | "
        + String.join(" ", each.description()).replace("<", "&lt;")
        + (each.isOption() && each.required() ? " It is required." : "")
        + " |\n";
  }
}

package org.fixedgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.testing.Shared;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A file of the checkout that is made from the code. -Ddocs.update=true writes it anew. */
final class Generated {
  private Generated() {}

  static void assertCurrent(String place, String text) throws IOException {
    Path file = Shared.CHECKOUT.resolve(place);
    if (Boolean.getBoolean("docs.update")) {
      Files.writeString(file, text);
    }
    assertThat(Files.readString(file))
        .as("%s; -Ddocs.update=true writes it anew", place)
        .isEqualTo(text);
  }

  static List<CommandSpec> commands() {
    return new CommandLine(new Main())
        .getSubcommands().values().stream()
            .map(CommandLine::getCommandSpec)
            .distinct()
            .filter(each -> !each.helpCommand())
            .toList();
  }

  static List<OptionSpec> options(CommandSpec command) {
    return command.options().stream()
        .filter(each -> !each.usageHelp() && !each.versionHelp())
        .toList();
  }
}

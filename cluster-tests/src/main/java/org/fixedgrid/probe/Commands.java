package org.fixedgrid.probe;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.cli.Main;

/**
 * Runs many commands in one Spark application, which spares a start for each.
 *
 * <p>Its argument is a folder. Line N of the file {@code commands} there holds a command's
 * arguments, separated by tabs; its output goes to {@code N.out}, {@code N.err} and {@code N.code}.
 */
public final class Commands {
  private Commands() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    List<String> commands = Files.readAllLines(folder.resolve("commands"));
    for (int i = 0; i < commands.size(); i++) {
      try (PrintWriter out = writer(folder.resolve(i + ".out"));
          PrintWriter err = writer(folder.resolve(i + ".err"))) {
        Files.writeString(folder.resolve(i + ".code"), "" + run(commands.get(i), out, err));
      }
    }
    // Stops Spark as the product does.
    Main.main(new String[] {"--version"});
  }

  private static int run(String command, PrintWriter out, PrintWriter err) {
    try {
      return Main.run(out, err, command.split("\t", -1));
    } catch (LinkageError e) {
      // The fault that these tests look for. One of them should not hide the rest.
      e.printStackTrace(err);
      return -1;
    }
  }

  private static PrintWriter writer(Path file) throws IOException {
    return new PrintWriter(file.toFile(), StandardCharsets.UTF_8);
  }
}

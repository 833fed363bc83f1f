package org.fixedgrid.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fixedgrid.cli.Main;

/**
 * Runs commands one after another in one JVM, and prints the seconds of each. Start-up varies by
 * more than some differences that are worth measuring.
 *
 * <p>The argument is a file with a command on each line, and tabs between its words.
 */
public final class WarmCommands {
  private WarmCommands() {}

  public static void main(String[] args) throws IOException {
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      StringWriter said = new StringWriter();
      long start = System.nanoTime();
      if (Main.run(new PrintWriter(said), new PrintWriter(said), line.split("\t", -1)) != 0) {
        System.err.println(line + " failed:\n" + said);
        System.exit(1);
      }
      System.out.println((System.nanoTime() - start) / 1e9);
    }
    System.exit(0);
  }
}

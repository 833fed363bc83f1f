package org.fixedgrid.testing;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import org.fixedgrid.cli.Main;

/** One run of the command line, in this JVM. */
public record Cli(int code, String out, String err) {
  public static Cli run(Object... args) {
    TestSpark.context();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Cli(code, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... args) {
    Cli result = run(args);
    if (result.code != 0) {
      throw new AssertionError(Arrays.toString(args) + " gave " + result);
    }
    return result;
  }
}

package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Holds what a test prints on standard error. */
final class StandardError implements BeforeEachCallback, AfterEachCallback {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream original = System.err;

  List<String> rollbacks() {
    return printed.toString(UTF_8).lines().filter(line -> line.startsWith("Rolled back")).toList();
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    System.setErr(new PrintStream(printed, true, UTF_8));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    System.setErr(original);
  }
}

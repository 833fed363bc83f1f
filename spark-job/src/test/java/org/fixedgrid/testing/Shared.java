package org.fixedgrid.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real files and expected values beside the checkout. */
public final class Shared {
  public static final Path CHECKOUT =
      Path.of(System.getProperty("fixedgrid.checkout", "..")).toAbsolutePath().normalize();

  private Shared() {}

  /** Skips the test if the whole folder is absent; a file missing from it fails the test. */
  public static Path file(String relative) {
    Path folder = CHECKOUT.resolveSibling("shared");
    assumeTrue(Files.isDirectory(folder), "Skipped: the real files in ../shared are not here");
    return folder.resolve(relative);
  }
}

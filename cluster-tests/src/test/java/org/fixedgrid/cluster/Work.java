package org.fixedgrid.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;

/** The tests' files, kept until the next run so that a failure can be looked into. */
final class Work {
  static final Path CHECKOUT = Path.of(System.getProperty("fixedgrid.checkout")).normalize();
  static final Path TARGET = CHECKOUT.resolve("cluster-tests/target");

  /** Everything that a path may hold and a URI, a list or a locale may trip over. */
  static final String AWKWARD = "风云 4, a+b";

  private static final Path ROOT = TARGET.resolve("work");
  private static final AtomicInteger COUNT = new AtomicInteger();

  static {
    try {
      FileUtils.deleteDirectory(ROOT.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Work() {}

  static Path folder(String name) throws IOException {
    return Files.createDirectories(ROOT.resolve(COUNT.incrementAndGet() + "-" + name));
  }
}

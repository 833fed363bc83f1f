package org.fixedgrid.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Runs a command on a machine that dies. */
public final class Kills {
  private Kills() {}

  /**
   * From the given change to the storage on, counted from 0, every request fails. Paths among the
   * arguments that lie in {@code mortal} are reached through {@link FaultyFileSystem}.
   *
   * @return false if the command ended before that
   */
  public static boolean at(int change, Path mortal, Object... args) throws Exception {
    AtomicInteger changes = new AtomicInteger();
    try (AutoCloseable unused =
        FaultyFileSystem.with(
            (operation, path) -> {
              // A dead process frees its lock.
              if (!path.contains("_locks")
                  && (operation.equals("open") ? changes.get() : changes.incrementAndGet())
                      > change) {
                throw new IOException("The machine is gone");
              }
            })) {
      Cli run = Cli.run(faulty(mortal, args));
      if (run.code() != 0 && changes.get() <= change) {
        throw new AssertionError(Arrays.toString(args) + " gave " + run);
      }
    }
    return changes.get() > change;
  }

  public static Object[] faulty(Path mortal, Object... args) {
    return Stream.of(args)
        .map(
            arg ->
                arg instanceof Path path && path.startsWith(mortal)
                    ? FaultyFileSystem.uri(path)
                    : arg)
        .toArray();
  }
}

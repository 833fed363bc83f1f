package org.fixedgrid.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What scripts/fuzz runs: {@link #main} for the seeds, then the rest under Jazzer. */
public final class JazzerTarget {
  private static Target target;

  private JazzerTarget() {}

  /** Writes the seeds of a target, given its name, a working folder and the corpus folder. */
  public static void main(String[] arguments) throws IOException {
    fuzzerInitialize(arguments);
    List<byte[]> seeds = target.seeds();
    for (int index = 0; index < seeds.size(); index++) {
      Files.write(Path.of(arguments[2], "seed-" + index), seeds.get(index));
    }
  }

  public static void fuzzerInitialize(String[] nameAndFolder) throws IOException {
    target = Target.named(nameAndFolder[0], Path.of(nameAndFolder[1]));
    // Loads the classes now, or the first input would be blamed for the time that takes.
    for (byte[] seed : target.seeds()) {
      fuzzerTestOneInput(seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    boolean ignored = target.accepts(input);
  }
}

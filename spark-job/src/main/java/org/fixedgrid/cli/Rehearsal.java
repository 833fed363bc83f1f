package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;

/**
 * Runs the usual commands on tiny synthetic scenes, in the empty folder that is its argument, so
 * that scripts/archive-classes can save the classes that they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path scenes = Files.createDirectory(Path.of(args[0], "scenes"));
    SyntheticAbi.write(scenes, region("goes-east-2km"));
    SyntheticHsd.writeBzip2(scenes, region("himawari-2km"));
    String in = scenes.toString();
    String dataset = Path.of(args[0], "dataset").toString();
    PrintWriter screen = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    try {
      for (List<String> command :
          List.of(
              List.of("--help"),
              List.of("inspect", in),
              List.of("quicklook", in, "--out", Path.of(args[0], "scene.png").toString()),
              List.of("harmonise", in, "--to", "cgms", "--out", dataset),
              List.of("inspect", dataset, "--json"))) {
        if (Main.run(screen, screen, command.toArray(String[]::new)) != ExitCode.DONE) {
          throw new JobException("The rehearsal failed at " + command);
        }
      }
    } finally {
      Sessions.stop();
    }
  }

  private static SyntheticScene region(String grid) {
    return new SyntheticScene(
        FixedGrid.parse(grid),
        new Window(1000, 2600, 64, 64),
        Instant.parse("2024-01-15T00:00:00Z"),
        (lon, lat) -> 280 + lat / 10);
  }
}

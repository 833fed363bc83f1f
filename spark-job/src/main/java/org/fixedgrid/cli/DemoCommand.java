package org.fixedgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.demo.DemoArchive;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.jobs.demo.SyntheticYears;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Makes a small synthetic archive and runs the commands on it.")
final class DemoCommand implements Callable<Integer> {
  private static final String LABEL_FILE = "SYNTHETIC.txt";

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Everything goes to this local folder. Default: fixedgrid-demo.")
  private String folder = "fixedgrid-demo";

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    if (Storage.WORKING_FOLDER.get() != null && !folder.contains(":/")) {
      folder = Storage.WORKING_FOLDER.get().resolve(folder).toString();
    }
    claimFolder();
    String scenes = inside("scenes");
    String dataset = inside("latlon");
    out.println(
        "Writing synthetic full disks of FY-4A, Himawari-8 and GOES-18, "
            + DemoArchive.SCANS
            + " scans each, to "
            + scenes);
    out.flush();
    DemoArchive.write(Path.of(scenes));
    SyntheticYears.write(Path.of(folder));

    List<List<String>> steps =
        List.of(
            List.of("harmonise", scenes, "--to", "latlon-0.1", "--out", dataset),
            List.of("reconcile", dataset, "--out", inside("merged")),
            List.of("verify", scenes, "--until", "2024-01-15T00:15", "--out", inside("verify")),
            List.of("angles", "--grid", "goes-west-10km", "--out", inside("angles")),
            List.of("quicklook", inside("merged/mosaic"), "--out", inside("mosaic.png")),
            // An hour's scans are too few for the default mean, which needs every time of day.
            List.of(
                "aggregate",
                inside("merged/mosaic"),
                "--product",
                "monthly",
                "--mean",
                "plain",
                "--to",
                "latlon-0.5",
                "--out",
                inside("monthly")),
            List.of(
                "export", inside("monthly"), "--format", "zarr", "--out", inside("monthly.zarr")));
    for (List<String> step : steps) {
      out.println();
      out.println("$ " + commandLine(step));
      out.flush();
      int code = Main.run(out, spec.commandLine().getErr(), step.toArray(String[]::new));
      if (code != ExitCode.DONE) {
        return code;
      }
    }
    out.println();
    out.println(
        "All of it is synthetic. Against FY-4A, Himawari-8 was given a bias of "
            + DemoArchive.HIMAWARI_BIAS_K
            + " K and GOES-18 one of "
            + DemoArchive.GOES_BIAS_K
            + " K.");
    out.println("  Parquet:  " + dataset + " and " + inside("merged/mosaic"));
    out.println("  Picture:  " + inside("mosaic.png"));
    out.println("  Reports:  " + inside("{merged,verify,angles,monthly/_report}/report.html"));
    out.println("  Cube:     " + inside("monthly.zarr") + ", for xarray.open_zarr");
    out.println("  Inputs:   " + inside("years") + ", three years for the manual's examples");
    out.println("Try the temperature over Darwin from each satellite:");
    out.println("  " + commandLine(List.of("sql", query(dataset))));
    return ExitCode.DONE;
  }

  private static String query(String dataset) {
    return "SELECT platform, time, fg_value_at(raster, 130.84, -12.46) AS kelvin FROM parquet.`"
        + dataset.replace("`", "``")
        + "` WHERE tile_y = 17 AND tile_x = 51 ORDER BY time, platform";
  }

  private void claimFolder() throws IOException {
    if (folder.matches("[A-Za-z][A-Za-z0-9+.-]*:/.*")) {
      throw new UsageException("The demo writes to a local folder, not to " + folder);
    }
    Path root = Path.of(folder);
    if (Files.isDirectory(root) && !Files.exists(root.resolve(LABEL_FILE))) {
      try (Stream<Path> entries = Files.list(root)) {
        if (entries.findAny().isPresent()) {
          throw new JobException(folder + " holds other files; give the demo an empty --out");
        }
      }
    }
    Files.createDirectories(root);
    Files.writeString(root.resolve(LABEL_FILE), SyntheticScene.LABEL + "\n");
    Files.writeString(
        root.resolve("attributes.txt"),
        "title = The demo of fixedgrid\nsummary = Synthetic data.\nlicense = CC0-1.0\n");
  }

  private String inside(String name) {
    return Path.of(folder, name).toString();
  }

  /** As it can be pasted into a shell. */
  private static String commandLine(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w./=,:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "scripts/fixedgrid ", ""));
  }
}

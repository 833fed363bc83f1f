package org.fixedgrid.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.jobs.quicklook.Quicklook;
import org.fixedgrid.jobs.quicklook.ViewChoice;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "quicklook",
    description = "Draws one scene, from its files or from a dataset, with coastlines.")
final class QuicklookCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "These are files, folders or globs of scenes, or one dataset.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.png",
      description = "The picture goes to this file.")
  private String out = "";

  @Option(
      names = "--band",
      paramLabel = "NAME",
      description = "Draws this band or channel. By default it is the first by name.")
  private @Nullable String band;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description =
          "Draws the scan that starts nearest to this time (UTC), within 30 minutes. By default"
              + " it is the earliest.")
  private @Nullable Instant time;

  @Option(
      names = "--platform",
      paramLabel = "NAME",
      description = "Draws a scene of this satellite, such as GOES-18.")
  private @Nullable String platform;

  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description = "Draws only the pixels around this box, in degrees. It may cross 180.")
  private @Nullable GeoBox bbox;

  @Option(
      names = "--coast-definition",
      paramLabel = "cgms|goes",
      description = "Places the coast by this definition, and not by the scene's own.")
  private @Nullable Definition coast;

  @Mixin private ReadingOptions reading;

  @Mixin private ExpressionOptions computing;

  @Override
  public Integer call() throws IOException {
    DatasetFolder.requireOutside(Sessions.storage(), out, inputs);
    String title =
        new Quicklook(
                inputs,
                new ViewChoice(platform, band, time, bbox),
                reading.readOptions(),
                computing.expressions(),
                coast)
            .write(Sessions.ENGINE, out, spec.commandLine().getErr());
    spec.commandLine().getOut().println(Words.printable("Drew " + title + " in " + out));
    return ExitCode.DONE;
  }
}

package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;
import static org.fixedgrid.text.Words.size;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.jobs.harmonise.Harmonise;
import org.fixedgrid.jobs.harmonise.HarmoniseRequest;
import org.fixedgrid.jobs.harmonise.HarmoniseSummary;
import org.fixedgrid.read.plan.BatchSize;
import org.fixedgrid.read.plan.HeaderBatches;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.regrid.Precision;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.regrid.Resampling;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.dataset.FateTable;
import org.fixedgrid.store.dataset.Rejections;
import org.fixedgrid.store.dataset.ScreenedTable;
import org.fixedgrid.store.dataset.ShiftTable;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "harmonise",
    aliases = "harmonize",
    description =
        "Regrids scenes and writes them as tiled Parquet. Run it again to resume or extend.")
final class HarmoniseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "These are files, folders or globs of scenes, on any Hadoop file system.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TARGET",
      description =
          "Regrids to this grid, such as latlon-0.05. With cgms or goes, each scene keeps its"
              + " own grid under that definition.")
  @SuppressWarnings("NullAway.Init") // Required, so picocli sets it.
  private Target target;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The dataset goes to this folder.")
  private String out = "";

  @Mixin private SelectionOptions selecting;

  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description = "Keeps only the pixels in this box, in degrees. It may cross 180.")
  private @Nullable GeoBox bbox;

  @Option(
      names = "--resampling",
      paramLabel = "nearest|bilinear|average",
      description =
          "Chooses how pixels are resampled. Classes always take the nearest pixel. Default:"
              + " nearest.")
  private Resampling resampling = Resampling.NEAREST;

  @Option(
      names = "--precision",
      paramLabel = "packed|float32",
      description =
          "Chooses whether values are packed in 16 bits or kept as floats. Default: packed.")
  private Precision precision = Precision.PACKED;

  @Option(
      names = "--layout",
      paramLabel = "tiles|pixels",
      description = "Chooses whether a row of the table holds a tile or a pixel. Default: tiles.")
  private Layout layout = Layout.TILES;

  @Option(
      names = "--partition-by",
      paramLabel = "row|tile",
      description = "Chooses whether each row of tiles or each tile gets a folder. Default: row.")
  private Partitioning partitioning = Partitioning.ROW;

  @Option(
      names = "--encoding",
      paramLabel = "plain|compact",
      description =
          "Chooses how pixels are stored. compact keeps the same pixels in about half the"
              + " bytes. Default: plain.")
  private Encoding encoding = Encoding.PLAIN;

  @Mixin private ReadingOptions reading;

  @Mixin private CalibrationOptions calibrating;

  @Mixin private PlacingOptions placing;

  @Option(
      names = "--screen",
      description =
          "Masks bad lines and blocks, impossible values and stray light before regridding.")
  private boolean screened;

  @Option(
      names = "--allow-incomplete",
      description = "Writes a scene that lacks segments, instead of leaving it for a later run.")
  private boolean allowIncomplete;

  @Option(
      names = "--replace",
      description =
          "Writes a scene again if its file is of a later production, or has been changed in"
              + " place.")
  private boolean replace;

  @Option(
      names = "--strict",
      description = "Exits with 3 if anything is rejected, incomplete or found to be bad.")
  private boolean strict;

  @Option(names = "--dry-run", description = "Says what would be done, and writes nothing.")
  private boolean dryRun;

  @Option(
      names = "--batch-files",
      paramLabel = "N",
      description =
          "Commits after about this many files. By default a commit takes 1,000 files or 2 GB"
              + " for each core.")
  private @Nullable Integer batchFiles;

  @Override
  public Integer call() throws IOException {
    Selection selection = selecting.selection();
    encoding.requireSuits(layout);
    if (batchFiles != null && batchFiles < 1) {
      throw new UsageException("--batch-files must be at least 1, not " + batchFiles);
    }
    Sessions.prefer(SortedTiles.SPARK_DEFAULTS);
    Workers workers = dryRun ? Sessions.workers() : Workers.of(Sessions.context());
    ReadOptions options = reading.readOptions().with(calibrating.calibration(Sessions.storage()));
    HarmoniseRequest request =
        new HarmoniseRequest(
            inputs,
            out,
            selection,
            screened ? options.screened() : options,
            new Regridding(
                target, resampling, precision, bbox, placing.placing(Sessions.storage(), out)),
            layout,
            partitioning,
            encoding,
            allowIncomplete,
            replace,
            batchFiles == null ? BatchSize.of(workers) : new BatchSize(batchFiles, Long.MAX_VALUE));
    Harmonise job = new Harmonise(Sessions.ENGINE, request);
    PrintWriter screen = spec.commandLine().getOut();
    if (dryRun) {
      try (Plan plan = job.plan()) {
        HeaderBatches unused = plan.headers();
        print(plan, screen);
      }
      return ExitCode.DONE;
    }
    HarmoniseSummary summary = job.run(spec.commandLine().getErr());
    Outcome.of(spec).summary = summary;
    print(summary, screen);
    if (!summary.foundScenes()) {
      throw new JobException(
          summary.filesRejected() > 0
              ? "No input could be read"
              : "No scene in the input has the bands and times asked for");
    }
    Opening.dataset(out).forEach(screen::println);
    boolean flawed =
        summary.filesRejected()
                + summary.scenesIncomplete()
                + summary.quality().scenesBad()
                + summary.quality().filesMarkedBad()
            > 0;
    return strict && flawed ? ExitCode.STRICT : ExitCode.DONE;
  }

  private void print(Plan plan, PrintWriter screen) {
    screen.println(
        "Found "
            + count(plan.listedFiles(), "file")
            + ": "
            + count(plan.unselectedFiles(), "file")
            + " outside the bands and times asked for, "
            + count(plan.finishedFiles(), "file")
            + " already done.");
    screen.println(
        "Would read "
            + count(plan.plannedFiles(), "file")
            + " ("
            + size(plan.plannedBytes())
            + ") in "
            + count(plan.batchCount(), "commit")
            + ", regrid to "
            + target
            + " and write to "
            + out
            + ".");
    plan.earliest()
        .ifPresent(
            first ->
                screen.println(
                    "Their names run from " + first + " to " + plan.latest().orElseThrow() + "."));
  }

  private void print(HarmoniseSummary summary, PrintWriter screen) {
    screen.println(
        "Wrote "
            + count(summary.scenesWritten(), "scene")
            + " to "
            + out
            + ": "
            + count(summary.tiles(), "tile")
            + ", "
            + size(summary.outputBytes())
            + " in "
            + count(summary.outputFiles(), "file")
            + ", "
            + Words.duration(summary.seconds())
            + ".");
    note(screen, "Replaced ", summary.scenesReplaced(), "scene", " with a fuller or finer copy.");
    note(screen, "Replaced ", summary.scenesCorrected(), "scene", " from newer files.");
    note(
        screen,
        "Restored ",
        summary.scenesRestored(),
        "scene",
        " that had been lost or allowed back.");
    note(
        screen,
        "Found ",
        summary.fates().newer(),
        "file",
        " newer than the dataset, which only --replace writes:");
    examples(screen, summary.newer(), summary.fates().newer());
    note(screen, "Skipped ", summary.filesAlreadyDone(), "file", " done by an earlier run.");
    note(screen, "Skipped ", summary.scenesAlreadyDone(), "scene", " already in the dataset.");
    summary.absentBands().forEach(band -> screen.println("No input has the band " + band + "."));
    note(screen, "Incomplete: ", summary.scenesIncomplete(), "scene", fateOfIncomplete(summary));
    examples(screen, summary.incomplete(), summary.scenesIncomplete());
    note(
        screen,
        "Rejected ",
        summary.filesRejected(),
        "file",
        ", listed in " + out + "/" + Rejections.FOLDER + ":");
    examples(screen, summary.rejected(), summary.filesRejected());
    note(screen, "Passed over ", summary.filesPassedOver(), "file", ":");
    examples(screen, summary.passedOver(), summary.filesPassedOver());
    note(screen, "No valid pixel in ", summary.scenesBlank(), "scene", ":");
    examples(screen, summary.blank(), summary.scenesBlank());
    print(summary.quality(), screen);
    if (summary.shifts() != null) {
      print(summary.shifts(), screen);
    }
    screen.println(
        "Of "
            + count(summary.filesListed(), "file")
            + ", "
            + Stream.of(Fate.values())
                .filter(fate -> summary.fates().of(fate) > 0)
                .map(fate -> String.format(Locale.ROOT, "%s: %,d", fate, summary.fates().of(fate)))
                .collect(Collectors.joining("; "))
            + ". Each is in "
            + out
            + "/"
            + FateTable.FOLDER
            + ".");
  }

  private void print(HarmoniseSummary.Quality quality, PrintWriter screen) {
    note(
        screen,
        "Screened " + count(quality.pixelsScreened(), "pixel") + " out of ",
        quality.scenesScreened(),
        "scene",
        ", listed in " + out + "/" + ScreenedTable.FOLDER + ".");
    note(screen, "Bad: ", quality.scenesBad(), "scene", ":");
    examples(screen, quality.bad(), quality.scenesBad());
    note(screen, "Used ", quality.filesMarkedBad(), "file", " in spite of the producer's verdict:");
    examples(screen, quality.markedBad(), quality.filesMarkedBad());
    quality.caveats().forEach(screen::println);
  }

  private void print(HarmoniseSummary.Shifts shifts, PrintWriter screen) {
    note(
        screen,
        "Shifted ",
        shifts.measured() + shifts.smoothed(),
        "scene",
        String.format(
            Locale.ROOT,
            ": %,d by their own scan's offset, %,d by their neighbours'. Each is in %s/%s.",
            shifts.measured(),
            shifts.smoothed(),
            out,
            ShiftTable.FOLDER));
    note(
        screen,
        "Moved ",
        shifts.rounded(),
        "scene",
        " by whole pixels only, as nearest must on a scene's own grid; --resampling bilinear"
            + " removes the fraction too.");
    note(screen, "No shift for ", shifts.none(), "scene", ":");
    examples(screen, shifts.unshifted(), shifts.none());
  }

  private String fateOfIncomplete(HarmoniseSummary summary) {
    if (!allowIncomplete) {
      return ", left for a later run or --allow-incomplete:";
    }
    return summary.fates().of(Fate.WAITING) > 0
        ? ", written with gaps or left for a later run:"
        : ", written with gaps:";
  }

  private static void note(PrintWriter screen, String verb, long number, String noun, String rest) {
    if (number > 0) {
      screen.println(verb + count(number, noun) + rest);
    }
  }

  private static void examples(PrintWriter screen, List<?> some, long all) {
    some.forEach(example -> screen.println("  " + Words.printable(example.toString())));
    if (all > some.size()) {
      screen.println("  and " + (all - some.size()) + " more");
    }
  }
}

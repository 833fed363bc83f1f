package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;
import static org.fixedgrid.text.Words.size;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.intercal.pair.ScreenedCounts;
import org.fixedgrid.jobs.reconcile.Reconcile;
import org.fixedgrid.jobs.reconcile.ReconcileSettings;
import org.fixedgrid.jobs.reconcile.ReconcileSummary;
import org.fixedgrid.jobs.reconcile.correct.CorrectionSettings;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.input.ChannelFile;
import org.fixedgrid.jobs.reconcile.match.Slots;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reconcile",
    description = "Merges satellites on a common grid into one record, and measures their biases.")
final class ReconcileCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATASET",
      description = "These are folders that harmonise wrote, all on one grid.")
  private List<String> datasets = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description =
          "This folder gets mosaic/, pairs/, biases/ and report.html. A later run redoes only"
              + " the months that changed.")
  private String out = "";

  @Option(
      names = "--slot",
      paramLabel = "DURATION",
      description =
          "The mosaic has one image in each step of this length, such as 10m or 3h. Default:"
              + " 30m.")
  private String slot = "30m";

  @Option(
      names = "--blend",
      description =
          "Fades from one satellite to the next where they overlap. Classes are never blended.")
  private boolean blend;

  @Option(
      names = "--adjust-to",
      paramLabel = "PLATFORM,...",
      description =
          "Corrects the others to this satellite, month by month. Of several, each month takes the"
              + " first that it has.")
  private @Nullable String reference;

  @Option(
      names = "--min-collocations",
      paramLabel = "N",
      description =
          "Two satellites need at least N collocations in a month for an adjustment. Default:"
              + " 1000.")
  private @Nullable Long minCollocations;

  @Option(
      names = "--channels",
      paramLabel = "FILE",
      description =
          "This CSV file of source,band,channel says which bands are compared, in place of the"
              + " built-in table.")
  private @Nullable String channels;

  @Option(
      names = "--encoding",
      paramLabel = "plain|compact",
      description =
          "Chooses how the mosaic's pixels are stored. compact takes about half the bytes."
              + " Default: plain.")
  private Encoding encoding = Encoding.PLAIN;

  @Mixin private CorrectionOptions correcting;
  @Mixin private ScreeningOptions screening;

  @Override
  public Integer call() throws IOException {
    FrozenFits earlier = correcting.earlier();
    CorrectionSettings corrections = correcting.settings(earlier);

    if (corrections.spectral() && reference == null) {
      reference = earlier == null ? null : earlier.fits().settings().get(BiasAdjustment.SETTING);
      if (reference == null) {
        throw new UsageException(
            "--spectral needs --adjust-to, the platform whose bands to imitate");
      }
    }
    ReconcileSettings settings =
        new ReconcileSettings(
            slots(),
            blend ? Merger.Overlap.BLEND : Merger.Overlap.BEST_VIEW,
            screening.screening(),
            adjustment(),
            corrections,
            channels == null
                ? new Channels(List.of())
                : ChannelFile.read(Sessions.storage(), channels),
            encoding);
    ReconcileSummary summary =
        new Reconcile(Sessions.ENGINE, datasets, out, settings, earlier)
            .run(spec.commandLine().getErr());
    Outcome.of(spec).summary = summary;
    PrintWriter screen = spec.commandLine().getOut();
    lines(summary).forEach(line -> screen.println(Words.printable(line)));
    Opening.dataset(out.replaceFirst("/*$", "/mosaic")).forEach(screen::println);
    return ExitCode.DONE;
  }

  private Slots slots() {
    try {
      return Slots.parse(slot);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--slot: " + e.getMessage());
    }
  }

  private @Nullable BiasAdjustment adjustment() {
    if (minCollocations != null && (reference == null || minCollocations < 1)) {
      throw new UsageException(
          reference == null
              ? "--min-collocations has no effect without --adjust-to"
              : "--min-collocations must be at least 1, not " + minCollocations);
    }
    return reference == null
        ? null
        : new BiasAdjustment(
            Stream.of(reference.split(",", -1))
                .map(String::strip)
                .map(Platforms::named)
                .distinct()
                .toList(),
            minCollocations == null ? BiasAdjustment.DEFAULT_MIN_COLLOCATIONS : minCollocations);
  }

  private List<String> lines(ReconcileSummary summary) {
    List<String> lines = new ArrayList<>();
    if (!summary.monthsWritten().isEmpty()) {
      lines.add(
          "Wrote "
              + count(summary.monthsWritten().size(), "month")
              + " to "
              + out
              + " from "
              + count(summary.scansUsed(), "scene")
              + ": "
              + count(summary.mosaicTiles(), "mosaic tile")
              + " and "
              + count(summary.pairRows(), "pair row")
              + ", "
              + size(summary.outputBytes())
              + ", "
              + Words.duration(summary.seconds())
              + ".");
    }
    note(lines, "Skipped ", summary.monthsUnchanged().size(), "month", " with no change.");
    note(lines, "Kept ", summary.monthsKept().size(), "month", " that the inputs no longer hold.");
    lines.addAll(summary.keptBecause());
    note(
        lines,
        "Passed over ",
        summary.scansPassedOver(),
        "scene",
        " for one nearer the slot, or another band of the channel.");
    note(
        lines,
        "Found ",
        summary.scansRepeated(),
        "scene",
        " again in a later dataset; each pixel counts once.");
    for (ReconcileSummary.Pair pair : summary.pairs()) {
      lines.add(describe(pair));
      if (pair.removed().total() > 0) {
        lines.add(describe(pair.removed()));
      }
    }
    lines.addAll(summary.notes());
    lines.add("Report: " + out.replaceFirst("/+$", "") + "/report.html");
    return lines;
  }

  private static void note(List<String> lines, String verb, long number, String noun, String rest) {
    if (number > 0) {
      lines.add(verb + count(number, noun) + rest);
    }
  }

  private static String describe(ReconcileSummary.Pair pair) {
    return pair.platformA()
        + " minus "
        + pair.platformB()
        + ", "
        + pair.measure()
        + ": "
        + count(pair.n(), "collocation")
        + figure(", bias %+.4f", pair.meanDiff())
        + figure(", RMS %.4f", pair.rmsDiff())
        + figure(", correlation %.3f", pair.correlation())
        + figure(", trend %+.4f", pair.trendPerYear())
        + figure(" ± %.4f a year", pair.trendStderr())
        + ".";
  }

  private static String describe(ScreenedCounts removed) {
    return String.format(
        Locale.ROOT,
        "  Removed by time gap %,d; view zenith %,d; cosine ratio %,d; daylight %,d; %suniformity"
            + " %,d.",
        removed.timeGap(),
        removed.viewZenith(),
        removed.cosineRatio(),
        removed.daylight(),
        removed.scattering() == 0
            ? ""
            : String.format(Locale.ROOT, "scattering angle %,d; ", removed.scattering()),
        removed.uniformity());
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private static String figure(String format, @Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, format, value);
  }
}

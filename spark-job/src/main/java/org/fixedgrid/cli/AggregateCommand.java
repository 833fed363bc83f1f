package org.fixedgrid.cli;

import static org.fixedgrid.text.Words.count;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.jobs.aggregate.Aggregate;
import org.fixedgrid.jobs.aggregate.AggregateSettings;
import org.fixedgrid.jobs.aggregate.AggregateTally;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.YearRange;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "aggregate",
    description =
        "Averages a dataset over time: days to years, the diurnal cycle, anomalies and trends.")
final class AggregateCommand implements Callable<Integer> {
  private static final double USUAL_MIN_AREA = 0.5;
  private static final int MAX_NAMED = 3;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATASET",
      description = "This is a folder that harmonise wrote, or a mosaic.")
  private String dataset = "";

  @Option(
      names = "--product",
      required = true,
      paramLabel = "PRODUCT",
      description =
          "Chooses the result: daily, monthly, seasonal, annual, diurnal, climatology, anomaly"
              + " or trend.")
  private TimeProduct product = TimeProduct.MONTHLY;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description =
          "The means go to this folder. A later run redoes only the periods whose input"
              + " changed.")
  private String out = "";

  @Option(
      names = "--base",
      paramLabel = "FIRST-LAST",
      description =
          "A climatology or a trend covers these years, such as 2018-2023. By default it covers"
              + " all.")
  private @Nullable String base;

  @Option(
      names = "--to",
      paramLabel = "latlon-DEG",
      description = "Averages by area onto this coarser grid.")
  private @Nullable Grid to;

  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description =
          "Keeps only the pixels whose centres lie in this box, in degrees. It may cross 180.")
  private @Nullable GeoBox box;

  @Mixin private SelectionOptions selection;
  @Mixin private ExpressionOptions computing;

  @Mixin private MeanOptions mean;

  @Option(
      names = "--min-years",
      paramLabel = "N",
      description =
          "A pixel needs at least N years for a climatology. Default: 2, or 1 in a base of one"
              + " year.")
  private @Nullable Integer minYears;

  @Option(
      names = "--min-area",
      paramLabel = "SHARE",
      description =
          "A cell of --to needs means on this share of its area, from 0 to 1. Default: 0.5.")
  private @Nullable Double minArea;

  @Override
  public Integer call() throws IOException {
    long startNanos = System.nanoTime();
    MeanOptions.refuse("--base", base, !product.hasBaseYears(), "--product " + product);
    MeanOptions.refuse("--min-years", minYears, !product.hasBaseYears(), "--product " + product);
    if (minYears != null) {
      MeanOptions.requireWithin("--min-years", minYears, 1, Integer.MAX_VALUE);
    }
    AggregateSettings settings =
        new AggregateSettings(
            product,
            mean.rules(product),
            base(),
            minYears,
            coarsening(),
            box,
            selection.selection());
    Sessions.context(SortedTiles.SPARK_DEFAULTS);
    Aggregate.Outcome outcome =
        new Aggregate(
                Sessions.ENGINE, settings, computing.expressions(), spec.commandLine().getErr())
            .run(dataset, out);
    Outcome.of(spec).summary = outcome.tally();
    PrintWriter screen = spec.commandLine().getOut();
    lines(outcome, settings, (System.nanoTime() - startNanos) / 1e9)
        .forEach(line -> screen.println(Words.printable(line)));
    Opening.dataset(out).forEach(screen::println);
    return ExitCode.DONE;
  }

  private @Nullable YearRange base() {
    try {
      return base == null ? null : YearRange.parse(base);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--base: " + e.getMessage());
    }
  }

  private @Nullable Coarsening coarsening() {
    MeanOptions.refuse("--min-area", minArea, to == null, "no --to");
    if (to == null) {
      return null;
    }
    if (!(to instanceof LatLonGrid cells)) {
      throw new UsageException("--to must be a lat/lon grid, such as latlon-1, not " + to);
    }
    double share = minArea == null ? USUAL_MIN_AREA : minArea;
    MeanOptions.requireWithin("--min-area", share, 0, 1);
    return new Coarsening(cells, share);
  }

  private List<String> lines(
      Aggregate.Outcome outcome, AggregateSettings settings, double seconds) {
    AggregateTally tally = outcome.tally();
    String period = product.noun();
    List<String> lines = new ArrayList<>();
    if (tally.made() > 0) {
      lines.add(
          "Wrote "
              + count(tally.made(), period)
              + " to "
              + out
              + ": "
              + count(tally.rows(), "tile")
              + ", "
              + Words.size(tally.bytes())
              + ", "
              + Words.duration(seconds)
              + ".");
    }
    if (tally.unchanged() > 0) {
      lines.add("Skipped " + count(tally.unchanged(), period) + " with no change.");
    }
    if (tally.removed() > 0) {
      lines.add("Removed " + count(tally.removed(), period) + " that the input no longer gives.");
    }
    lines.addAll(outcome.kept().lines());
    lines.addAll(outcome.warnings());
    List<String> lacking = outcome.withoutMean();
    if (!lacking.isEmpty()) {
      int more = lacking.size() - MAX_NAMED;
      lines.add(
          "Too few scans for any mean: "
              + String.join("; ", more > 0 ? lacking.subList(0, MAX_NAMED) : lacking)
              + (more > 0 ? "; and " + more + " more." : "."));
      lines.add(settings.advice());
    }
    String folder = out.replaceFirst("/*$", "/");
    lines.add("Series: " + folder + Aggregate.SERIES);
    lines.add("Report: " + folder + Aggregate.REPORT);
    return lines;
  }
}

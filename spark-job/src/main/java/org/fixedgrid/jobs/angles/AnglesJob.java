package org.fixedgrid.jobs.angles;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.sql.FixedGridFunctions;
import org.fixedgrid.store.commit.ResultFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Writes tiles/, summary.json and report.html, for one grid or for each grid of an archive. */
public final class AnglesJob {
  private static final String TILES = "tiles";
  private static final String SUMMARY = "summary.json";
  private static final String REPORT = "report.html";
  private static final String SHUFFLE_PARTITIONS = "spark.sql.shuffle.partitions";

  /**
   * What to compare.
   *
   * @param grid null to take the grids of the inputs
   * @param inputs scenes' files, folders or globs, and datasets
   */
  public record Request(
      @Nullable FixedGrid grid,
      List<String> inputs,
      boolean coastOnly,
      @Nullable GeoBox box,
      String out) {}

  /** One grid's results in words and as a table, for the terminal. */
  public record Result(
      String title, List<String> headings, List<List<String>> rows, List<String> sentences) {}

  private final Engine engine;
  private final Request request;
  private final PrintWriter err;
  private final HtmlReport html = new HtmlReport("CGMS, GOES-R and mirror angles");
  private final List<Dataset<Row>> persisted = new ArrayList<>();
  private final List<AngleSums> tallies = new ArrayList<>();
  private final List<AngleStatistics> figures = new ArrayList<>();
  private final List<Map<String, Object>> gridSummaries = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();

  private AnglesJob(Engine engine, Request request, PrintWriter err) {
    this.engine = engine;
    this.request = request;
    this.err = err;
  }

  public static List<Result> run(Engine engine, Request request, PrintWriter err)
      throws IOException {
    DatasetFolder.requireOutside(engine.storage(), request.out(), request.inputs());
    AnglesJob job = new AnglesJob(engine, request, err);
    try (ResultFolder folder =
        ResultFolder.open(engine.storage(), request.out(), "angles", TILES, SUMMARY, REPORT)) {
      job.write(folder);
      folder.publish();
      return job.results;
    } finally {
      job.persisted.forEach(Dataset::unpersist);
    }
  }

  private void write(ResultFolder folder) throws IOException {
    SparkSession spark = engine.sql();
    FixedGridFunctions.register(spark);
    // Only sums are shuffled, and Spark's 200 parts would cost more than the sums do.
    if (!spark.sparkContext().getConf().contains(SHUFFLE_PARTITIONS)) {
      spark.conf().set(SHUFFLE_PARTITIONS, spark.sparkContext().defaultParallelism());
    }
    html.paragraph(
        "Each pixel's line of sight, named by the CGMS angles, by the GOES-R angles and by the"
            + " turns of two scan mirrors, as in \"Calculation of Geostationary Satellites' Nominal"
            + " Fixed Grid and Its Application in FY-4A Advanced Geosynchronous Radiation Imager\""
            + " (doi:10.3788/AOS201838.1211001).");
    Map<String, Object> context = new LinkedHashMap<>();
    context.put("coast", request.coastOnly());
    if (request.box() != null) {
      context.put("bbox", request.box().toString());
    }
    if (request.grid() != null) {
      compare(request.grid(), null);
    } else {
      ArchiveGrids archive = new ArchiveGrids(engine, request.inputs(), err);
      archive.scans().forEach(this::compare);
      context.put("rejected_files", archive.rejectedFiles());
    }
    if (tallies.isEmpty()) {
      throw new JobException("No " + pixelNoun() + " looks at the Earth" + boxPhrase());
    }
    AngleSums all = tallies.stream().reduce(AngleSums::plus).orElseThrow();
    all.tiles()
        .repartition(1)
        .sortWithinPartitions("grid", "tile_y", "tile_x")
        .write()
        .parquet(folder.stage(TILES).toString());
    Map<String, Object> summary =
        (figures.size() == 1 ? figures.get(0) : new AngleStatistics(all)).json();
    summary.putAll(context);
    summary.put("grids", gridSummaries);
    folder.write(SUMMARY, Json.bytes(summary));
    folder.write(REPORT, html.bytes());
  }

  private void compare(FixedGrid grid, @Nullable Long scans) {
    Map<String, Object> summary = new LinkedHashMap<>(Map.of("grid", grid.toString()));
    gridSummaries.add(summary);
    String title = grid + ": ";
    if (scans != null) {
      summary.put("scans", scans);
      title += Words.count(scans, "scan") + ", ";
    }
    ComparedRegion region = ComparedRegion.of(grid, request.box());
    AngleStatistics found = region.window().isEmpty() ? null : measure(region, title);
    if (found == null) {
      summary.put("pixels", 0);
      title += "no " + pixelNoun() + boxPhrase();
      html.heading(title);
      results.add(new Result(title, List.of(), List.of(), List.of()));
    } else {
      summary.putAll(found.json());
    }
  }

  /** Null if the region has no pixel. */
  private @Nullable AngleStatistics measure(ComparedRegion region, String titleStart) {
    SparkSession spark = engine.sql();
    Dataset<Row> coast = AngleDifferences.of(region, region.coast(spark));
    Dataset<Row> pixels =
        request.coastOnly() ? coast : AngleDifferences.of(region, region.every(spark, 1));
    AngleSums tally = AngleSums.of(region.grid(), pixels);
    tally.sums().persist(StorageLevel.DISK_ONLY());
    persisted.add(tally.sums());
    AngleStatistics found;
    // The coast alone is soon done.
    try (TaskProgress unused = request.coastOnly() ? null : new TaskProgress(spark, region, err)) {
      found = new AngleStatistics(tally);
    }
    if (found.pixels() == 0) {
      return null;
    }
    tallies.add(tally);
    figures.add(found);
    String title = titleStart + Words.count(found.pixels(), pixelNoun()) + boxPhrase();
    results.add(new Result(title, AngleStatistics.HEADINGS, found.table(), found.sentences()));

    html.heading(title).table(AngleStatistics.HEADINGS, found.table());
    html.paragraph(String.join(" ", found.sentences()));
    DifferenceMap coastCells = DifferenceMap.of(region, coast, AnglesReport.COAST_CELLS);
    AnglesReport report = new AnglesReport(html, found);
    report.addMaps(
        request.coastOnly()
            ? coastCells
            : DifferenceMap.sampled(spark, region, AnglesReport.MAP_SIDE));
    report.addHistogram();
    report.addCoast(coastCells);
    return found;
  }

  private String pixelNoun() {
    return request.coastOnly() ? "coast pixel" : "pixel";
  }

  private String boxPhrase() {
    return request.box() == null ? "" : " in the box " + request.box();
  }
}

package org.fixedgrid.jobs.verify;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.plan.BatchSize;
import org.fixedgrid.read.plan.HeaderBatches;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.commit.ResultFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.RowFilters;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.tasks.Rdds;

/** One run of {@code verify}: a batch of files, or a month of a dataset, at a time. */
public final class Verify {
  public static final String REPORT = "report.html";
  private static final String SCENES = "scenes";
  private static final String LANDMARKS = "landmarks";
  private static final int TASKS_PER_CORE = 4;
  private static final int SCENES_PER_FILE = 2000;

  private final Engine engine;
  private final Selection selection;
  private final ReadOptions options;
  private final PrintWriter err;
  private final VerifySummary summary = new VerifySummary();

  /** Progress and rejected files are reported to {@code err}. */
  public Verify(Engine engine, Selection selection, ReadOptions options, PrintWriter err) {
    this.engine = engine;
    this.selection = selection;
    this.options = options;
    this.err = err;
  }

  /** Inputs are files, folders, globs or datasets. */
  public VerifySummary run(List<String> inputs, String out) throws IOException {
    Storage storage = engine.storage();
    DatasetFolder.requireOutside(storage, out, inputs);
    Map<Path, DatasetFolder> datasets = new LinkedHashMap<>();
    List<String> files = new ArrayList<>();
    for (String input : inputs) {
      Optional<DatasetFolder> dataset = DatasetFolder.find(storage, storage.qualify(input));
      dataset.ifPresentOrElse(found -> datasets.put(found.root(), found), () -> files.add(input));
    }
    try (ResultFolder folder =
        ResultFolder.open(storage, out, "verify", SCENES, LANDMARKS, REPORT)) {
      if (!files.isEmpty()) {
        checkFiles(files, storage, folder);
      }
      for (DatasetFolder dataset : datasets.values()) {
        checkDataset(dataset, folder);
      }
      if (summary.scenes() == 0) {
        throw new JobException(
            summary.rejectedFiles() > 0
                ? "No input could be read"
                : "No scene in the input has the bands and times asked for");
      }
      folder.write(REPORT, VerifyReport.of(summary));
      folder.publish();
    }
    return summary;
  }

  private void checkFiles(List<String> inputs, Storage storage, ResultFolder folder)
      throws IOException {
    JavaSparkContext spark = engine.context();
    Plan.Request request =
        new Plan.Request(
            inputs,
            selection,
            hint -> true,
            options,
            BatchSize.of(engine.workers()),
            folder.path(REPORT).getParent(),
            null);
    LongAccumulator done = spark.sc().longAccumulator();
    LongAccumulator doneBytes = spark.sc().longAccumulator();
    try (Plan plan = new Plan(engine.workers(), storage, request);
        Progress unused =
            new Progress(
                err, "scene", done::sum, () -> doneBytes.sum() / (plan.plannedBytes() + 1.0))) {
      HeaderBatches batches = plan.headers();
      for (Headers headers : batches) {
        List<Scene> scenes = headers.scenes(selection);
        List<Rejection> rejections = new ArrayList<>(headers.rejections());
        if (!scenes.isEmpty()) {
          long bytesEach = plan.plannedBytes() / plan.batchCount() / scenes.size();
          CollectionAccumulator<Rejection> damaged = spark.sc().collectionAccumulator();
          keep(
              findings(scenes, storage, damaged)
                  .map(
                      finding -> {
                        done.add(1);
                        doneBytes.add(bytesEach);
                        return finding;
                      }),
              folder);
          rejections.addAll(damaged.value());
        }
        reject(rejections);
      }
      batches.absentBands().forEach(band -> err.println("No file has the band " + band + "."));
    }
  }

  private JavaRDD<SceneFinding> findings(
      List<Scene> scenes, Storage storage, CollectionAccumulator<Rejection> damaged) {
    JavaSparkContext spark = engine.context();
    ReadOptions reading = options;
    return Rdds.parallelize(
            spark, scenes, Math.min(scenes.size(), TASKS_PER_CORE * spark.defaultParallelism()))
        .flatMap(
            scene -> {
              try {
                return List.of(SceneCheck.of(storage, scene, reading)).iterator();
              } catch (RejectedFileException e) {
                damaged.add(e.rejection());
                return Collections.emptyIterator();
              }
            });
  }

  // A file shows once for each of its bands, and again if a task is retried.
  private void reject(List<Rejection> rejections) {
    Map<String, Rejection> byPath = new LinkedHashMap<>();
    rejections.forEach(rejection -> byPath.putIfAbsent(rejection.path(), rejection));
    byPath.values().forEach(rejection -> err.println("Rejected " + rejection));
    summary.reject(byPath.size());
  }

  private void checkDataset(DatasetFolder dataset, ResultFolder folder) throws IOException {
    if (dataset.info().kind() == DatasetKind.MEANS) {
      throw new JobException(
          dataset.root() + " is an aggregate: verify the scenes that it was made from");
    }
    if (dataset.info().kind() == DatasetKind.MOSAIC) {
      throw new JobException(
          dataset.root() + " is a mosaic of several satellites: verify their scenes instead");
    }
    dataset.tellAbsent(err);
    for (YearMonth month : dataset.months()) {
      if (RowFilters.overlaps(month, selection.from(), selection.until())
          && !dataset.files(month).isEmpty()) {
        Dataset<Row> rows =
            dataset
                .read(engine.sql(), dataset.files(month))
                .where(RowFilters.bands(selection.bands()))
                .where(RowFilters.times(selection.from(), selection.until()));
        JavaRDD<TileRow> tiles = dataset.tiles(rows);
        int partitions = Math.max(tiles.getNumPartitions(), engine.context().defaultParallelism());
        keep(TileCheck.of(tiles, options, partitions), folder);
        err.println("Checked " + month + " of " + dataset.root());
      }
    }
  }

  private void keep(JavaRDD<SceneFinding> found, ResultFolder folder) {
    try (Rdds.Persisted<SceneFinding> kept = new Rdds.Persisted<>(found)) {
      JavaRDD<SceneFinding> findings = kept.rdd();
      VerifySummary batch =
          Rdds.aggregate(findings, VerifySummary::new, VerifySummary::add, VerifySummary::merge);
      summary.merge(batch);
      JavaRDD<SceneFinding> few = findings.coalesce((int) (1 + batch.scenes() / SCENES_PER_FILE));
      append(few.map(FindingTables::scene), FindingTables.SCENES, folder.stage(SCENES));
      append(
          few.flatMap(
              each ->
                  each.matches().stream()
                      .map(match -> FindingTables.landmark(each, match))
                      .iterator()),
          FindingTables.LANDMARKS,
          folder.stage(LANDMARKS));
    }
  }

  private void append(JavaRDD<Row> rows, StructType schema, Path table) {
    engine
        .sql()
        .createDataFrame(rows, schema)
        .write()
        .mode(SaveMode.Append)
        .parquet(table.toString());
  }
}

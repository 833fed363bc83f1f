package org.fixedgrid.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.read.plan.BatchSize;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.source.ScanHeights.Paired;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Plans one query on the data source. */
final class SceneScan implements SupportsPushDownFilters, Scan, Batch {
  private final SourceOptions options;
  private final JavaSparkContext spark;
  private final Storage storage;
  private final SkippedInput skipped;
  private Pruning pruning;
  private @Nullable Work work;

  private record Work(List<List<Piece>> tasks, Recipe recipe) {}

  SceneScan(SourceOptions options) {
    this.options = options;
    this.skipped = new SkippedInput(options.strict());
    SparkSession session = SparkSession.active();
    this.spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    this.storage = options.hadoop().storage(session);
    this.pruning = new Pruning(List.of(), options.selection());
  }

  @Override
  public Filter[] pushFilters(Filter[] filters) {
    pruning = new Pruning(List.of(filters), options.selection());
    return filters;
  }

  @Override
  public Filter[] pushedFilters() {
    return pruning.filters().toArray(Filter[]::new);
  }

  @Override
  public Scan build() {
    return this;
  }

  @Override
  public StructType readSchema() {
    return ShiftColumns.schema(options);
  }

  @Override
  public String description() {
    return "to " + options.regridding().target() + ", pruned by " + pruning.filters();
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return work().tasks().stream().map(SceneReader.Task::new).toArray(InputPartition[]::new);
  }

  private synchronized Work work() {
    if (work == null) {
      try {
        DatasetInfo.refuseAsScenes(
            storage,
            options.paths(),
            "the fixedgrid source reads scenes' files; read it with spark.read.parquet(DIR), or in"
                + " SQL as parquet.`DIR`");
        ReadOptions reading = options.readingFrom(storage);
        Regridding regridding = options.regriddingFrom(storage);
        List<Scene> scenes = scenes(reading, regridding.placing().cloudHeight());
        ReadOptions narrowed = reading.with(reading.calibration().narrowedTo(scenes));
        work =
            new Work(
                reading.screen()
                    ? Piece.whole(scenes)
                    : Piece.divide(scenes, regridding.target(), spark.defaultParallelism()),
                new Recipe(
                    storage, narrowed, ShiftColumns.shifted(spark, storage, regridding, scenes)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return work;
  }

  private List<Scene> scenes(ReadOptions reading, @Nullable CloudHeight cloudHeight)
      throws IOException {
    Selection selection =
        options.selection().withAids(cloudHeight == null ? List.of() : cloudHeight.bands());
    Pruning names = new Pruning(pruning.filters(), selection);
    Workers workers = Workers.of(spark);
    Plan.Request request =
        new Plan.Request(
            options.paths(), selection, names::mayKeep, reading, BatchSize.of(workers), null, null);
    List<Scene> scenes = new ArrayList<>();
    try (Plan plan = new Plan(workers, storage, request)) {
      Headers headers = plan.headers().together();
      headers.rejections().forEach(rejection -> skipped.refuse(rejection.toString()));
      headers.passedOver().stream()
          .filter(file -> file.fate() == Fate.NOT_SELECTED)
          .forEach(file -> skipped.note(file.path() + ": " + file.reason()));
      headers
          .verdicts()
          .forEach(
              (path, verdict) ->
                  LoggerFactory.getLogger(FixedGridSource.class).warn("{}: {}", path, verdict));
      Function<Scene, Paired> pairing = pairing(headers, selection, cloudHeight);
      for (Scene scene : headers.joinedScenes(selection)) {
        if (!selection.keepsBand(scene.parts().get(0)) || !pruning.mayKeep(scene)) {
          continue;
        }
        Paired paired = pairing.apply(scene);
        if (!scene.isComplete() && !options.allowIncomplete()) {
          skipped.refuse(scene + " lacks segments " + scene.missingSegments());
        } else if (paired.lack().isEmpty() || (options.allowIncomplete() && paired.hasPixels())) {
          scenes.add(paired.scene());
        } else {
          skipped.refuse(scene + " " + paired.lack());
        }
      }
    }
    return scenes;
  }

  private Function<Scene, Paired> pairing(
      Headers headers, Selection selection, @Nullable CloudHeight cloudHeight) {
    if (cloudHeight == null) {
      return scene -> new Paired(scene, "");
    }
    ScanHeights heights = new ScanHeights(cloudHeight);
    heights
        .add(headers.parts().stream().filter(selection::isAid).toList())
        .forEach(rejection -> skipped.refuse(rejection.toString()));
    return heights::pair;
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new SceneReader.Factory(work().recipe(), pruning, options.encoding(), skipped);
  }
}

package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.RunLog;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.Provenance;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.incremental.KeptMonths;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.fixedgrid.tasks.Engine;

/** One run: brings each period of the result up to date, then the series and the report. */
public final class Aggregate {
  public static final String REPORT = AggregateFolder.REPORT;
  public static final String SERIES = AggregateFolder.SERIES;

  private final Engine engine;
  private final AggregateSettings settings;
  private final Expressions expressions;
  private final PrintWriter progress;

  /**
   * How a run ended.
   *
   * @param withoutMean each series and period of the result that has scans, but too few everywhere
   * @param warnings of what was made, but rests on little
   */
  public record Outcome(
      AggregateTally tally, KeptMonths kept, List<String> withoutMean, List<String> warnings) {}

  private record Summary(String dataset, AggregateTally periods, List<String> keptBecause) {}

  public Aggregate(
      Engine engine, AggregateSettings settings, Expressions expressions, PrintWriter progress) {
    this.expressions = expressions;
    this.engine = engine;
    this.settings = settings;
    this.progress = progress;
  }

  /** The paths are as the user typed them. */
  public Outcome run(String dataset, String out) throws IOException {
    Instant started = Instant.now();
    Storage storage = engine.storage();
    DatasetReader scans = open(storage, dataset).deriving(expressions, settings.selection());
    Path root = storage.qualify(out);
    storage.requireOutside(out, scans.dataset().root());
    AggregateFolder output = new AggregateFolder(storage, root);
    DatasetInfo ours = settings.info(scans.info(), null);
    // A folder that is not ours is refused before the lock can leave a trace in it.
    if (!OutputFolder.isMidCommit(storage, root)) {
      output.requireTakes(ours);
    }
    try (OutputFolder lock = OutputFolder.lock(storage, root)) {
      output.makeReady(lock, ours);
      TimeSpan span = settings.span();
      KeptMonths kept = new KeptMonths();
      DatasetReader input =
          settings.product().hasBaseYears() ? monthly(scans, span, root, kept) : scans;
      PeriodUpdate.Outcome done =
          new PeriodUpdate(engine, input, scans.info(), settings, span, lock, progress).run();
      Provenance.of(storage, scans.dataset()).addTo(lock, "");
      AggregateConclusion.Concluded concluded =
          new AggregateConclusion(engine, settings, lock).commit();
      Outcome outcome =
          new Outcome(
              done.tally(),
              kept.plus(done.kept()),
              concluded.withoutMean(),
              Stream.concat(scans.lackingScans().stream(), concluded.warnings().stream()).toList());
      if (done.tally().made() + done.tally().removed() > 0) {
        Transaction last = lock.begin();
        RunLog.stage(
            last,
            "aggregate",
            started,
            new Summary(scans.dataset().root().toString(), done.tally(), outcome.kept.lines()));
        last.commit();
      }
      return outcome;
    }
  }

  private DatasetReader open(Storage storage, String path) throws IOException {
    Path root = storage.qualify(path);
    if (DatasetInfo.read(storage, root).isEmpty()
        && storage.exists(new Path(root, "mosaic/" + DatasetInfo.FILE))) {
      throw new JobException(
          path + " is not a dataset, but " + path.replaceFirst("/*$", "/mosaic") + " is one");
    }
    DatasetFolder dataset = DatasetFolder.open(storage, path);
    if (dataset.info().kind() == DatasetKind.MEANS) {
      throw new JobException(
          path + " holds means already; give aggregate the dataset that they were made from");
    }
    DatasetReader reader = new DatasetReader(engine, dataset);
    if (!reader.hasRows()) {
      throw new JobException("There are no rows in " + path);
    }
    return reader;
  }

  /** Kept beside the result, so that a new month does not have the base years read again. */
  private DatasetReader monthly(DatasetReader scans, TimeSpan span, Path root, KeptMonths kept)
      throws IOException {
    YearRange base = settings.base();
    TimeSpan baseSpan = base == null ? TimeSpan.ALL : TimeSpan.of(base);
    TimeSpan needed =
        settings.product() == TimeProduct.ANOMALY
            ? span.hull(baseSpan)
            : span.intersection(baseSpan);
    Path folder = new Path(root, AggregateFolder.MONTHLY);
    AggregateFolder output = new AggregateFolder(engine.storage(), folder);
    try (OutputFolder lock = OutputFolder.lock(engine.storage(), folder)) {
      output.makeReady(lock, settings.monthly().info(scans.info(), null));
      kept.plus(
          new PeriodUpdate(engine, scans, scans.info(), settings.monthly(), needed, lock, progress)
              .run()
              .kept());
    }
    return new DatasetReader(engine, DatasetFolder.open(engine.storage(), folder.toString()));
  }
}

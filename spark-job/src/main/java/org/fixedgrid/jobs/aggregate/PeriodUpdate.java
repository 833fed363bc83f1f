package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.jobs.aggregate.survey.InputStock;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.MonthRecord;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.jspecify.annotations.Nullable;

/** Brings the periods in one folder up to date with one input, a few months to a commit. */
final class PeriodUpdate {
  /** Small months share a commit, as each costs a few Spark jobs. These bound a crash's cost. */
  private static final long BATCH_BYTES_PER_CORE = 4L << 30;

  private static final int BATCH_MONTHS = 48;

  private final Engine engine;
  private final AggregateSettings settings;
  private final TimeSpan span;
  private final OutputFolder lock;
  private final AggregateFolder output;
  private final InputReview input;
  private final InputStock stock;
  private final @Nullable YearRange years;

  /** Surveys the input: scans or, for a product with base years, monthly means. */
  PeriodUpdate(
      Engine engine,
      DatasetFolder dataset,
      AggregateSettings settings,
      TimeSpan span,
      OutputFolder lock)
      throws IOException {
    this.engine = engine;
    this.settings = settings;
    this.span = span;
    this.lock = lock;
    output = new AggregateFolder(lock.storage(), lock.root());
    boolean ofMonths = settings.product().hasBaseYears();
    Selection bands = ofMonths ? Selection.ALL : settings.selection();
    input = new InputReview(engine, dataset, output, ofMonths ? TimeSpan.ALL : span, bands);
    input.requireBands(bands);
    Optional<String> other = ofMonths ? Optional.empty() : input.otherInput(output);
    if (other.isPresent()) {
      throw new JobException(
          lock.root() + " holds the means of " + other.get() + "; choose another --out");
    }
    stock = new InputStock(input.surveys(), bands);
    years = ofMonths ? baseYears() : null;
    Coarsening coarsening = settings.coarsening();
    for (SeriesKey series : input.series()) {
      if (coarsening != null && bands.keepsBand(series.band(), series.channel())) {
        coarsening.requireCoarserThan(Grid.parse(series.grid()));
      }
    }
  }

  private YearRange baseYears() {
    YearRange base = settings.base();
    TimeSpan within = base == null ? TimeSpan.ALL : TimeSpan.of(base);
    TimeSpan wanted =
        settings.product() == TimeProduct.CLIMATOLOGY ? within.intersection(span) : within;
    SortedSet<YearMonth> months = stock.months();
    months.removeIf(month -> !wanted.overlaps(TimeSpan.of(month)));
    if (months.isEmpty()) {
      throw new JobException(
          "No month of the base years has enough scans for a mean. "
              + settings.rules().advice(TimeProduct.MONTHLY));
    }
    return base == null ? new YearRange(months.first().getYear(), months.last().getYear()) : base;
  }

  /** The result is described as made from a dataset of scans. */
  AggregateTally run(DatasetInfo scans, PrintWriter progress) throws IOException {
    Optional<DatasetInfo> existing = output.existing();
    // A result that was converted stays so.
    DatasetInfo info =
        settings
            .info(scans, years)
            .with(existing.map(DatasetInfo::encoding).orElse(Encoding.PLAIN));
    PeriodPlanner planner = new PeriodPlanner(settings, span, years, stock);
    if (existing.isEmpty()
        && planner.months().stream().allMatch(m -> planner.periods(m).isEmpty())) {
      throw new JobException("The dataset has no scans in the time that was asked for");
    }
    boolean isNewBase = existing.isPresent() && !existing.get().equals(info);
    if (existing.isEmpty() || isNewBase || input.hasNews()) {
      Transaction transaction = lock.begin();
      transaction.put(DatasetInfo.FILE, info.json());
      input.stage(transaction);
      if (isNewBase) {
        clear(transaction);
      }
      transaction.commit();
    }
    DatasetFolder dataset = output.dataset();
    SortedMap<YearMonth, List<DataFile>> oldFiles = AggregateFolder.files(dataset);
    List<MonthPlan> plans = new ArrayList<>();
    AggregateTally tally = plan(planner, oldFiles, plans);
    return tally.plus(write(plans, new MonthWriter(engine, input, dataset, oldFiles), progress));
  }

  /** No row made against other base years may stand under the new description. */
  private void clear(Transaction transaction) throws IOException {
    output.dataset().files().forEach(file -> transaction.remove(file.place()));
    for (YearMonth month : output.pages(AggregateFolder.RECORDS, MonthRecord.class).keySet()) {
      AggregateFolder.put(
          transaction, AggregateFolder.page(AggregateFolder.RECORDS, month), MonthRecord.NONE);
    }
  }

  /** Adds the months that must change to the plans, and counts the periods that need not. */
  private AggregateTally plan(
      PeriodPlanner planner, Map<YearMonth, List<DataFile>> oldFiles, List<MonthPlan> plans)
      throws IOException {
    Map<YearMonth, MonthRecord> records = output.pages(AggregateFolder.RECORDS, MonthRecord.class);
    SortedSet<YearMonth> months = new TreeSet<>(planner.months());
    months.addAll(records.keySet());
    months.addAll(oldFiles.keySet());
    months.removeIf(month -> !planner.reaches(TimeSpan.of(month)));
    int unchanged = 0;
    for (YearMonth month : months) {
      MonthRecord record = records.getOrDefault(month, MonthRecord.NONE);
      boolean isWhole = record.files() == oldFiles.getOrDefault(month, List.of()).size();
      MonthPlan plan = planner.plan(month, isWhole ? record.periods() : Map.of());
      unchanged += plan.periods().size() - plan.made().size();
      if (!isWhole || !plan.made().isEmpty() || plan.removed() > 0) {
        plans.add(plan);
      }
    }
    return new AggregateTally(0, unchanged, 0, 0, 0);
  }

  private AggregateTally write(List<MonthPlan> plans, MonthWriter writer, PrintWriter progress)
      throws IOException {
    AggregateTally tally = AggregateTally.NONE;
    long limit = BATCH_BYTES_PER_CORE * engine.context().defaultParallelism();
    double tiles = plans.stream().mapToLong(plan -> input.tiles(plan.work().folders())).sum();
    try (Progress unused =
        new Progress(progress, "tile", writer::tilesRead, () -> writer.tilesRead() / tiles)) {
      List<MonthPlan> batch = new ArrayList<>();
      long bytes = 0;
      for (int i = 0; i < plans.size(); i++) {
        batch.add(plans.get(i));
        bytes += DataFile.totalBytes(input.files(plans.get(i).work().folders()));
        if (i == plans.size() - 1 || bytes >= limit || batch.size() == BATCH_MONTHS) {
          Transaction transaction = lock.begin();
          tally = tally.plus(writer.stage(batch, transaction));
          transaction.commitInBackground();
          batch.clear();
          bytes = 0;
        }
      }
    }
    lock.awaitCommit();
    return tally;
  }
}

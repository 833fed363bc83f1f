package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.jobs.aggregate.input.InputStock;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.incremental.IncrementalJob;
import org.fixedgrid.store.incremental.KeptMonths;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;

/** Brings the periods in one folder up to date with one input. */
final class PeriodUpdate extends IncrementalJob<MonthPlan> {
  private static final long BATCH_BYTES_PER_CORE = 4L << 30;

  private final DatasetReader dataset;
  private final TimeSpan span;
  private final OutputFolder lock;
  private final AggregateFolder output;
  private final SortedMap<YearMonth, MonthRecord> records;
  private final InputReview input;
  private final PeriodPlanner planner;
  private final DatasetInfo info;
  private final DatasetWriter writer;
  private final String options;
  private final TimeProduct product;
  private final PrintWriter progress;
  private AggregateTally tally = AggregateTally.NONE;

  /** What a run did, and the months that it left. */
  record Outcome(AggregateTally tally, KeptMonths kept) {}

  /**
   * Reviews the input: scans or, for a product with base years, monthly means.
   *
   * @param scans describes the dataset that the result is said to be made from
   */
  PeriodUpdate(
      Engine engine,
      DatasetReader dataset,
      DatasetInfo scans,
      AggregateSettings settings,
      TimeSpan span,
      OutputFolder lock,
      PrintWriter progress)
      throws IOException {
    super(engine, List.of(dataset), "tile", BATCH_BYTES_PER_CORE);
    this.dataset = dataset;
    this.lock = lock;
    this.progress = progress;
    product = settings.product();
    // The monthly means of a climatology are those that this run or an earlier one asked for.
    this.span = product.isOverYears() ? TimeSpan.ALL : span;
    output = new AggregateFolder(lock.storage(), lock.root());
    records = output.records().all();
    boolean ofMonths = settings.product().hasBaseYears();
    Selection bands = ofMonths ? Selection.ALL : settings.selection();
    TimeSpan due =
        records.entrySet().stream()
            .filter(each -> each.getValue().lacksRows())
            .map(each -> product.spanAround(each.getKey()))
            .reduce(wholePeriods(span), TimeSpan::hull);
    input = new InputReview(dataset, output, ofMonths ? TimeSpan.ALL : due, bands);
    input.requireBands();
    Optional<String> other = ofMonths ? Optional.empty() : input.otherInput(records.values());
    if (other.isPresent()) {
      throw new JobException(
          lock.root() + " holds the means of " + other.get() + "; choose another --out");
    }
    Coarsening coarsening = settings.coarsening();
    for (SeriesKey series : input.series()) {
      if (coarsening != null && bands.keepsBand(series.band(), series.channel())) {
        coarsening.requireCoarserThan(Grid.parse(series.grid()));
      }
    }
    InputStock stock = input.stock();
    Optional<DatasetInfo> existing = output.existing();
    YearRange years = ofMonths ? BaseYears.of(settings, dataset, stock.months(), existing) : null;
    planner = new PeriodPlanner(settings, years, stock, input.fullestStock());
    options = years + stock.allClasses();
    // A result that was converted stays so.
    info =
        settings
            .info(scans, years)
            .with(existing.map(DatasetInfo::encoding).orElse(Encoding.PLAIN));
    writer = new DatasetWriter(engine, lock, "", info, progress);
  }

  /** A season or a year that a span reaches into keeps the months that it had. */
  private TimeSpan wholePeriods(TimeSpan times) {
    return new TimeSpan(
        times.from().equals(Instant.MIN)
            ? times.from()
            : product.spanAround(TileLabel.monthOf(times.from())).from(),
        times.until().equals(Instant.MAX)
            ? times.until()
            : product.spanAround(TileLabel.monthOf(times.until().minusNanos(1))).until());
  }

  Outcome run() throws IOException {
    if (writer.isNew()
        && months().stream()
            .allMatch(month -> planner.plan(month, span, Map.of()).periods().isEmpty())) {
      throw new JobException(
          "The dataset has no scans in the time that was asked for"
              + dataset.lackingScans().stream()
                  .map(line -> ". " + line)
                  .collect(Collectors.joining()));
    }
    prepare();
    writer.list(months());
    Skipped skipped = update(progress);
    lock.awaitCommit();
    int unchanged = skipped.unchanged().stream().mapToInt(month -> periods(month).size()).sum();
    return new Outcome(tally.plus(new AggregateTally(0, unchanged, 0, 0, 0)), skipped.kept());
  }

  /** Commits the description and the review of the input, with the records that they outdate. */
  private void prepare() throws IOException {
    boolean isNewBase = output.existing().filter(existing -> !existing.equals(info)).isPresent();
    Map<YearMonth, MonthRecord> outdated = new TreeMap<>();
    if (isNewBase) {
      // No row made against other base years may stand under the new description.
      for (YearMonth month : writer.reader().months()) {
        writer.clear(month);
      }
      records.forEach(
          (month, record) -> outdated.put(month, record.withoutRows(ScanCounts.none())));
    } else if (records.values().stream().anyMatch(record -> record.input() == null)) {
      InputStock before = input.earlierStock();
      for (Map.Entry<YearMonth, MonthRecord> each : records.entrySet()) {
        MonthRecord record = each.getValue();
        if (record.input() == null) {
          ScanCounts used = planner.count(before, each.getKey());
          boolean isWhole = record.files() == writer.month(each.getKey()).files().size();
          outdated.put(
              each.getKey(),
              isWhole
                  ? new MonthRecord(record.periods(), MonthInput.unknown(used))
                  : record.withoutRows(used));
        }
      }
    }
    if (writer.isNew() || isNewBase || input.hasNews() || !outdated.isEmpty()) {
      input.stage(writer.transaction());
      for (Map.Entry<YearMonth, MonthRecord> each : outdated.entrySet()) {
        output.records().put(writer.transaction(), each.getKey(), each.getValue());
      }
      records.putAll(outdated);
      writer.commit();
    }
  }

  private SortedMap<String, MonthRecord.Period> periods(YearMonth month) {
    MonthRecord record = records.get(month);
    return record == null ? Collections.emptySortedMap() : record.periods();
  }

  @Override
  protected SortedSet<YearMonth> months() {
    SortedSet<YearMonth> months = new TreeSet<>(planner.months());
    if (!product.isOverYears()) {
      dataset.months().forEach(month -> months.add(product.monthsAround(month).get(0)));
    }
    months.addAll(records.keySet());
    months.removeIf(
        month ->
            !span.overlaps(product.spanAround(month))
                && Optional.ofNullable(records.get(month))
                    .filter(MonthRecord::lacksRows)
                    .isEmpty());
    return months;
  }

  @Override
  protected List<YearMonth> needs(YearMonth month) {
    return planner.needs(month);
  }

  @Override
  protected List<YearMonth> borders(YearMonth month) {
    return dataset.info().kind() == DatasetKind.MEANS ? List.of() : super.borders(month);
  }

  @Override
  protected String options(YearMonth month) {
    return options + span.intersection(product.spanAround(month));
  }

  @Override
  protected Optional<MonthInput> madeFrom(YearMonth month) {
    return Optional.ofNullable(records.get(month)).map(MonthRecord::input);
  }

  @Override
  protected boolean isWhole(YearMonth month) throws IOException {
    return writer.month(month).isIntact();
  }

  @Override
  protected String howToRemake(YearMonth month) {
    return "delete " + output.records().path(month) + " to have the month made from what is left";
  }

  @Override
  protected MonthPlan plan(YearMonth month) throws IOException {
    MonthRecord record = records.get(month);
    if (record == null) {
      // Nothing says which times its rows are of, so they give way only to the whole month.
      return planner.plan(
          month, writer.month(month).files().isEmpty() ? span : TimeSpan.ALL, Map.of());
    }
    return planner.plan(
        month, span, (isWhole(month) ? record : record.withoutRows(ScanCounts.none())).periods());
  }

  @Override
  protected void write(List<Due<MonthPlan>> batch, Meter meter) throws IOException {
    List<MonthPlan> plans = batch.stream().map(Due::plan).filter(MonthPlan::changesRows).toList();
    if (!plans.isEmpty()) {
      List<Grid> grids =
          input.series().stream().map(SeriesKey::grid).distinct().map(Grid::parse).toList();
      SortedTiles.Written written =
          new MonthWriter(dataset, grids, writer, info).stage(plans, meter);
      tally = tally.plus(new AggregateTally(0, 0, 0, written.rows(), written.bytes()));
    }
    for (Due<MonthPlan> due : batch) {
      MonthPlan plan = due.plan();
      output
          .records()
          .put(writer.transaction(), due.month(), new MonthRecord(plan.periods(), due.input()));
      tally =
          tally.plus(
              new AggregateTally(plan.made().size(), plan.kept().size(), plan.removed(), 0, 0));
    }
    writer.commit();
  }
}

package org.fixedgrid.jobs.reconcile.report;

import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fixedgrid.intercal.bias.BiasCorrection;
import org.fixedgrid.intercal.bias.BiasHistory;
import org.fixedgrid.intercal.bias.BiasStep;
import org.fixedgrid.intercal.bias.OrthogonalLine;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.trend.Trend;
import org.fixedgrid.jobs.reconcile.compare.PairTables;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.table.ResultTable;

/** The files of {@code biases/}. They are written even when empty, so that queries always work. */
public final class BiasTables {
  public static final String FOLDER = "biases";
  private static final String DAILY = FOLDER + "/daily.parquet";
  private static final String MONTHLY = FOLDER + "/monthly.parquet";
  private static final String TRENDS = FOLDER + "/trends.parquet";
  private static final String STEPS = FOLDER + "/steps.parquet";
  private static final String CORRECTIONS = FOLDER + "/corrections.parquet";
  public static final List<String> PLACES = List.of(DAILY, MONTHLY, TRENDS, STEPS, CORRECTIONS);

  private record Month(PlatformPair series, YearMonth month, long days, Moments moments) {}

  private record Whole(BiasHistory history, Moments moments, Trend trend) {}

  private final Transaction transaction;

  public BiasTables(Transaction transaction) {
    this.transaction = transaction;
  }

  public void stage(
      List<BiasHistory> histories, List<BiasStep> steps, List<BiasCorrection> corrections)
      throws IOException {
    stage(
        DAILY,
        statistics(PairTables.of(PairDay::series).day("day", PairDay::date), PairDay::moments),
        histories.stream().flatMap(history -> history.days().stream()));
    stage(
        MONTHLY,
        statistics(
            PairTables.of(Month::series)
                .text("month", month -> month.month.toString())
                .count("days", Month::days),
            Month::moments),
        histories.stream().flatMap(BiasTables::months));
    stage(
        TRENDS,
        trends(),
        histories.stream()
            .filter(history -> !history.days().isEmpty())
            .map(history -> new Whole(history, history.total(), history.trend())));
    stage(
        STEPS,
        PairTables.of(BiasStep::series)
            .day("day", each -> each.step().date())
            .number("size", each -> each.step().size())
            .number("size_stderr", each -> each.step().stderr())
            .optionalText("moved", each -> Optional.ofNullable(each.moved())),
        steps.stream());
    stage(CORRECTIONS, corrections(), corrections.stream());
  }

  private <T> void stage(String place, ResultTable<T> table, Stream<T> rows) throws IOException {
    table.stage(transaction, place, rows);
  }

  private static Stream<Month> months(BiasHistory history) {
    return history.months().entrySet().stream()
        .map(
            month ->
                new Month(
                    history.series(),
                    month.getKey(),
                    history.days().stream()
                        .filter(day -> YearMonth.from(day.date()).equals(month.getKey()))
                        .count(),
                    month.getValue()));
  }

  private static <T> ResultTable<T> statistics(ResultTable<T> table, Function<T, Moments> moments) {
    Function<T, OrthogonalLine> line = moments.andThen(OrthogonalLine::fit);
    return table
        .count("n", row -> moments.apply(row).n())
        .number("mean_diff", row -> moments.apply(row).meanDiff())
        .number("stddev_diff", row -> moments.apply(row).stddevDiff())
        .number("rms_diff", row -> moments.apply(row).rmsDiff())
        .number("mean_b", row -> moments.apply(row).meanB())
        .number("stddev_b", row -> Math.sqrt(moments.apply(row).varB()))
        .number("correlation", row -> moments.apply(row).correlation())
        .number("slope", row -> line.apply(row).slope())
        .number("intercept", row -> line.apply(row).intercept())
        .number("slope_min", row -> line.apply(row).slopeMin())
        .number("slope_max", row -> line.apply(row).slopeMax());
  }

  private static ResultTable<Whole> trends() {
    Function<Whole, List<PairDay>> days = whole -> whole.history.days();
    return statistics(
            PairTables.<Whole>of(whole -> whole.history.series())
                .day("first_day", days.andThen(all -> all.get(0).date()))
                .day("last_day", days.andThen(all -> all.get(all.size() - 1).date()))
                .count("days", whole -> days.apply(whole).size()),
            Whole::moments)
        .number("trend_per_year", whole -> whole.trend.perYear())
        .number("trend_stderr", whole -> whole.trend.stderrPerYear())
        .number("effective_days", whole -> whole.trend.effectiveDays());
  }

  private static ResultTable<BiasCorrection> corrections() {
    return new ResultTable<BiasCorrection>()
        .text("month", BiasCorrection::month)
        .text("platform", BiasCorrection::platform)
        .text("channel", each -> each.measure().channel())
        .text("kind", each -> each.measure().kind().toString())
        .text("units", each -> each.measure().units())
        .number("gain", each -> each.leftAlone() ? Double.NaN : each.gain())
        .number("offset", each -> each.leftAlone() ? Double.NaN : each.offset())
        .text("chain", BiasCorrection::route)
        .text("fit", each -> String.join(", ", each.fits()))
        .count("n", BiasCorrection::n);
  }
}

package org.fixedgrid.jobs.reconcile.correct;

import java.io.IOException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.intercal.fit.FitSkill;
import org.fixedgrid.intercal.limb.ElmerTable;
import org.fixedgrid.intercal.limb.LimbAxis;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.LimbSurface;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.intercal.solar.SolarSeries;
import org.fixedgrid.intercal.spectral.BandRegression;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.intercal.trend.Decomposition;
import org.fixedgrid.intercal.trend.Step;
import org.fixedgrid.jobs.reconcile.match.BandUse;
import org.fixedgrid.jobs.reconcile.report.BiasTables;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.table.ResultTable;
import org.jspecify.annotations.Nullable;

/** The coefficients in use, as tables. They are written even when empty, as the biases are. */
public final class CorrectionTables {
  private static final String LIMB = BiasTables.FOLDER + "/limb.parquet";
  private static final String SPECTRAL = BiasTables.FOLDER + "/spectral.parquet";
  private static final String SOLAR = BiasTables.FOLDER + "/solar.parquet";

  public static final List<String> PLACES = List.of(LIMB, SPECTRAL, SOLAR);

  private static final LimbAxis LISTED_LATS_DEG = new LimbAxis(-75, 15, 11);
  private static final int MID_MONTH = 15;

  private record Node(
      BandUse band,
      String source,
      LimbFit.@Nullable Reach reach,
      int month,
      LimbSurface surface,
      int row,
      int column) {
    double coefficient(int which) {
      return surface.coefficients()[surface.indexOf(row, column) + which];
    }
  }

  private record Line(SpectralFit fit, BandRegression regression, BandRegression.Term term) {
    FitSkill skill() {
      return regression.skill();
    }
  }

  private record SolarRow(SolarSeries series, SolarFit.Month month) {
    Decomposition model() {
      return series.fit().model();
    }
  }

  private CorrectionTables() {}

  public static void stageSolar(Transaction transaction, List<SolarSeries> series)
      throws IOException {
    new ResultTable<SolarRow>()
        .text("platform", row -> row.series.fit().platform())
        .text("channel", row -> row.series.fit().channel())
        .text("month", row -> row.month.month())
        .count("n", row -> row.month.pixels())
        .text(
            "use",
            row ->
                row.series.wasFitted(row.month)
                    ? "fitted"
                    : row.month.hasEnough() ? "added" : "too few")
        .number("reflectance", row -> Math.exp(row.month.logReflectance()))
        .number("relative", row -> row.series.relative(row.month))
        .number("gain", row -> row.series.gain(row.month))
        .number(
            "step",
            row ->
                Math.expm1(
                    row.model().steps().stream()
                        .filter(step -> step.epochDay() == row.month.epochDay())
                        .mapToDouble(Step::size)
                        .sum()))
        .number("drift_per_year", row -> Math.expm1(row.model().measured().perYear()))
        .number("drift_stderr", row -> row.model().measured().stderrPerYear())
        .stage(
            transaction,
            SOLAR,
            series.stream()
                .flatMap(each -> each.months().stream().map(month -> new SolarRow(each, month))));
  }

  /** The limb's are listed for the middle of each month of the year that the record has. */
  public static void stage(
      Transaction transaction,
      Corrector corrector,
      Collection<BandUse> bands,
      Collection<YearMonth> months)
      throws IOException {
    List<Integer> ofYear =
        months.stream().map(YearMonth::getMonthValue).distinct().sorted().toList();
    new ResultTable<Node>()
        .text("platform", node -> node.band.platform())
        .text("channel", node -> node.band.measure().channel())
        .text("band", node -> node.band.band())
        .text("source", Node::source)
        .index("month", Node::month)
        .number("latitude", node -> node.surface.latsDeg().at(node.row))
        .number("depression", node -> node.surface.depressionsK().at(node.column))
        .number("c1", node -> node.coefficient(0))
        .number("c2", node -> node.coefficient(1))
        .number("c3", node -> node.surface.c(3))
        .number("c4", node -> node.surface.c(4))
        .number("c5", node -> node.surface.c(5))
        .number("c6", node -> node.surface.c(6))
        .number("split_low", node -> node.reach == null ? 0 : node.reach.minSplitK())
        .number("split_high", node -> node.reach == null ? 0 : node.reach.maxSplitK())
        .number("gap_low", node -> node.reach == null ? 0 : node.reach.minGapK())
        .number("gap_high", node -> node.reach == null ? 0 : node.reach.maxGapK())
        .stage(
            transaction,
            LIMB,
            bands.stream()
                .filter(band -> band.measure().infrared())
                .flatMap(band -> ofYear.stream().flatMap(month -> nodes(corrector, band, month))));
    new ResultTable<Line>()
        .text("platform", line -> line.fit.platform())
        .text("channel", line -> line.fit.channel())
        .text("chain", line -> String.join(" > ", line.fit.chain()))
        .text("fit", line -> line.regression.terms().size() > 1 ? "multiband" : "line")
        .text("term", line -> line.term.channel())
        .number("coefficient", line -> line.term.coefficient())
        .number("low", line -> line.term.lowK())
        .number("high", line -> line.term.highK())
        .count("n", line -> line.skill().n())
        .count("held_out_n", line -> line.skill().heldOutN())
        .number("rms_before", line -> line.skill().beforeK())
        .number("rms_after", line -> line.skill().afterK())
        .stage(
            transaction,
            SPECTRAL,
            corrector.fits().spectral().stream()
                .flatMap(fit -> fit.regressions().stream().flatMap(each -> lines(fit, each))));
  }

  private static Stream<Line> lines(SpectralFit fit, BandRegression regression) {
    BandRegression.Term intercept =
        new BandRegression.Term(
            "intercept", regression.interceptK(), regression.lowK(), regression.highK());
    return Stream.concat(Stream.of(intercept), regression.terms().stream())
        .map(term -> new Line(fit, regression, term));
  }

  private static Stream<Node> nodes(Corrector corrector, BandUse band, int month) {
    String channel = band.measure().channel();
    if (corrector.settings().limb() != CorrectionSettings.Limb.TABLE) {
      return corrector.limbOf(channel).stream()
          .flatMap(
              fit -> nodes(band, "fit by " + fit.describe(), fit.reach(), month, fit.in(month)));
    }
    int dayOfYear = LocalDate.EPOCH.withMonth(month).withDayOfMonth(MID_MONTH).getDayOfYear();
    return corrector.tableOf(channel, band.platform(), band.instrument(), band.band()).stream()
        .flatMap(
            table ->
                nodes(
                    band,
                    table.name(),
                    null,
                    month,
                    ElmerTable.named(table.name()).surface(dayOfYear, LISTED_LATS_DEG)));
  }

  private static Stream<Node> nodes(
      BandUse band, String source, LimbFit.@Nullable Reach reach, int month, LimbSurface surface) {
    int columns = surface.depressionsK().count();
    return IntStream.range(0, surface.latsDeg().count() * columns)
        .mapToObj(i -> new Node(band, source, reach, month, surface, i / columns, i % columns));
  }
}

package org.fixedgrid.jobs.aggregate;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.intercal.trend.Trend;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.jobs.aggregate.mean.MeanRules;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.schema.YearRange;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * All that decides the values which aggregate writes. Only the selection's times may differ between
 * runs into one folder.
 *
 * @param base null for all the years that there are
 * @param minYears that a climatology needs; null for two, or the only one of its base
 */
public record AggregateSettings(
    TimeProduct product,
    MeanRules rules,
    @Nullable YearRange base,
    @Nullable Integer minYears,
    @Nullable Coarsening coarsening,
    @Nullable GeoBox box,
    Selection selection)
    implements Serializable {

  /** Of the monthly means that a climatology or an anomaly is made from. */
  AggregateSettings monthly() {
    return new AggregateSettings(TimeProduct.MONTHLY, rules, null, null, null, box, selection);
  }

  TimeSpan span() {
    return TimeSpan.between(selection.from(), selection.until());
  }

  /** The rules by which a mean is missing, with the options that change them. */
  public String advice() {
    String text = rules.advice(product);
    if (product.hasBaseYears()) {
      int years = base == null ? Objects.requireNonNullElse(minYears, 2) : minYears(base);
      text += " A climatology needs " + Words.count(years, "year") + " (--min-years).";
    }
    if (product == TimeProduct.TREND) {
      text += " A trend needs " + Trend.MIN_MONTHS + " monthly anomalies.";
    }
    if (coarsening != null) {
      text +=
          " A cell needs means on "
              + Math.round(100 * coarsening.minArea())
              + "% of its area (--min-area).";
    }
    return text;
  }

  int minYears(YearRange years) {
    // An anomaly against one year alone would be 0 in that year, and look like a finding.
    return minYears == null ? Math.min(2, years.count()) : minYears;
  }

  /** The layers after those that all means have. */
  List<RasterLayer> further() {
    return product == TimeProduct.TREND
        ? List.of(RasterLayer.STDERR)
        : rules.percentiles().stream().map(RasterLayer::percentile).toList();
  }

  /**
   * Describes the result. Defaults are recorded too, as a later release may have others. The
   * input's settings keep their names unless one of these has it.
   */
  DatasetInfo info(DatasetInfo input, @Nullable YearRange years) {
    Map<String, String> own = new TreeMap<>();
    own.put("input", input.kind().toString());
    own.put(AggregatePeriods.PRODUCT, product.toString());
    own.put("mean", rules.weighting().toString());
    Duration step = rules.step();
    own.put(AggregatePeriods.STEP, step == null ? "cadence" : step.toMinutes() + "m");
    own.put("min-count", String.valueOf(rules.minCount()));
    if (rules.weighting() == MeanRules.Weighting.CYCLE) {
      own.put("min-days", String.valueOf(rules.minDays()));
      own.put("min-cycle", String.valueOf(rules.minCycle()));
    }
    if (rules.minShare() > 0) {
      own.put("min-share", String.valueOf(rules.minShare()));
    }
    if (rules.isLocalTime()) {
      own.put(AggregatePeriods.LOCAL_TIME, "true");
    }
    if (!rules.percentiles().isEmpty()) {
      own.put(
          "percentiles",
          further().stream()
              .flatMap(layer -> layer.percent().stream())
              .collect(Collectors.joining(",")));
    }
    if (product.hasBaseYears()) {
      own.put("base", base == null ? "all" : base.toString());
      own.put("min-years", minYears == null ? "2 or all" : minYears.toString());
    }
    if (years != null) {
      own.put(AggregatePeriods.YEARS, years.toString());
    }
    if (coarsening != null) {
      own.put("to", coarsening.target().toString());
      own.put("min-area", String.valueOf(coarsening.minArea()));
    }
    if (box != null) {
      own.put(DatasetInfo.BOX, box.toString());
    }
    if (!selection.bands().isEmpty()) {
      own.put("bands", selection.bandsKey());
    }

    return new DatasetInfo(
        DatasetKind.MEANS,
        Layout.TILES,
        Partitioning.ROW,
        Stream.concat(RasterLayer.OF_MEANS.stream(), further().stream()).toList(),
        input.withSettings(own).settings());
  }
}

package org.fixedgrid.jobs.aggregate.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.jobs.aggregate.area.AreaSeries;
import org.fixedgrid.jobs.aggregate.area.AreaSeries.Point;
import org.fixedgrid.jobs.aggregate.area.BandSums;
import org.fixedgrid.jobs.aggregate.area.Region;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.text.Words;

/** One page for an aggregate: what it holds, and maps, series and coverage of its first series. */
public final class AggregateReport {
  /** Each costs about a second and half a megabyte. */
  private static final int MAX_DRAWN = 6;

  private static final int MAX_LISTED = 50;

  /** Bands come first, so that the few which are drawn show each platform and not only one. */
  public static final Comparator<SeriesKey> ORDER =
      Comparator.<SeriesKey, Boolean>comparing(key -> AggregatePeriods.isFraction(key.band()))
          .thenComparing(SeriesKey::channel)
          .thenComparing(SeriesKey.ORDER);

  private final DatasetInfo info;
  private final ThinPeriods thin;
  private final AggregatePeriods periods;
  private final AreaSeries areas;
  private final SortedMap<SeriesKey, List<BandSums>> bySeries;

  /** Each series' sums are in order of time. */
  public AggregateReport(
      DatasetInfo info, AreaSeries areas, List<BandSums> sums, ThinPeriods thin) {
    this.info = info;
    this.thin = thin;
    this.periods = AggregatePeriods.of(info).orElseThrow();
    this.areas = areas;

    bySeries =
        sums.stream().collect(groupingBy(BandSums::series, () -> new TreeMap<>(ORDER), toList()));
  }

  /**
   * The whole file.
   *
   * @param withoutMean each series and period that has scans and no mean
   * @param advice the rule that those fell short of
   */
  public byte[] page(
      DatasetReader means,
      List<String> withoutMean,
      List<String> warnings,
      List<Thumbnail> thumbnails,
      String advice)
      throws IOException {
    HtmlReport page = new HtmlReport(title());
    page.paragraph(
        "Each pixel is averaged over time, and each series weighs the pixels by their area. A"
            + " series is of the pixels that have a value, so it can move when its coverage does. "
            + advice);
    if (!withoutMean.isEmpty()) {
      page.warning(
          Words.count(withoutMean.size(), "period")
              + " had scans, but too few for a mean anywhere: "
              + String.join("; ", withoutMean.subList(0, Math.min(MAX_LISTED, withoutMean.size())))
              + (withoutMean.size() > MAX_LISTED ? "; and more." : "."));
    }
    warnings.forEach(page::warning);
    overview(page);
    for (Map.Entry<SeriesKey, List<BandSums>> each :
        bySeries.entrySet().stream().limit(MAX_DRAWN).toList()) {

      page.heading(each.getKey().title());
      SeriesFigures figures = new SeriesFigures(periods, each.getKey(), points(each.getValue()));
      figures.draw(means, page);
      figures.showEveryPeriod(thumbnails, thin, page);
    }
    page.heading("Settings")
        .table(
            List.of("Setting", "Value"),
            new TreeMap<>(info.settings())
                .entrySet().stream().map(each -> List.of(each.getKey(), each.getValue())).toList());
    return page.bytes();
  }

  /** Their coverage is of the most that the series has seen in any period, and not of the globe. */
  private List<Point> points(List<BandSums> sums) {
    Map<Region, Double> ownKm2 = new HashMap<>();
    return sums.stream()
        .flatMap(period -> areas.points(period).stream())
        .map(
            point ->
                new Point(
                    point.series(),
                    point.time(),
                    point.region(),
                    point.mean(),
                    point.coveredKm2()
                        / ownKm2.computeIfAbsent(
                            point.region(),
                            region ->
                                sums.stream()
                                    .mapToDouble(period -> period.seenKm2(region))
                                    .max()
                                    .orElseThrow()),
                    point.coveredKm2()))
        .toList();
  }

  private String title() {
    return switch (periods.product()) {
      case DAILY -> "Daily means";
      case MONTHLY -> "Monthly means";
      case SEASONAL -> "Seasonal means";
      case ANNUAL -> "Annual means";
      case TREND -> "Trends over " + periods.years();
      case DIURNAL -> "Monthly diurnal cycles";
      case CLIMATOLOGY -> "Climatology of " + periods.years();
      case ANOMALY -> "Monthly anomalies against " + periods.years();
    };
  }

  private void overview(HtmlReport page) {
    List<List<String>> rows = new ArrayList<>();
    bySeries.forEach(
        (series, sums) -> {
          List<Point> whole =
              points(sums).stream().filter(point -> point.region().equals(Region.WHOLE)).toList();
          rows.add(
              List.of(
                  series.title(),
                  series.grid(),
                  String.valueOf(sums.size()),
                  sums.get(0).time().substring(0, "2024-01-01".length()),
                  sums.get(sums.size() - 1).time().substring(0, "2024-01-01".length()),
                  String.format(
                      Locale.ROOT,
                      "%.3f",
                      whole.stream().mapToDouble(Point::mean).average().orElse(0)),
                  series.units().equals("1") ? "" : series.units(),
                  percent(whole.stream().mapToDouble(Point::coveredShare).min().orElse(0)),
                  percent(whole.stream().mapToDouble(Point::coveredShare).max().orElse(0))));
        });
    if (!rows.isEmpty()) {
      page.table(
          List.of(
              "Series",
              "Grid",
              "Periods",
              "First",
              "Last",
              "Mean",
              "Units",
              "Least coverage",
              "Most coverage"),
          rows);
      page.paragraph(
          "Coverage is the share of the series' own area that has a value. That area is the most"
              + " that its scans saw in any period."
              + (rows.size() > MAX_DRAWN
                  ? " The first " + MAX_DRAWN + " series are drawn below."
                  : ""));
    }
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}

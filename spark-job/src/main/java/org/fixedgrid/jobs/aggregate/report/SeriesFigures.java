package org.fixedgrid.jobs.aggregate.report;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.fixedgrid.draw.picture.AxisRange;
import org.fixedgrid.draw.picture.Chart;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.ContactSheet;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapPicture;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.aggregate.area.AreaSeries.Point;
import org.fixedgrid.jobs.aggregate.area.Region;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;

/** The maps and charts of one series. */
final class SeriesFigures {
  private static final int MAX_CELLS = 800;
  private static final int MAP_PIXELS = 600;

  /** Coverage that is this close to the best is as good. */
  private static final double NEARLY = 0.99;

  private final AggregatePeriods periods;
  private final SeriesKey series;
  private final List<Point> points;

  SeriesFigures(AggregatePeriods periods, SeriesKey series, List<Point> points) {
    this.periods = periods;
    this.series = series;
    this.points = points;
  }

  void draw(DatasetReader means, HtmlReport page) throws IOException {
    List<Point> whole = of(Region.WHOLE);
    if (whole.isEmpty()) {
      return;
    }
    double best = whole.stream().mapToDouble(Point::coveredShare).max().orElseThrow();
    Instant shown =
        whole.stream()
            .filter(point -> point.coveredShare() >= NEARLY * best)
            .map(Point::time)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    YearMonth month = TileLabel.monthOf(shown);
    // A month that has lost a file is refused to those who read it, and need not stop the report.
    if (means.dataset().unchecked(month).isWhole()) {
      maps(
          new TileHistories<Instant>(means)
              .add(shown, month, scan -> scan.time().equals(shown) && scan.series().equals(series)),
          shown,
          page);
    }
    if (periods.product() == TimeProduct.TREND) {
      return;
    }
    page.figure(
        chart(periods.product() == TimeProduct.ANOMALY ? "Anomaly" : "Mean", units(), Point::mean)
            .draw(),
        "The area-weighted mean of the whole area, and of each band of latitude."
            + (periods.product() == TimeProduct.DIURNAL
                ? " Each month shows its cycle, stretched from 0 to 24 h"
                    + (periods.isLocalTime() ? " solar time." : " UTC.")
                : ""));
    page.figure(
        chart("Coverage", "%", point -> 100 * point.coveredShare()).spanningY(0, 100).draw(),
        "The share of the series' own area, and of its part in each band, that has a value.");
  }

  /** A table of all periods, and their maps if these are this series'. */
  void showEveryPeriod(List<Thumbnail> thumbnails, ThinPeriods thin, HtmlReport page) {
    Map<String, MapField> maps = new LinkedHashMap<>();
    thumbnails.stream()
        .filter(each -> each.series().equals(series))
        .forEach(each -> maps.put(label(Instant.parse(each.time())), each.field()));
    if (maps.size() > 1) {
      float[] values =
          maps.values().stream().map(MapField::values).reduce(ArrayUtils::addAll).orElseThrow();
      page.figure(
          ContactSheet.draw(series.title(), maps, scale(values)),
          "Each of the latest " + maps.size() + " periods, on one colour scale.");
    }
    page.foldedTable(
        "Every period of " + series.title(),
        List.of("Period", "Days with scans", "Mean", "Coverage"),
        of(Region.WHOLE).stream()
            .map(
                point ->
                    List.of(
                        label(point.time()),
                        periods.product().isOverYears()
                            ? ""
                            : thin.present(series, point.time()).stream()
                                .mapToObj(days -> days + " of " + thin.length(point.time()))
                                .findAny()
                                .orElse(""),
                        String.format(Locale.ROOT, "%.3f", point.mean()),
                        String.format(Locale.ROOT, "%.1f%%", 100 * point.coveredShare())))
            .toList());
  }

  private String label(Instant time) {
    return periods.product().label(time)
        + (periods.product() == TimeProduct.DIURNAL
            ? " " + LocalTime.ofInstant(time, ZoneOffset.UTC)
            : "");
  }

  private ColourScale scale(float[] values) {
    AxisRange range = AxisRange.typicalOf(values);
    return periods.product() == TimeProduct.ANOMALY || periods.product() == TimeProduct.TREND
        ? ColourScale.diverging(units(), range.reach())
        : ColourScale.sequential(units(), range);
  }

  private String units() {
    return series.units().equals("1") ? "" : series.units();
  }

  private List<Point> of(Region region) {
    return points.stream().filter(point -> point.region().equals(region)).toList();
  }

  private void maps(TileHistories<Instant> histories, Instant time, HtmlReport page) {
    String counted =
        periods.product() == TimeProduct.CLIMATOLOGY
            ? "years"
            : periods.product() == TimeProduct.TREND ? "months" : "scans";
    field(histories, TileHistory::raster)
        .ifPresent(
            field -> {
              page.figure(
                  map(field, scale(field.values()), periods.describe(time)),
                  "The latest of the periods with the best coverage.");
            });
    field(histories, SeriesFigures::counts)
        .ifPresent(
            field -> {
              AxisRange range = new AxisRange(0, AxisRange.typicalOf(field.values()).high());
              page.figure(
                  map(
                      field,
                      ColourScale.sequential(counted, range),
                      counted + " in the " + periods.describe(time)),
                  "How many " + counted + " each pixel had in that period.");
            });
  }

  private Picture map(MapField field, ColourScale scale, String what) {
    return new MapPicture(field, scale)
        .magnifiedTo(MAP_PIXELS)
        .title(series.title())
        .subtitle(what)
        .draw();
  }

  private Optional<MapField> field(
      TileHistories<Instant> histories, Function2<TileHistory, ListedRow, Raster> reader) {

    JavaRDD<Raster> rasters =
        histories.visit(
            (start, tile) -> {
              List<Raster> found = new ArrayList<>();
              for (ListedRow row : tile.rows()) {
                if (row.time().equals(start)) {
                  found.add(reader.call(tile, row));
                }
              }
              return found.iterator();
            });
    return RasterMap.of(rasters, Kind.QUANTITY, null, MAX_CELLS);
  }

  /** Without zeros, so that the map has the frame of the data, and not of its tiles. */
  private static Raster counts(TileHistory tile, ListedRow row) {
    Raster raster = tile.layer(row, RasterLayer.COUNT);
    float[] counts = raster.values();
    for (int i = 0; i < counts.length; i++) {
      counts[i] = counts[i] == 0 ? Float.NaN : counts[i];
    }
    return Raster.ofValues(raster.grid(), raster.window(), null, counts);
  }

  private Chart chart(String title, String units, ToDoubleFunction<Point> value) {
    boolean isCalendar = periods.product() == TimeProduct.CLIMATOLOGY;
    Chart chart = new Chart(title + " of " + series.title(), isCalendar ? "Month" : "", units);
    List<Region> bands = Region.BANDS.stream().filter(band -> !of(band).isEmpty()).toList();
    for (Region region :
        Stream.concat(Stream.of(Region.WHOLE), bands.size() > 1 ? bands.stream() : Stream.empty())
            .toList()) {
      List<double[]> line = new ArrayList<>();
      Instant due = null;
      for (Point point : of(region)) {
        if (due != null && !point.time().equals(due)) {
          line.add(new double[] {x(due), Double.NaN});
        }
        line.add(new double[] {x(point.time()), value.applyAsDouble(point)});
        due = next(point.time());
      }
      chart.markedLine(
          region.name(),
          line.stream().mapToDouble(pair -> pair[0]).toArray(),
          line.stream().mapToDouble(pair -> pair[1]).toArray());
    }
    return isCalendar ? chart : chart.overTime();
  }

  /** A line is broken where this period is missing, and between two diurnal cycles. */
  private Instant next(Instant time) {
    return switch (periods.product()) {
      case DAILY, MONTHLY, SEASONAL, ANNUAL, ANOMALY, TREND -> periods.end(time);
      case DIURNAL -> time.plus(periods.step());
      case CLIMATOLOGY -> time.atOffset(ZoneOffset.UTC).plusMonths(1).toInstant();
    };
  }

  private double x(Instant time) {
    YearMonth month = TileLabel.monthOf(time);
    long start = month.atDay(1).atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    return switch (periods.product()) {
      case CLIMATOLOGY -> month.getMonthValue();
      case DIURNAL -> start + (double) (time.getEpochSecond() - start) * month.lengthOfMonth();
      default -> (double) time.getEpochSecond();
    };
  }
}

package org.fixedgrid.jobs.aggregate;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.aggregate.input.Cadence;
import org.fixedgrid.jobs.aggregate.input.InputStock;
import org.fixedgrid.jobs.aggregate.mean.ScanMeans;
import org.fixedgrid.jobs.aggregate.mean.TileMeans;
import org.fixedgrid.jobs.aggregate.mean.YearMeans;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;

/**
 * What the executors are to make of one month of the result.
 *
 * @param spans the times to take scans from
 * @param baseMonths those that a climatology or a trend is made from
 * @param folders the months of the input to read
 */
record MonthWork(
    AggregateSettings settings,
    YearMonth month,
    List<TimeSpan> spans,
    List<YearMonth> baseMonths,
    int minYears,
    List<YearMonth> folders,
    InputStock stock)
    implements Serializable {

  /** Whether a scan in one of the folders may have a part in the result. */
  boolean needs(StoredScan scan) {
    TimeSpan nominal = new TimeSpan(scan.time(), scan.time().plus(Cadence.MAX_LEAD).plusNanos(1));
    return settings.product().hasBaseYears()
        || (settings.selection().keepsBand(scan.series().band(), scan.series().channel())
            && spans.stream().anyMatch(nominal::overlaps));
  }

  /** Whether a tile of a grid has any part in the result. */
  boolean needs(Grid grid, int tileY, int tileX) {
    GeoBox box = settings.box();
    return settings.product().hasBaseYears()
        || box == null
        || (tileY < grid.tileRows()
            && tileX < grid.tileCols()
            && grid.bounds(grid.tile(tileY, tileX)).filter(box::intersects).isPresent());
  }

  boolean needs(TileHistory tile) {
    return needs(tile.grid(), tile.tileY(), tile.tileX());
  }

  /** Each is made when it is asked for. */
  Iterator<TileMeans> means(TileHistory tile) {
    if (!needs(tile)) {
      return Collections.emptyIterator();
    }
    TimeProduct product = settings.product();
    if (product.hasBaseYears()) {
      YearMeans years = new YearMeans(tile, baseMonths, minYears);
      Optional<TileMeans> means =
          switch (product) {
            case ANOMALY -> years.anomaly(month);
            case TREND -> years.trend(month);
            default -> years.climatology(month);
          };
      return means.stream().iterator();
    }
    return new ScanMeans(tile, product, settings.rules())
        .of(month, spans, stock)
        .map(this::cropped)
        .iterator();
  }

  private TileMeans cropped(TileMeans means) {
    GeoBox box = settings.box();
    if (box != null) {
      means.crop(box);
    }
    return means;
  }

  /**
   * For each period's time, the share of its scans that a series has among those that differ from
   * it only in their grid. A satellite that was moved has its grids on different days; two on one
   * day are taken for parts of the same scans.
   */
  ToDoubleFunction<Instant> gridShare(SeriesKey series) {
    List<InputStock.DayOfScans> alike =
        (settings.product().isOverYears() ? baseMonths : settings.product().monthsAround(month))
            .stream()
                .flatMap(each -> stock.days(each).stream())
                .filter(held -> held.series().on("").equals(series.on("")))
                .toList();
    return time -> {
      LocalDate day = LocalDate.ofInstant(time, ZoneOffset.UTC);
      Map<LocalDate, Integer> mostByDay = new HashMap<>();
      double own = 0;
      for (InputStock.DayOfScans held : alike) {
        if (settings.product() != TimeProduct.DAILY || held.day().equals(day)) {
          mostByDay.merge(held.day(), held.scans().scans(), Math::max);
          own += held.series().equals(series) ? held.scans().scans() : 0;
        }
      }
      return own / mostByDay.values().stream().mapToInt(Integer::intValue).sum();
    };
  }
}

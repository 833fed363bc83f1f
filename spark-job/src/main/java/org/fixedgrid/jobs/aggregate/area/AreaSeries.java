package org.fixedgrid.jobs.aggregate.area;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.place.PixelOutlines;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.table.ResultTable;

/** Turns the sums over bands of latitude into each region's mean and coverage. */
public final class AreaSeries {
  /** The table that aggregate writes, as far as the sums tell it. */
  public static ResultTable<Point> table() {
    return new ResultTable<Point>()
        .text("platform", point -> point.series.platform())
        .text("sector", point -> point.series.sector())
        .text("band", point -> point.series.band())
        .text("channel", point -> point.series.channel())
        .text("units", point -> point.series.units())
        .text("grid", point -> point.series.grid())
        .time("time", Point::time)
        .text("region", point -> point.region.name())
        .index("south", point -> point.region.southDeg())
        .index("north", point -> point.region.northDeg())
        .requiredNumber("mean", Point::mean)
        .requiredNumber("covered_share", Point::coveredShare)
        .requiredNumber("covered_km2", Point::coveredKm2);
  }

  private final GeoBox box;
  private final Map<List<Object>, Double> wholeAreas = new HashMap<>();

  /** The area-weighted mean of the pixels that have a value in a region. */
  public record Point(
      SeriesKey series,
      Instant time,
      Region region,
      double mean,
      double coveredShare,
      double coveredKm2) {}

  /** Coverage is the share of a region's part of the box. */
  public AreaSeries(GeoBox box) {
    this.box = box;
  }

  /** For the whole area and each band, if it has any value. */
  public List<Point> points(BandSums period) {
    List<Point> points = new ArrayList<>();
    add(
        points,
        period,
        Region.WHOLE,
        Arrays.stream(period.areas()).sum(),
        Arrays.stream(period.sums()).sum());
    for (int band = 0; band < Region.BANDS.size(); band++) {
      add(points, period, Region.BANDS.get(band), period.areas()[band], period.sums()[band]);
    }
    return points;
  }

  private void add(List<Point> points, BandSums period, Region region, double area, double sum) {
    if (area > 0) {
      String grid = period.series().grid();
      double whole =
          wholeAreas.computeIfAbsent(
              List.of(grid, region), unused -> region.areaIn(box, Grid.parse(grid)));
      // Pixels that lie across the box's edge can cover a little more than it.
      points.add(
          new Point(
              period.series(),
              period.start(),
              region,
              sum / area,
              Math.min(1, area / whole),
              area * PixelOutlines.KM2_PER_UNIT));
    }
  }
}

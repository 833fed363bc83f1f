package org.fixedgrid.jobs.aggregate.mean;

import java.time.Instant;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fixedgrid.internal.PackedLanes;
import org.fixedgrid.internal.PixelSums;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;

/**
 * The climatology, the anomalies and the trend of one tile, from its monthly means. Years weigh
 * alike.
 */
public final class YearMeans {
  private final TileHistory tile;
  private final List<ListedRow> base;
  private final int minYears;

  /** The base is one calendar month in several years or, for a trend, all their months. */
  public YearMeans(TileHistory tile, List<YearMonth> baseMonths, int minYears) {
    this.tile = tile;
    this.base =
        tile.rows().stream()
            .filter(row -> baseMonths.contains(TileLabel.monthOf(row.time())))
            .toList();
    this.minYears = minYears;
  }

  /** Labelled with the start of a month. */
  public Optional<TileMeans> climatology(YearMonth month) {
    if (base.isEmpty()) {
      return Optional.empty();
    }
    int pixels = (int) tile.window().pixels();
    PixelSums sums = new PixelSums(pixels, PackedLanes.Kept.SPREAD);
    readBase(sums::add);
    double[] totals = new double[pixels];
    int[] years = new int[pixels];
    sums.totals(totals, years);
    float[] means = new float[pixels];
    float[] counts = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      means[i] = years[i] >= minYears ? (float) (totals[i] / years[i]) : Float.NaN;
      counts[i] = years[i];
    }
    String source = Words.count(base.size(), "year");
    return Optional.of(
        new TileMeans(
            TileMeans.Heading.of(tile.series(), TimeSpan.of(month).from(), base.get(0), source),
            tile.tileY(),
            tile.tileX(),
            means,
            counts,
            sums.spread(),
            null,
            List.of()));
  }

  private void readBase(PixelQueue.PixelSink sink) {
    Consumer<PixelQueue.PixelSink> queue = tile.queue(base);
    base.forEach(row -> queue.accept(sink));
  }

  /** Labelled with the start of a month. The count and the spread are those of the anomalies. */
  public Optional<TileMeans> trend(YearMonth month) {
    if (base.isEmpty()) {
      return Optional.empty();
    }
    int pixels = (int) tile.window().pixels();
    PixelTrends trends =
        new PixelTrends(
            base.stream().map(row -> TileLabel.monthOf(row.time())).toList(), minYears, pixels);
    new Passes(pixels, base.size(), this::readBase).forEachSeries(trends::fit);
    SeriesKey series = tile.series();
    SeriesKey slope =
        series.as(
            series.band(),
            series.channel(),
            Kind.QUANTITY,
            series.units() + AggregatePeriods.PER_DECADE);
    return Optional.of(
        new TileMeans(
            TileMeans.Heading.of(
                slope, TimeSpan.of(month).from(), base.get(0), Words.count(base.size(), "month")),
            tile.tileY(),
            tile.tileX(),
            trends.slopes,
            trends.counts,
            trends.spread,
            null,
            List.of(trends.stderrs)));
  }

  public Optional<TileMeans> anomaly(YearMonth month) {
    Instant start = TimeSpan.of(month).from();
    return tile.rows().stream()
        .filter(row -> row.time().equals(start))
        .findFirst()
        .flatMap(row -> climatology(month).map(normal -> less(row, normal.means())));
  }

  private TileMeans less(ListedRow row, float[] normal) {
    TileMeans own = TileMeans.read(tile, row, List.of());
    for (int i = 0; i < normal.length; i++) {
      own.means()[i] -= normal[i];
      own.spread().minima()[i] -= normal[i];
      own.spread().maxima()[i] -= normal[i];
    }
    // A difference is no temperature or reflectance, to be drawn or named as one.
    SeriesKey series = tile.series();
    SeriesKey difference =
        series.as(series.band(), series.channel(), Kind.QUANTITY, series.units());
    return new TileMeans(
        TileMeans.Heading.of(difference, row.time(), row, row.source()),
        own.tileY(),
        own.tileX(),
        own.means(),
        own.counts(),
        own.spread(),
        null,
        List.of());
  }
}

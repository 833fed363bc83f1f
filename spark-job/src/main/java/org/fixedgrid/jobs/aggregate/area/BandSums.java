package org.fixedgrid.jobs.aggregate.area;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.fixedgrid.place.PixelOutlines;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One period of one series, summed over each of {@link Region#BANDS}.
 *
 * @param time in ISO 8601
 * @param areas of the pixels that have a value, in the unit of {@link PixelOutlines}
 * @param sums of their areas times their values
 * @param seenAreas of the pixels that had any scan; null from release 1.1.0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BandSums(
    SeriesKey series, String time, double[] areas, double[] sums, double @Nullable [] seenAreas)
    implements Serializable {

  /** Of every period in some months of an aggregate, in order of series and time. */
  public static List<BandSums> of(DatasetReader aggregate, List<YearMonth> months)
      throws IOException {
    TileHistories<YearMonth> histories = new TileHistories<>(aggregate);
    for (YearMonth month : months) {
      histories.add(month, month, scan -> true);
    }
    List<BandSums> all =
        new ArrayList<>(
            Rdds.collect(
                Rdds.reduceByKey(
                        histories
                            .visit((month, tile) -> ofTile(tile))
                            .keyBy(each -> new Tuple2<>(each.series, each.time)),
                        BandSums::plus,
                        1)
                    .values()));
    all.sort(Comparator.comparing(BandSums::series, SeriesKey.ORDER).thenComparing(BandSums::time));
    return all;
  }

  private static Iterator<BandSums> ofTile(TileHistory tile) {
    PixelOutlines outlines = new PixelOutlines(tile.grid(), tile.window());
    double[] pixelAreas = outlines.areas();
    List<BandSums> all = new ArrayList<>();
    for (ListedRow row : tile.rows()) {
      float[] values = tile.raster(row).values();
      double[] areas = new double[Region.BANDS.size()];
      double[] sums = new double[areas.length];
      double[] seen = new double[areas.length];
      float[] counts = tile.layer(row, RasterLayer.COUNT).values();
      for (int i = 0; i < values.length; i++) {
        if (counts[i] > 0 && pixelAreas[i] > 0) {
          int band = Region.bandOf(outlines.latDeg(i));
          seen[band] += pixelAreas[i];
          if (Float.isFinite(values[i])) {
            areas[band] += pixelAreas[i];
            sums[band] += pixelAreas[i] * values[i];
          }
        }
      }
      all.add(new BandSums(row.series(), row.time().toString(), areas, sums, seen));
    }
    return all.iterator();
  }

  private BandSums plus(BandSums other) {
    for (int band = 0; band < areas.length; band++) {
      areas[band] += other.areas[band];
      sums[band] += other.sums[band];
      Objects.requireNonNull(seenAreas)[band] += Objects.requireNonNull(other.seenAreas)[band];
    }
    return this;
  }

  /** Of a region, where any scan had a value. */
  public double seenKm2(Region region) {
    double[] seen = seenAreas == null ? areas : seenAreas;
    return PixelOutlines.KM2_PER_UNIT
        * (region.equals(Region.WHOLE)
            ? Arrays.stream(seen).sum()
            : seen[Region.BANDS.indexOf(region)]);
  }

  public Instant start() {
    return Instant.parse(time);
  }
}

package org.fixedgrid.store.schema;

import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.read.scene.Platforms;

/** One band of one scan, as its rows, the ledger and a person know it, whatever its grids. */
public record ScanId(
    String platform, String instrument, String sector, String band, String units, Instant time)
    implements Serializable {
  public static final Comparator<ScanId> ORDER =
      Comparator.comparing(ScanId::time)
          .thenComparing(ScanId::title)
          .thenComparing(ScanId::instrument)
          .thenComparing(ScanId::units);

  public ScanId {
    platform = Platforms.named(platform);
    time = time.truncatedTo(ChronoUnit.MICROS);
  }

  public static ScanId of(TileLabel label) {
    return new ScanId(
        label.platform(),
        label.instrument(),
        label.sector(),
        label.band(),
        label.units(),
        label.time());
  }

  public static ScanId of(SeriesKey series, Instant time) {
    return new ScanId(
        series.platform(),
        series.instrument(),
        series.sector(),
        series.band(),
        series.units(),
        time);
  }

  public YearMonth month() {
    return TileLabel.monthOf(time);
  }

  /** As in {@link SeriesKey#title}. */
  public String title() {
    return Stream.of(platform, sector, band).distinct().collect(Collectors.joining(" "));
  }

  @Override
  public String toString() {
    return title() + " " + time;
  }
}

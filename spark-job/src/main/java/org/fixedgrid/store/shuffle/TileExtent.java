package org.fixedgrid.store.shuffle;

import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.TileLabel;

/**
 * The months and tiles that some rows may fall in, known before the rows are made.
 *
 * @param channels only a hint for cutting the rows evenly; they may have others
 * @param firstSecond with {@code lastSecond}, the same kind of hint for their times, since 1970
 */
public record TileExtent(
    List<YearMonth> months,
    int tileRows,
    int tileCols,
    List<String> channels,
    long firstSecond,
    long lastSecond)
    implements Serializable {
  public TileExtent {
    months = months.stream().distinct().sorted().toList();
    channels = channels.stream().distinct().sorted().toList();
  }

  public TileExtent(List<YearMonth> months, int tileRows, int tileCols, List<String> channels) {
    this(months, tileRows, tileCols, channels, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  public TileExtent(List<YearMonth> months, int tileRows, int tileCols) {
    this(months, tileRows, tileCols, List.of());
  }

  /** Of rows that are already in a dataset. */
  public static TileExtent of(List<StoredScan> scans) {
    LongSummaryStatistics seconds =
        scans.stream().mapToLong(scan -> scan.time().getEpochSecond()).summaryStatistics();
    return new TileExtent(
        scans.stream().map(scan -> TileLabel.monthOf(scan.time())).toList(),
        scans.stream().mapToInt(scan -> scan.tileBox().endLine()).max().orElse(1),
        scans.stream().mapToInt(scan -> scan.tileBox().endCol()).max().orElse(1),
        scans.stream().map(scan -> scan.series().channel()).toList(),
        seconds.getMin(),
        seconds.getMax());
  }

  /** For rows that fill only a part of their months. */
  public TileExtent during(Instant first, Instant last) {
    return new TileExtent(
        months, tileRows, tileCols, channels, first.getEpochSecond(), last.getEpochSecond());
  }

  public TileExtent union(TileExtent other) {
    return new TileExtent(
        Stream.concat(months.stream(), other.months.stream()).toList(),
        Math.max(tileRows, other.tileRows),
        Math.max(tileCols, other.tileCols),
        Stream.concat(channels.stream(), other.channels.stream()).toList(),
        Math.min(firstSecond, other.firstSecond),
        Math.max(lastSecond, other.lastSecond));
  }
}

package org.fixedgrid.jobs.reconcile.compare;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.UUID;
import org.fixedgrid.intercal.pair.PairDay;
import org.fixedgrid.intercal.pair.PairEffect;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.intercal.pixels.PixelSample;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sums the findings of one channel and month, and gives their pair rows in order as it goes. It
 * holds one day's rows at a time.
 */
final class ChannelMonth implements Iterator<PairRow> {
  /** In order of series, then of day and tile: any other would show in the sums' last bits. */
  private final Iterator<Tuple2<Collocations.TileDay, Collocations.Finding>> sorted;

  private @Nullable Tuple2<Collocations.TileDay, Collocations.Finding> upcoming;
  private Iterator<PairRow> ofDay = Collections.emptyIterator();
  private final List<PairDay> days = new ArrayList<>();
  private final Map<PairEffect, PairEffect> effects = new TreeMap<>(PairEffect.ORDER);
  private final Map<PlatformPair, PixelSample> sampled = new TreeMap<>();
  private long rows;

  ChannelMonth(Iterator<Tuple2<Collocations.TileDay, Collocations.Finding>> sorted) {
    this.sorted = sorted;
    this.upcoming = sorted.hasNext() ? sorted.next() : null;
  }

  /** Writes the month's pair file, if there is a row for it. */
  Comparison.Result finish(YearMonth month, StagingArea area) throws IOException {
    String place = Comparison.folder(month) + "/pairs-" + UUID.randomUUID() + ".parquet";
    List<StagedFile> files =
        hasNext() ? List.of(PairRow.table().write(area, place, this)) : List.of();
    List<CollocationSample> samples = new ArrayList<>();
    sampled.forEach((series, pixels) -> samples.add(CollocationSample.of(series, pixels)));
    return new Comparison.Result(days, samples, List.copyOf(effects.values()), files, rows);
  }

  @Override
  public boolean hasNext() {
    while (!ofDay.hasNext() && upcoming != null) {
      takeDay(upcoming._1());
    }
    return ofDay.hasNext();
  }

  @Override
  public PairRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    rows++;
    return ofDay.next();
  }

  private void takeDay(Collocations.TileDay first) {
    List<PairRow> own = new ArrayList<>();
    PairDay sum = null;
    while (upcoming != null
        && upcoming._1().epochDay() == first.epochDay()
        && upcoming._1().series().equals(first.series())) {
      if (upcoming._2() instanceof Collocations.OfTileDay tile) {
        own.addAll(tile.rows());
        sum = sum == null ? tile.day() : sum.plus(tile.day());
        tile.effects().forEach(effect -> effects.merge(effect, effect, PairEffect::plus));
      } else if (upcoming._2() instanceof Collocations.OfMonth task) {
        sampled
            .computeIfAbsent(first.series(), unused -> CollocationSample.newPixelSample())
            .join(task.sample());
      }
      upcoming = sorted.hasNext() ? sorted.next() : null;
    }
    if (sum != null) {
      days.add(sum);
    }
    own.sort(PairRow.ORDER);
    ofDay = own.iterator();
  }
}

package org.fixedgrid.jobs.aggregate.input;

import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** Finds the values that a month's bands of classes have, which only their pixels tell. */
final class ClassCensus {
  /** Each class costs a band of the result. More are bit fields, whose fractions mean little. */
  private static final int MAX_CLASSES = 256;

  private ClassCensus() {}

  static Map<SeriesKey, SortedSet<Integer>> of(
      DatasetReader input, YearMonth month, Selection bands) throws IOException {
    Predicate<StoredScan> wanted =
        scan ->
            scan.series().isClass()
                && bands.keepsBand(scan.series().band(), scan.series().channel());
    if (input.manifest(month).scans().stream().noneMatch(wanted)) {
      return Map.of();
    }
    return Rdds.reduceByKeyLocally(
        new TileHistories<YearMonth>(input)
            .add(month, month, wanted)
            .visit((unused, tile) -> List.of(new Tuple2<>(tile.series(), classes(tile))).iterator())
            .mapToPair(each -> each),
        (some, more) -> {
          some.addAll(more);
          return some;
        });
  }

  private static SortedSet<Integer> classes(TileHistory tile) {
    SortedSet<Integer> classes = new TreeSet<>();
    for (ListedRow row : tile.rows()) {
      float last = Float.NaN;
      for (float value : tile.raster(row).values()) {
        if (value != last && !Float.isNaN(value)) {
          last = value;
          classes.add(Math.round(value));
        }
      }
      requireFew(tile.series(), classes.size());
    }
    return classes;
  }

  static void requireFew(SeriesKey series, int classes) {
    if (classes > MAX_CLASSES) {
      throw new JobException(
          series.title()
              + " has more than "
              + MAX_CLASSES
              + " classes, too many to give the fraction of each; name the other bands in --bands");
    }
  }
}

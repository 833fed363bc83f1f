package org.fixedgrid.jobs.export.netcdf;

import java.io.IOException;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** One window for all the images of a series: CDO and NCO join only files of one size. */
public final class SeriesWindows {
  /** A sector that roams over more than this many times its own tiles is not worth padding. */
  private static final int MAX_GROWTH = 4;

  private SeriesWindows() {}

  /** The window around the valid pixels of each series that stays in place. */
  public static Map<ImageSeries, Window> of(ExportSource source) throws IOException {
    Map<ImageSeries, Window> tileBoxes = new HashMap<>();
    Map<ImageSeries, Long> largest = new HashMap<>();
    for (YearMonth month : source.months()) {
      for (ListedImage image : source.images(month)) {
        tileBoxes.merge(image.id().series(), image.tileBox(), Window::union);
        largest.merge(image.id().series(), image.tileBox().pixels(), Math::max);
      }
    }
    largest.forEach(
        (series, tiles) ->
            tileBoxes.computeIfPresent(
                series, (same, box) -> box.pixels() <= MAX_GROWTH * tiles ? box : null));
    Map<ImageSeries, Window> windows = new HashMap<>();
    for (YearMonth month : source.months()) {
      Rdds.collect(
              new TileHistories<TimeSpan>(source.dataset())
                  .add(
                      source.times(),
                      List.of(month),
                      scan ->
                          source.keeps(scan)
                              && tileBoxes.containsKey(ImageSeries.of(scan.series())),
                      (tileY, tileX, files) ->
                          tileBoxes.values().stream().anyMatch(box -> isOnEdge(tileY, tileX, box)))
                  .visit(SeriesWindows::valid))
          .forEach(tile -> windows.merge(tile._1(), tile._2(), Window::union));
    }
    return windows;
  }

  // Only the outermost tiles can hold the outermost pixels.
  private static boolean isOnEdge(int tileY, int tileX, Window box) {
    return tileY == box.firstLine()
        || tileY == box.endLine() - 1
        || tileX == box.firstCol()
        || tileX == box.endCol() - 1;
  }

  private static Iterator<Tuple2<ImageSeries, Window>> valid(TimeSpan times, TileHistory history) {
    Window tile = history.window();
    Window valid = Window.EMPTY;
    for (ListedRow row : history.rows()) {
      if (times.contains(row.time()) && !valid.equals(tile)) {
        valid =
            row.stats().validCount() == tile.pixels()
                ? tile
                : valid.union(history.raster(row).validWindow());
      }
    }
    return List.of(new Tuple2<>(ImageSeries.of(history.series()), valid)).iterator();
  }
}

package org.fixedgrid.jobs.quicklook;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Finds the wished-for scene in a dataset, and reads it. */
final class DatasetView {
  private DatasetView() {}

  static SceneView read(DatasetReader dataset, ViewChoice asked, PrintWriter err)
      throws IOException {
    Optional<AggregatePeriods> periods = AggregatePeriods.of(dataset.info());
    ViewChoice wish = periods.map(asked::ofPeriod).orElse(asked);
    Optional<StoredScan> chosen = choose(dataset, wish);
    if (chosen.isEmpty()) {
      dataset.lackingScans().forEach(line -> err.println(Words.printable(line)));
      throw wish.unmet();
    }
    SeriesKey series = chosen.get().series();
    Instant time = chosen.get().time();
    Kind kind = Kind.parse(series.kind());
    MapField field =
        RasterMap.of(
                TileHistories.rasters(dataset, series, time), kind, wish.box(), SceneView.MAX_CELLS)
            .orElseThrow(wish::unmet);
    String when = periods.map(each -> each.describe(time)).orElse(SceneView.when(time));
    return new SceneView(
        SceneView.title(series.platform(), series.sector(), series.band(), when),
        kind,
        series.units(),
        field);
  }

  private static Optional<StoredScan> choose(DatasetReader dataset, ViewChoice wish)
      throws IOException {
    Selection selection = wish.selection();
    List<StoredScan> found = new ArrayList<>();
    for (YearMonth month : dataset.months()) {
      // Without a time, the first month that has a scene has the earliest.
      if (TimeSpan.between(selection.from(), selection.until()).overlaps(TimeSpan.of(month))
          && (found.isEmpty() || wish.time() != null)) {
        dataset.manifest(month).scans().stream()
            .filter(
                scan ->
                    selection.keepsTime(scan.time())
                        && selection.keepsBand(scan.series().band(), scan.series().channel()))
            .filter(
                scan ->
                    wish.platform() == null
                        || scan.series().platform().equalsIgnoreCase(wish.platform()))
            .sorted(nearest(wish.aim()))
            .filter(scan -> reaches(scan, wish.box()))
            .findFirst()
            .ifPresent(found::add);
      }
    }
    return found.stream().min(nearest(wish.aim()));
  }

  private static Comparator<StoredScan> nearest(Instant aim) {
    return Comparator.comparing((StoredScan scan) -> Duration.between(aim, scan.time()).abs())
        .thenComparing(scan -> scan.series().platform())
        .thenComparing(scan -> scan.series().sector())
        .thenComparing(StoredScan::time)
        .thenComparing(scan -> scan.series().band())
        .thenComparing(scan -> scan.series().units());
  }

  private static boolean reaches(StoredScan scan, @Nullable GeoBox box) {
    Grid grid = Grid.parse(scan.series().grid());
    Window tiles = scan.tileBox();
    return box == null
        || IntStream.range(0, (int) tiles.pixels())
            .mapToObj(
                i ->
                    grid.tile(
                        tiles.firstLine() + i / tiles.width(),
                        tiles.firstCol() + i % tiles.width()))
            .anyMatch(tile -> grid.bounds(tile).filter(box::intersects).isPresent());
  }
}

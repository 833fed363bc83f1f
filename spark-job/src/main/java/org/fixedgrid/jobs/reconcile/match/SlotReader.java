package org.fixedgrid.jobs.reconcile.match;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.read.TileListing;

/** Groups a tile's rows by slot, channel and satellite. Their pixels are read on demand. */
final class SlotReader {
  private record Row(ScanCatalogue.Entry entry, ListedRow listed) {}

  private final ScanCatalogue catalogue;

  private final Map<String, FixedGrid> sourceGrids = new HashMap<>();
  private final Map<String, Grid> grids = new HashMap<>();

  SlotReader(ScanCatalogue catalogue) {
    this.catalogue = catalogue;
  }

  Iterator<TileSlot> slots(
      TileListing<YearMonth> tile, ViewStacks.Wanted wanted, DoubleConsumer visits) {
    List<Row> rows = list(tile);
    visits.accept(rows.size());
    List<List<Row>> groups =
        runs(rows, row -> row.entry.group()).stream()
            .filter(own -> platforms(own) >= wanted.platforms)
            .toList();
    Window window = catalogue.grid.tile(tile.tileY(), tile.tileX());
    PixelQueue pixels =
        new PixelQueue(
            tile.pages(), groups.stream().flatMap(List::stream).map(Row::listed).toList(), window);
    return groups.stream().map(group -> slot(group, tile, window, pixels)).iterator();
  }

  private static long platforms(List<Row> rows) {
    return rows.stream().map(row -> row.entry.scan().platform()).distinct().count();
  }

  /** In the catalogue's order, however the files share them. */
  private List<Row> list(TileListing<YearMonth> tile) {
    List<Row> rows = new ArrayList<>();
    tile.rows()
        .forEach(
            (dataset, own) -> {
              for (ListedRow row : own) {
                ScanCatalogue.Entry entry = catalogue.entryOf(dataset, row);
                if (entry != null) {
                  requireOnGrid(row);
                  rows.add(new Row(entry, row));
                }
              }
            });
    rows.sort(Comparator.comparingInt(row -> row.entry.number()));
    return rows;
  }

  private void requireOnGrid(ListedRow row) {
    if (!grids.computeIfAbsent(row.series().grid(), Grid::parse).equals(catalogue.grid)) {
      throw new JobException(
          "A row from " + row.source() + " is not a tile of its dataset's grid, " + catalogue.grid);
    }
  }

  private TileSlot slot(
      List<Row> rows, TileListing<YearMonth> tile, Window window, PixelQueue queue) {
    Iterator<Supplier<byte[]>> pixels = queue.nextOnDemand(rows.size()).iterator();
    List<ViewStack> stacks = new ArrayList<>();
    for (List<Row> ofMeasure : runs(rows, row -> row.entry.scan().measure())) {
      List<SatelliteView> views = new ArrayList<>();
      for (List<Row> ofPlatform : runs(ofMeasure, row -> row.entry.scan().platform())) {
        List<SatelliteView.Part> parts = new ArrayList<>();
        ofPlatform.forEach(row -> parts.add(part(row, window, pixels.next())));
        views.add(new SatelliteView(catalogue.grid, parts));
      }
      SourceScan first = ofMeasure.get(0).entry.scan();
      stacks.add(
          new ViewStack(
              catalogue.grid, tile.tileY(), tile.tileX(), first.measure(), first.slot(), views));
    }
    return new TileSlot(stacks);
  }

  private SatelliteView.Part part(Row row, Window window, Supplier<byte[]> pixels) {
    SourceScan scan = row.entry.scan();
    ListedRow listed = row.listed;
    return new SatelliteView.Part(
        scan,
        sourceGrids.computeIfAbsent(listed.sourceGrid(), FixedGrid::parse),
        listed.tileTime(),
        listed.source(),
        listed.bbox(),
        catalogue
            .source(scan.id().dataset())
            .conversion()
            .apply(scan, new ListedRaster(listed, window, pixels)));
  }

  /** Cuts rows wherever their key changes. */
  private static List<List<Row>> runs(List<Row> rows, Function<Row, Object> key) {
    List<List<Row>> runs = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= rows.size(); end++) {
      if (end == rows.size() || !key.apply(rows.get(end)).equals(key.apply(rows.get(start)))) {
        runs.add(rows.subList(start, end));
        start = end;
      }
    }
    return runs;
  }
}

package org.fixedgrid.jobs.reconcile.match;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.read.FileRows;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;

/** Reads a stretch from west to east: the labels of a tile's rows, and then their pixels. */
final class SlotReader {
  private record Row(ScanCatalogue.Entry entry, ListedRow listed) {}

  private final ScanCatalogue catalogue;
  private final PageReader pages;
  private final Stretch stretch;
  private final Map<SurveyedFile, FileRows> open = new HashMap<>();
  private final Map<String, FixedGrid> sourceGrids = new HashMap<>();
  private final Map<String, Grid> grids = new HashMap<>();

  SlotReader(ScanCatalogue catalogue, PageReader pages, Stretch stretch) {
    this.catalogue = catalogue;
    this.pages = pages;
    this.stretch = stretch;
  }

  /** Each tile's slots must be taken before the next tile is asked for. */
  Iterator<Iterator<TileSlot>> tiles(ViewStacks.Wanted wanted, LongAccumulator visits) {
    return stretch.tileXs().stream().map(tileX -> slots(tileX, wanted, visits)).iterator();
  }

  private Iterator<TileSlot> slots(int tileX, ViewStacks.Wanted wanted, LongAccumulator visits) {
    List<Row> rows = stretch.platformsAt(tileX) < wanted.platforms ? List.of() : list(tileX);
    visits.add(rows.size());
    List<List<Row>> groups =
        runs(rows, row -> row.entry.group()).stream()
            .filter(own -> platforms(own) >= wanted.platforms)
            .toList();
    Window window = catalogue.grid.tile(stretch.tileY(), tileX);
    PixelQueue pixels =
        new PixelQueue(
            pages, groups.stream().flatMap(List::stream).map(Row::listed).toList(), window);
    return groups.stream().map(group -> slot(group, tileX, window, pixels)).iterator();
  }

  private static long platforms(List<Row> rows) {
    return rows.stream().map(row -> row.entry.scan().platform()).distinct().count();
  }

  /** In the catalogue's order, however the files share them. */
  private List<Row> list(int tileX) {
    List<Row> rows = new ArrayList<>();
    for (SurveyedFile file : stretch.files()) {
      if (file.rowsByTileX().containsKey(tileX)) {
        DatasetRows dataset = catalogue.source(file.dataset()).rows();
        for (ListedRow row :
            open.computeIfAbsent(file, own -> dataset.open(pages, own.file())).take(tileX)) {
          ScanCatalogue.Entry entry = catalogue.entryOf(file.dataset(), row);
          if (entry != null && stretch.covers(entry.scan().slot(), entry.scan().slot())) {
            requireOnGrid(row);
            rows.add(new Row(entry, row));
          }
        }
      }
    }
    rows.sort(Comparator.comparingInt(row -> row.entry.number()));
    return rows;
  }

  private void requireOnGrid(ListedRow row) {
    if (!grids.computeIfAbsent(row.series().grid(), Grid::parse).equals(catalogue.grid)) {
      throw new JobException(
          "A row from " + row.source() + " is not a tile of its dataset's grid, " + catalogue.grid);
    }
  }

  private TileSlot slot(List<Row> rows, int tileX, Window window, PixelQueue queue) {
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
              catalogue.grid, stretch.tileY(), tileX, first.measure(), first.slot(), views));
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

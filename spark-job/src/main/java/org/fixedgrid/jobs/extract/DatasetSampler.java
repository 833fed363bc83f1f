package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Batches;
import org.fixedgrid.tasks.Flattened;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** Takes the places' values from a dataset. It reads only the tiles that hold one. */
final class DatasetSampler {
  private final DatasetReader dataset;
  private final Selection selection;
  private final Rdds.Broadcasted<Places> places;
  private final ExtractNotes notes;
  private final Map<String, BitSet> tiles = new HashMap<>();

  DatasetSampler(
      DatasetReader dataset,
      Selection selection,
      Rdds.Broadcasted<Places> places,
      ExtractNotes notes) {
    this.dataset = dataset;
    this.selection = selection;
    this.places = places;
    this.notes = notes;
  }

  /** In order of time. Each batch is read when it is asked for. */
  Iterator<ExtractedScan> scans() throws IOException {
    TimeSpan span = TimeSpan.between(selection.from(), selection.until());
    List<YearMonth> months =
        dataset.present(
            dataset.months().stream().filter(month -> span.overlaps(TimeSpan.of(month))).toList());
    Set<SeriesKey> all = dataset.series(dataset.months());
    selection.requireBandsAmong(
        all.stream()
            .flatMap(series -> Band.namesOf(series.band(), series.channel()).stream())
            .toList());
    Iterator<List<StoredScan>> versions =
        new Flattened<>(months.iterator(), month -> chosen(month).iterator());
    return new Flattened<>(
        new Batches<>(versions, ExtractedScan.batchSize(places.value())),
        batch -> read(batch).iterator());
  }

  /** Each scan's band with its entries in the manifest: one for each grid. */
  private Collection<List<StoredScan>> chosen(YearMonth month) throws IOException {
    return dataset.manifest(month).scans().stream()
        .filter(
            scan ->
                selection.keepsTime(scan.time())
                    && selection.keepsBand(scan.series().band(), scan.series().channel()))
        .filter(scan -> notes.takes(places.value(), scan.series()))
        .collect(
            Collectors.groupingBy(
                StoredScan::scanId, () -> new TreeMap<>(ScanId.ORDER), Collectors.toList()))
        .values();
  }

  private List<ExtractedScan> read(List<List<StoredScan>> batch) throws IOException {
    List<ExtractedScan> scans = new ArrayList<>();
    Map<YearMonth, HashMap<List<Object>, Integer>> numbers = new TreeMap<>();
    Set<String> grids = new HashSet<>();
    for (List<StoredScan> versions : batch) {
      // A scan that lies on two grids is taken from the finer.
      StoredScan scan =
          Collections.max(
              versions, Comparator.comparingInt(each -> Grid.parse(each.series().grid()).lines()));
      numbers
          .computeIfAbsent(scan.scanId().month(), unused -> new HashMap<>())
          .put(List.of(scan.series(), scan.time()), scans.size());
      grids.add(scan.series().grid());
      scans.add(
          new ExtractedScan(
              scan.scanId(), ListedRow.satelliteOf(scan.label().sourceGrid()), new ArrayList<>()));
    }
    List<Grid> parsed = grids.stream().map(Grid::parse).toList();
    TileHistories<HashMap<List<Object>, Integer>> histories = new TileHistories<>(dataset);
    for (Map.Entry<YearMonth, HashMap<List<Object>, Integer>> month : numbers.entrySet()) {
      histories.add(
          month.getValue(),
          List.of(month.getKey()),
          scan -> month.getValue().containsKey(List.of(scan.series(), scan.time())),
          (tileY, tileX, files) ->
              parsed.stream().anyMatch(grid -> holdsAPlace(grid, tileY, tileX)));
    }
    Rdds.Broadcasted<Places> wanted = places;
    boolean hasZeniths = dataset.info().layers().contains(RasterLayer.VIEW_ZENITH);
    Rdds.collect(
            histories.visit(
                (own, tile) -> sample(wanted.value(), own, tile, hasZeniths).iterator()))
        .forEach(part -> scans.get(part._1()).parts().add(part._2()));
    return scans;
  }

  private boolean holdsAPlace(Grid grid, int tileY, int tileX) {
    return tileX < grid.tileCols()
        && tiles
            .computeIfAbsent(grid.toString(), unused -> places.value().tiles(grid))
            .get(tileY * grid.tileCols() + tileX);
  }

  private static List<Tuple2<Integer, PlaceSums>> sample(
      Places places, Map<List<Object>, Integer> numbers, TileHistory tile, boolean hasZeniths) {
    Cutout cutout =
        places.cutout(tile.grid(), tile.tileY(), tile.tileX(), Kind.parse(tile.series().kind()));
    List<ListedRow> rows =
        tile.rows().stream()
            .filter(
                row ->
                    cutout.places.length > 0
                        && numbers.containsKey(List.of(row.series(), row.time())))
            .toList();
    Consumer<PixelQueue.PixelSink> queue = tile.queue(rows);
    List<Tuple2<Integer, PlaceSums>> parts = new ArrayList<>();
    float[] values = new float[cutout.pixels.length];
    for (ListedRow row : rows) {
      queue.accept(
          (packing, data, offset) -> {
            ByteBuffer bytes = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
            for (int i = 0; i < values.length; i++) {
              int at = offset + cutout.pixels[i] * Raster.pixelBytes(packing);
              values[i] = packing == null ? bytes.getFloat(at) : packing.unpack(bytes.getChar(at));
            }
          });
      Raster zeniths =
          hasZeniths && places instanceof Points ? tile.layer(row, RasterLayer.VIEW_ZENITH) : null;
      parts.add(
          new Tuple2<>(
              numbers.get(List.of(row.series(), row.time())),
              PlaceSums.of(
                  cutout,
                  entry -> values[entry],
                  entry -> row.tileTime(),
                  entry ->
                      zeniths == null
                          ? Double.NaN
                          : zeniths.valueAt(cutout.line(entry), cutout.col(entry)))));
    }
    return parts;
  }
}

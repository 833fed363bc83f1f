package org.fixedgrid.bench;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;

/**
 * For the benchmark of means: repeats a dataset's one scene every ten minutes, which is far quicker
 * than harmonising so many, and prints the seconds that only decompressing it takes on all cores.
 *
 * <p>The arguments are the dataset, and then each new one's folder and number of scenes.
 */
public final class MeanBenchTools {
  private static final Instant FIRST = Instant.parse("2023-03-01T00:00:20Z");
  private static final int REPEATS = 20;

  private MeanBenchTools() {}

  public static void main(String[] args) throws IOException {
    DatasetFolder source = DatasetFolder.open(LocalFiles.STORAGE, args[0]);
    List<TileRow> rows = new ArrayList<>(source.tiles(source.read(TestSpark.sql())).collect());
    TestSpark.context().stop();
    rows.sort(Comparator.comparing(TileRow::label, TileLabel.ORDER));
    List<StoredTile<ParquetPage>> tiles;
    try (RasterPages pages = new RasterPages(source.info().encoding())) {
      tiles = rows.stream().map(pages::of).toList();
    }
    System.out.println(
        decompressSeconds(tiles.stream().map(t -> t.rasters().get(0).data()).toList()));
    for (int i = 1; i < args.length; i += 2) {
      write(tiles, source.info(), Path.of(args[i]), Integer.parseInt(args[i + 1]));
    }
  }

  private static double decompressSeconds(List<ParquetPage> pages) {
    int cores = Runtime.getRuntime().availableProcessors();
    double best = Double.MAX_VALUE;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      long start = System.nanoTime();
      IntStream.range(0, cores).parallel().forEach(unused -> decompress(pages));
      best = Math.min(best, (System.nanoTime() - start) / 1e9 / cores);
    }
    return best;
  }

  private static void decompress(List<ParquetPage> pages) {
    byte[] plain = new byte[pages.stream().mapToInt(ParquetPage::rawBytes).max().orElse(0)];
    try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
      for (ParquetPage page : pages) {
        zstd.decompressByteArray(plain, 0, page.rawBytes(), page.zstd(), 0, page.zstd().length);
      }
    }
  }

  private static void write(
      List<StoredTile<ParquetPage>> tiles, DatasetInfo info, Path root, int scenes)
      throws IOException {
    Map<String, List<StoredTile<ParquetPage>>> folders = new TreeMap<>();
    for (StoredTile<ParquetPage> tile : tiles) {
      for (int scene = 0; scene < scenes; scene++) {
        TileLabel label = at(tile.label(), FIRST.plus(Duration.ofMinutes(10L * scene)));
        folders
            .computeIfAbsent(info.partitioning().folder(label), unused -> new ArrayList<>())
            .add(new StoredTile<>(label, tile.stats(), tile.rasters()));
      }
    }
    Iterator<StoredTile<ParquetPage>> all =
        folders.values().stream().flatMap(List::stream).toList().iterator();
    MadeDataset.commit(
        root, info, writer -> writer.add(DataFiles.write(all, writer.destination(info))));
  }

  static TileLabel at(TileLabel was, Instant time) {
    return new TileLabel(
        was.platform(),
        was.instrument(),
        was.sector(),
        was.band(),
        was.channel(),
        was.kind(),
        was.units(),
        was.wavelengthUm(),
        time,
        time,
        time + was.source(),
        was.sourceGrid(),
        was.tileY(),
        was.tileX(),
        was.bbox());
  }
}

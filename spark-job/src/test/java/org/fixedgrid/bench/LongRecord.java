package org.fixedgrid.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;

/**
 * Makes a synthetic record that has grown by a commit a day, for scripts/bench. Harmonising years
 * of files would take too long, so each day repeats the rows and the ledger's entries of the first.
 */
public final class LongRecord {
  private static final Duration CADENCE = Duration.ofHours(3);

  private LongRecord() {}

  /**
   * Takes "scenes FOLDER DATE PRODUCTION", or "repeat DATASET DAYS" to add so many days before its
   * only one.
   */
  public static void main(String[] args) throws IOException {
    if (args[0].equals("scenes")) {
      writeDay(
          Files.createDirectories(Path.of(args[1])),
          LocalDate.parse(args[2]),
          Integer.parseInt(args[3]));
    } else {
      repeat(Path.of(args[1]), Integer.parseInt(args[2]));
    }
    System.exit(0);
  }

  /** Two satellites see 106°W, with noise of their own. */
  private static void writeDay(Path folder, LocalDate day, int production) {
    Random noise = new Random(day.toEpochDay() + 100_000L * production);
    TimeSpan span = TimeSpan.of(day);
    for (Instant time = span.from(); span.contains(time); time = time.plus(CADENCE)) {
      for (String name : List.of("goes-east-2km", "goes-west-2km")) {
        FixedGrid grid = FixedGrid.parse(name);
        Pixel centre = grid.pixel(-106, 3);
        Window window = new Window((int) centre.line() - 50, (int) centre.col() - 50, 100, 100);
        SyntheticAbi.write(
            folder,
            new SyntheticScene(
                grid, window, time, (lon, lat) -> Archives.kelvin(lon, lat) + noise.nextDouble()),
            Duration.ofDays(production));
      }
    }
  }

  private static void repeat(Path root, int days) throws IOException {
    DatasetFolder seed = MadeDataset.open(root);
    List<TileRow> rows = new ArrayList<>(seed.tiles(seed.read(TestSpark.sql())).collect());
    rows.sort(Comparator.comparing(TileRow::label, TileLabel.ORDER));
    Ledger ledger = new Ledger(LocalFiles.STORAGE, seed.root());
    List<SceneEntry> scenes = ledger.scenes(TestSpark.context()).collect();
    try (OutputFolder lock = OutputFolder.lock(LocalFiles.STORAGE, seed.root());
        RasterPages pages = new RasterPages(seed.info().encoding())) {
      List<StoredTile<ParquetPage>> tiles = rows.stream().map(pages::of).toList();
      DatasetWriter writer =
          new DatasetWriter(
              MadeDataset.ENGINE, lock, "", seed.info(), new PrintWriter(new StringWriter()));
      for (int day = days; day > 0; day--) {
        Duration earlier = Duration.ofDays(day);
        Iterator<StoredTile<ParquetPage>> moved =
            tiles.stream()
                .map(
                    tile ->
                        new StoredTile<>(
                            MeanBenchTools.at(tile.label(), tile.label().time().minus(earlier)),
                            tile.stats(),
                            tile.rasters()))
                .iterator();
        writer.add(DataFiles.write(moved, writer.destination(seed.info())));
        List<SceneEntry> entries = scenes.stream().map(scene -> moved(scene, earlier)).toList();
        ledger.stage(
            writer.transaction(),
            entries,
            entries.stream()
                .map(
                    scene ->
                        new Ledger.FileEntry(new InputFile(scene.paths().get(0), 1, 1), "", true))
                .toList());
        writer.commit();
      }
    }
  }

  private static SceneEntry moved(SceneEntry scene, Duration earlier) {
    Instant slot = scene.keyFields().scan().slot();
    return new SceneEntry(
        scene.key().replace(slot.toString(), slot.minus(earlier).toString()),
        Instant.parse(scene.time()).minus(earlier).toString(),
        scene.stepUrad(),
        scene.missingSegments(),
        scene.paths().stream().map(path -> path + "-" + earlier.toDays()).toList(),
        scene.areas(),
        scene.beyondAreas(),
        scene.revision(),
        scene.generation(),
        scene.stamps(),
        scene.blank());
  }
}

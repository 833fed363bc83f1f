package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.jobs.export.MadeTiles.Image;
import org.fixedgrid.jobs.export.image.ExportMeter;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CubeTest {
  // Chunks of nine tiles, and chunks that are tiles.
  private static final String LAT_LON = "latlon-0.25,tile=200";
  private static final String FIXED = "goes-east-10km";
  private static final Window WEST = new Window(390, 590, 20, 20);
  private static final Window WIDE = new Window(395, 595, 4, 500);
  private static final Instant MIDNIGHT = Instant.parse("2024-02-01T00:00:20.700Z");

  @TempDir Path folder;

  private Path dataset() {
    return folder.resolve("dataset");
  }

  private Path store() {
    return folder.resolve("数据 a,b.zarr");
  }

  private static Image scan(int minute, String grid, Window window) {
    return new Image(
        "GOES-16", "C13", MIDNIGHT.plusSeconds(60L * minute), grid, window, Packing.KELVIN, minute);
  }

  private List<Path> add(Image... images) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Image image : images) {
      files.addAll(MadeTiles.add(dataset(), MadeTiles.HARMONISED, image));
    }
    return files;
  }

  private Cli export() {
    return Cli.run("export", dataset(), "--format", "zarr", "--out", FaultyFileSystem.uri(store()));
  }

  private static void assertHolds(Path group, Image... images) throws IOException {
    ReadCube cube = new ReadCube(group);
    assertThat(cube.times()).isEqualTo(Stream.of(images).map(Image::time).toList());
    for (int i = 0; i < images.length; i++) {
      cube.assertHolds("C13", i, images[i]);
    }
  }

  /** Exports, and looks at the cube before each step, as a run that died there would leave it. */
  private void exportWatching(int leastTimes, Image... images) throws Exception {
    List<Throwable> faults = new CopyOnWriteArrayList<>();
    try (AutoCloseable ignored =
        FaultyFileSystem.with(
            (operation, path) -> {
              if (operation.equals("rename") && !path.contains(".zarr/_")) {
                try {
                  ReadCube cube = new ReadCube(store());
                  List<Instant> times = cube.times();
                  assertThat(times).hasSizeGreaterThanOrEqualTo(leastTimes).isSorted();
                  for (Image image : images) {
                    if (times.contains(image.time())) {
                      cube.assertHolds("C13", times.indexOf(image.time()), image);
                    }
                  }
                } catch (AssertionError | IOException | RuntimeException fault) {
                  faults.add(fault);
                }
              }
            })) {
      assertThat(export().code()).isZero();
    }
    assertThat(faults).isEmpty();
    assertHolds(store(), images);
  }

  private void dieAtRenaming(String place) throws Exception {
    AtomicBoolean dead = new AtomicBoolean();
    try (AutoCloseable ignored =
        FaultyFileSystem.with(
            (operation, path) -> {
              dead.compareAndSet(false, operation.equals("rename") && path.endsWith(place));
              if (dead.get() && !path.contains("_locks")) {
                throw new IOException("The machine is gone");
              }
            })) {
      assertThat(export().code()).isEqualTo(1);
    }
  }

  @Test
  void timesComeInAnyOrderAndReadersNeverSeeAWrongValue() throws Exception {
    Image first = scan(-10, LAT_LON, WEST);
    Image last = scan(20, LAT_LON, WIDE);
    Image late = scan(10, LAT_LON, WEST);
    add(first);
    assertThat(export().out()).startsWith("Wrote 1 image (");
    Object firstChunk = Files.getAttribute(store().resolve("C13/0.0.0"), "fileKey");

    add(last);
    exportWatching(1, first, last);
    add(late);
    exportWatching(1, first, late, last);

    assertThat(Files.getAttribute(store().resolve("C13/0.0.0"), "fileKey")).isEqualTo(firstChunk);
    assertThat(export().out()).startsWith("Nothing new");
  }

  @Test
  void aLargerExtentAndFloatsKeepTheScansThatTheDatasetHasLost() throws Exception {
    Image old = scan(0, FIXED, new Window(600, 600, 5, 5));
    List<Path> files = add(old);
    export();
    MadeDataset.remove(dataset(), files);
    Image floats =
        new Image(
            "GOES-16",
            "C13",
            MIDNIGHT.plusSeconds(600),
            FIXED,
            new Window(500, 500, 5, 5),
            null,
            1);
    add(floats);

    exportWatching(0, old, floats);
  }

  @Test
  void aChangedScanIsReplacedAndANewBandJoinsItsScan() throws IOException {
    List<Path> files = add(scan(2, LAT_LON, WIDE));
    export();
    MadeDataset.remove(dataset(), files);
    // It has gained its first segment, and so starts earlier.
    Image whole = scan(0, LAT_LON, WEST);
    Image other =
        new Image("GOES-16", "time", MIDNIGHT.plusMillis(400), LAT_LON, WEST, Packing.KELVIN, 7);
    add(whole, other);

    assertThat(export().out()).startsWith("Wrote 2 images");

    assertHolds(store(), whole);
    new ReadCube(store()).assertHolds("time_", 0, other);
  }

  @Test
  void aSecondPlatformGivesEachAGroup() throws Exception {
    Image east = scan(0, LAT_LON, WEST);
    Image west = new Image("GOES-18", "C13", MIDNIGHT, FIXED, WEST, Packing.KELVIN, 3);
    add(east);
    export();
    add(west);
    dieAtRenaming("GOES-16/C13/0.0.0");
    assertHolds(store(), east);
    export();

    assertHolds(store().resolve("GOES-16"), east);
    assertHolds(store().resolve("GOES-18"), west);
    assertThat(new ReadCube(store()).get("GOES-18/C13/.zattrs").at("/_CRS/wkt").asText())
        .contains("+sweep=x");
    assertThat(store().resolve("C13/.zarray")).doesNotExist();
    assertThat(store().resolve("C13/0.0.0")).doesNotExist();
  }

  @Test
  @Tag("long")
  void theNextRunFinishesWhatADeadOneDecided() throws Exception {
    Image last = scan(20, FIXED, WEST);
    Image late = scan(10, FIXED, WEST);
    add(last);
    export();
    add(late);
    dieAtRenaming("C13/1.0.0");

    assertThat(export().code()).isZero();

    assertHolds(store(), late, last);
  }

  @Test
  void anAggregateComesInBatchesWithItsFurtherRasters() throws IOException {
    DatasetInfo info =
        new DatasetInfo(
            DatasetKind.MEANS,
            Layout.TILES,
            Partitioning.ROW,
            RasterLayer.OF_MEANS,
            Map.of("product", "daily"));
    Image[] days = {scan(0, LAT_LON, WEST), scan(1440, LAT_LON, WEST)};
    for (Image day : days) {
      MadeTiles.add(
          dataset(),
          info,
          new Image("GOES-16", "C13", day.time(), LAT_LON, WEST, null, day.seed()));
    }
    Storage storage = LocalFiles.STORAGE;
    ExportSource source =
        ExportSource.of(
            TestSpark.sql(), DatasetFolder.open(storage, dataset().toString()), Selection.ALL);

    ZarrExport.run(
        source,
        storage,
        storage.qualify(store().toString()),
        new ExportMeter(TestSpark.context().sc()),
        1);

    assertHolds(store(), days);
    ReadCube cube = new ReadCube(store());
    cube.assertHolds("C13_maximum", 1, days[1]);
    assertThat(cube.get("C13_maximum/.zattrs").get("cell_methods").asText())
        .isEqualTo("time: maximum");

    Files.write(
        dataset().resolve(DatasetInfo.FILE),
        new DatasetInfo(
                DatasetKind.MEANS,
                Layout.TILES,
                Partitioning.ROW,
                RasterLayer.OF_MEANS,
                Map.of("product", "monthly"))
            .json());
    assertThat(export().err()).contains("--product daily", "--product monthly");
  }

  @Test
  void aSecondWriterAndAFolderOfOtherFilesAreRefused() throws IOException {
    add(scan(0, FIXED, WEST));
    try (OutputFolder ignored =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(store().toString()))) {
      assertThat(export().err()).contains("Another run is writing");
    }
    Files.writeString(store().resolve(".zgroup"), "{}");
    assertThat(export().err()).contains(".zgroup", "is not a cube that fixedgrid wrote");
    assertThat(store().resolve(".zgroup")).hasContent("{}");
  }
}

package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.jobs.export.MadeTiles.Image;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;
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
    new ReadCube(group).assertHolds(images);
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
  void aLargerExtentAndFloatsKeepTheScansOfAnEarlierDataset() throws Exception {
    Image old = scan(0, FIXED, new Window(600, 600, 5, 5));
    add(old);
    export();
    FileUtils.deleteDirectory(dataset().toFile());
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
  void monthsComeInAnyOrderAndInSmallCommits() throws IOException {
    Image[] images =
        IntStream.range(0, 6)
            .mapToObj(
                month ->
                    new Image(
                        "GOES-16",
                        "C13",
                        MIDNIGHT.plus(Duration.ofDays(20L * month)),
                        LAT_LON,
                        WEST,
                        Packing.KELVIN,
                        month))
            .toArray(Image[]::new);
    add(images[2], images[5]);
    exportImageByImage();
    add(images[0], images[1], images[4]);
    exportImageByImage();
    add(images[3]);
    exportImageByImage();
    assertHolds(store(), images);
  }

  @Test
  void theTimeAxisGrowsPastItsFirstChunk() throws IOException {
    int count = ZarrMetadata.COORDINATE_CHUNK + 2;
    List<Instant> times =
        IntStream.range(0, count).mapToObj(hour -> MIDNIGHT.plus(Duration.ofHours(hour))).toList();
    LongCube.write(dataset(), store(), times.subList(0, count - 4), 1);
    Image[] later =
        times.subList(count - 4, count).stream()
            .map(time -> LongCube.image(0, time))
            .toArray(Image[]::new);
    add(later);

    assertThat(export().out()).startsWith("Wrote 4 images");

    ReadCube cube = new ReadCube(store());
    assertThat(cube.times()).isEqualTo(times);
    cube.assertHolds(later[3].band(), count - 1, later[3]);
  }

  // Where a rename cannot replace a file, a chunk is absent for a moment and reads as its fill
  // value.
  @Test
  void aMissingChunkOfCoordinatesCannotPassForData() throws IOException {
    add(scan(0, LAT_LON, WEST));
    export();
    ReadCube cube = new ReadCube(store());
    for (String time : List.of("time", "time_bnds")) {
      assertThat(cube.get(time + "/.zarray").get("fill_value").asLong()).isEqualTo(Long.MIN_VALUE);
    }
    for (String axis : List.of("lat", "lon")) {
      assertThat(cube.get(axis + "/.zarray").get("fill_value").asText()).isEqualTo("NaN");
    }
  }

  private void exportImageByImage() throws IOException {
    CubeUpdate.run(
        ExportSource.of(MadeDataset.reader(dataset()), Selection.ALL, new TreeMap<>()),
        LocalFiles.STORAGE.qualify(store().toString()),
        null,
        new Stac(LocalFiles.STORAGE, store().toString(), false),
        new PrintWriter(new StringWriter()),
        1);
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
    assertThat(Files.readString(store().resolve("GOES-18/pam.aux.xml"))).contains("+sweep=x");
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
    exportImageByImage();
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

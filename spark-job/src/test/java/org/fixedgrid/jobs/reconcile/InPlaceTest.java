package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.reconcile.match.ScanChoice;
import org.fixedgrid.jobs.reconcile.match.Slots;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.jobs.reconcile.merge.Merging;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.read.FileRows;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.PixelQueue;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rows meet however their files overlap, and leave in a dataset's order. */
class InPlaceTest {
  private static final String NOON = "2024-03-20T12:00";

  @TempDir private static Path folder;
  private static Path east;
  private static Path west;
  private static Results results;

  /** Two bands of two tiles, whose values tell the hour and the tile. */
  private static Made[] scans(String platform, double baseK, int... hours) {
    List<Made> scans = new ArrayList<>();
    for (int hour : hours) {
      for (int tileX = 11; tileX <= 12; tileX++) {
        String time = "2024-03-20T" + hour + ":00";
        scans.add(new Made(platform, time, baseK + hour + tileX).tileX(tileX));
        scans.add(
            new Made(platform, time, baseK + hour + tileX - 30)
                .tileX(tileX)
                .band("C08", "temp_06_20um"));
      }
    }
    return scans.toArray(Made[]::new);
  }

  @BeforeAll
  static void reconcile() throws IOException {
    east = Made.write(folder.resolve("east"), scans(EAST, 250, 11, 13));
    Made.write(east, scans(EAST, 250, 10, 12));
    west =
        Made.write(folder.resolve("west"), "encoding", "compact", scans(WEST, 248, 13, 12, 11, 10));
    results = new Results(folder.resolve("out"));
    Cli.ok(
        "reconcile",
        east,
        west,
        "--no-screening",
        "--limb",
        "table",
        "--encoding",
        "compact",
        "--out",
        results.root());
  }

  @Test
  void everyTileMeetsItsOwnSlot() throws Exception {
    assertThat(
            results.query(
                "select count(*) as rows, min(mean_diff) as low, max(mean_diff) as high from {pairs}"))
        .containsExactly(Map.of("rows", 16.0, "low", 2.0, "high", 2.0));
    List<TileRow> mosaic = results.mosaic();
    assertThat(mosaic).hasSize(16);
    for (TileRow row : mosaic) {
      TileLabel label = row.label();
      // West of the seam, in either tile.
      float ownK = row.raster().values()[0] - row.layers().get(2).values()[0];
      int hour = label.time().atOffset(ZoneOffset.UTC).getHour();
      assertThat(ownK)
          .isEqualTo(
              248 + hour + label.tileX() - (label.channel().equals("temp_06_20um") ? 30 : 0));
    }
  }

  @Test
  void correctedChannelsAreWrittenInTheDatasetsOrder() throws Exception {
    String rows = "select tile_x, channel, epoch(time) from {mosaic}";
    assertThat(results.query(rows)).isEqualTo(results.query(rows + " order by 1, 2, 3"));
    assertThat(results.dataFiles()).filteredOn(name -> name.startsWith("mosaic")).hasSize(1);
  }

  @Test
  void theEncodingIsKeptTo() throws Exception {
    assertThat(results.query("select distinct view_zenith.dtype as dtype from {mosaic}"))
        .contains(Map.of("dtype", "compact16"));
    Cli plain =
        Cli.run(
            "reconcile", east, west, "--no-screening", "--limb", "table", "--out", results.root());
    assertThat(plain.code()).isEqualTo(1);
    assertThat(plain.err()).contains("has --encoding compact, and this run has --encoding plain");
  }

  /** Or every month of an older mosaic would be made again after its inputs were compacted. */
  @Test
  void aScanHasTheDigestThatTheFirstReleaseGaveIt() throws IOException {
    DatasetFolder dataset = DatasetFolder.open(LocalFiles.STORAGE, east.toString());
    ScanChoice choice =
        ScanChoice.of(
            List.of(MadeDataset.reader(east)),
            YearMonth.of(2024, 3),
            Manifest::scans,
            Slots.parse("1h"),
            new Channels(List.of()));
    String hash =
        "xxhash64(tile_y, tile_x, tile_time, source, valid_count, min_value, max_value, mean_value, stddev_value)";
    long all = dataset.read(TestSpark.sql()).selectExpr("bit_xor(" + hash + ")").first().getLong(0);
    assertThat(choice.chosen().stream().mapToLong(SourceScan::digest).reduce(0, (a, b) -> a ^ b))
        .isEqualTo(all);
  }

  @Test
  void aTaskThatRunsTwiceAddsItsFilesOnce() throws IOException {
    List<TileRow> rows =
        new ArrayList<>(List.of(scans(EAST, 250, 10)[0].row(), scans(EAST, 250, 11)[0].row()));
    JavaRDD<TileSlot> tiles =
        TestSpark.context()
            .parallelize(rows, 2)
            .map(row -> new TileSlot(List.of(TileTest.stack(List.of(row)))));
    DatasetInfo info =
        new DatasetInfo(
            DatasetKind.MOSAIC, Layout.TILES, Partitioning.ROW, RasterLayer.OF_MOSAIC, Map.of());
    Merger merger = new Merger(Made.GRID.toString(), Merger.Overlap.BEST_VIEW, List.of());
    String out = folder.resolve("twice").toString();
    try (OutputFolder lock =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(out))) {
      Merging merging =
          new Merging(
              TestSpark.context(),
              merger,
              null,
              new DataFiles.Destination(lock.begin().area(), "", info));

      tiles.foreachPartition(merging);
      tiles.foreachPartition(merging);

      assertThat(merging.files(2))
          .extracting(DataFiles::count, DataFiles::rows)
          .containsExactly(2, 2L);
      assertThatThrownBy(() -> merging.files(3)).hasMessageContaining("An input changed");
    }
  }

  /** A dataset of one tile, with one bit of its pixels flipped. */
  private static Path damaged(String name, String platform, int tileX) throws IOException {
    Path root =
        Made.write(
            folder.resolve(name),
            new Made(platform, NOON, (lon, lat) -> 270 + 20 * Math.sin(lon * lat)).tileX(tileX));
    DataFile file = DatasetFolder.open(LocalFiles.STORAGE, root.toString()).files().get(0);
    Path path = root.resolve(file.place());
    byte[] bytes = Files.readAllBytes(path);
    try (PageReader pages = new PageReader(LocalFiles.STORAGE)) {
      PagedFile.Group group =
          pages.footer(LocalFiles.STORAGE.qualify(path.toString()), file.bytes()).groups().get(0);
      bytes[(int) (group.start("raster.data") + group.bytes("raster.data") / 2)] ^= 1;
    }
    Files.write(path, bytes);
    return root;
  }

  @Test
  void aDamagedPageIsNamedAndNothingIsCommitted() throws IOException {
    Path damaged = damaged("damaged", EAST, 12);
    Path out = folder.resolve("refused");
    Cli run = Cli.run("reconcile", damaged, "--out", out);
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err())
        .contains(
            "Cannot read",
            DatasetFolder.open(LocalFiles.STORAGE, damaged.toString()).files().get(0).name());
    assertThat(out.resolve("mosaic")).doesNotExist();
  }

  @Test
  void aTileThatIsNeitherMergedNorComparedIsNotRead() throws Exception {
    // At 120°W to 126°W, where GOES-18 has by far the better view.
    Path near = Made.write(folder.resolve("near"), new Made(WEST, NOON, 280).tileX(9));
    Path far = damaged("far", EAST, 9);
    Results merged = new Results(folder.resolve("unread"));

    Cli.ok("reconcile", near, far, "--out", merged.root());

    assertThat(merged.mosaic().get(0).raster().values()).containsOnly(280);
    assertThat(merged.lastSummary().findValue("cosine_ratio").asInt())
        .isEqualTo(Made.SIDE * Made.SIDE);
    Cli compared =
        Cli.run("reconcile", near, far, "--no-screening", "--out", folder.resolve("read"));
    assertThat(compared.err()).contains("Cannot read");
  }

  @Test
  void pixelsThatAreAskedForLateAreStillTheirRowsOwn() throws IOException {
    DatasetFolder dataset = DatasetFolder.open(LocalFiles.STORAGE, west.toString());
    try (PageReader pages = new PageReader(LocalFiles.STORAGE)) {
      FileRows file =
          DatasetRows.of(LocalFiles.STORAGE, dataset).open(pages, dataset.files().get(0));
      List<ListedRow> rows = new ArrayList<>();
      List<Supplier<byte[]>> pixels = new ArrayList<>();
      for (int tileX = 11; tileX <= 12; tileX++) {
        List<ListedRow> own = file.take(tileX);
        PixelQueue queue = new PixelQueue(pages, own, Made.GRID.tile(14, tileX));
        rows.addAll(own);
        pixels.addAll(queue.nextOnDemand(3));
        pixels.addAll(queue.nextOnDemand(own.size() - 3));
      }

      for (int row : new int[] {5, 13, 6, 0, 15, 8, 2}) {
        assertThat(Packing.KELVIN.unpack(Packing.storedAt(pixels.get(row).get(), 0)))
            .isEqualTo(rows.get(row).stats().min());
      }
    }
  }

  @Test
  void aRunThatFitsStillGivesTheLastScanToTheNextMonth() throws Exception {
    Path input =
        Made.write(
            folder.resolve("late"),
            new Made(EAST, NOON, 280),
            new Made(EAST, "2024-03-31T23:58", 290));
    Results fitted = new Results(folder.resolve("fitted"));

    Cli.ok("reconcile", input, "--limb", "fit", "--out", fitted.root());

    assertThat(fitted.mosaic())
        .extracting(row -> row.label().time().toString())
        .containsExactly(NOON + ":00Z", "2024-04-01T00:00:00Z");
  }
}

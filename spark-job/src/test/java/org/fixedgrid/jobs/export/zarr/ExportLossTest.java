package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.jobs.export.MadeTiles.Image;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a dataset has lost must not cost a cube or an exported file anything. */
class ExportLossTest {
  private static final String GRID = "latlon-0.25,tile=200";
  private static final Window WINDOW = new Window(390, 590, 20, 20);
  private static final Image JANUARY = scan("2024-01-15T12:00:00Z", WINDOW, 1);
  private static final Image NEXT_DAY = scan("2024-01-16T12:00:00Z", WINDOW, 2);
  private static final Image FEBRUARY = scan("2024-02-15T12:00:00Z", WINDOW, 3);

  @TempDir Path folder;

  private static Image scan(String time, Window window, int seed) {
    return new Image("GOES-16", "C13", Instant.parse(time), GRID, window, Packing.KELVIN, seed);
  }

  private Path dataset() {
    return folder.resolve("dataset");
  }

  private Path store() {
    return folder.resolve("cube.zarr");
  }

  private List<Path> add(Image image) throws IOException {
    return MadeTiles.add(dataset(), MadeTiles.HARMONISED, image);
  }

  private Cli export(Path dataset) {
    return Cli.run("export", dataset, "--format", "zarr", "--out", store());
  }

  private void assertHolds(Image... images) throws IOException {
    new ReadCube(store()).assertHolds(images);
  }

  @Test
  void anEmptyFileStopsExportAndCompactUntilItIsBack() throws IOException {
    Path file = add(JANUARY).get(0);
    add(NEXT_DAY);
    List<Path> files = MadeDataset.files(dataset());
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, new byte[0]);

    assertThat(
            List.of(
                export(dataset()),
                Cli.run("export", dataset(), "--out", folder.resolve("files")),
                Cli.run("compact", dataset())))
        .allSatisfy(
            run -> {
              assertThat(run.code()).isEqualTo(1);
              assertThat(run.err()).contains(file.getFileName().toString(), "empty");
            });
    assertThat(store().resolve("C13")).doesNotExist();
    assertThat(MadeDataset.files(dataset())).isEqualTo(files);

    Files.write(file, bytes);
    assertThat(export(dataset()).out()).startsWith("Wrote 2 images");
    assertHolds(JANUARY, NEXT_DAY);
  }

  @Test
  void anAbsentMonthStaysInTheCubeAndIsNamed() throws IOException {
    add(JANUARY);
    export(dataset());
    add(FEBRUARY);
    FileUtils.deleteDirectory(dataset().resolve("month=2024-01").toFile());

    assertThat(export(dataset()).out())
        .contains("Wrote 1 image", "Left the results of 2024-01", "absent");
    assertHolds(JANUARY, FEBRUARY);
  }

  @Test
  void compactingChangesNoImage() throws IOException {
    add(JANUARY);
    add(NEXT_DAY);
    export(dataset());
    List<Path> files = MadeDataset.files(dataset());

    Cli.ok("compact", dataset());

    assertThat(MadeDataset.files(dataset())).doesNotContainAnyElementsOf(files);
    assertThat(export(dataset()).out()).startsWith("Nothing new");
  }

  @Test
  void anOldCopyOfTheDatasetTakesNothingOutEvenOnceItHasGrown() throws IOException {
    add(JANUARY);
    Path backup = folder.resolve("backup");
    FileUtils.copyDirectory(dataset().toFile(), backup.toFile());
    add(NEXT_DAY);
    export(dataset());

    Image third = scan("2024-01-17T12:00:00Z", WINDOW, 4);
    Image fourth = scan("2024-01-18T12:00:00Z", WINDOW, 5);
    MadeTiles.add(backup, MadeTiles.HARMONISED, third);
    MadeTiles.add(backup, MadeTiles.HARMONISED, fourth);

    assertThat(export(backup).code()).isZero();
    assertHolds(JANUARY, NEXT_DAY, third, fourth);
  }

  @Test
  void aScanThatWasTakenOutOnPurposeLeavesTheCube() throws IOException {
    List<Path> files = add(JANUARY);
    add(NEXT_DAY);
    add(FEBRUARY);
    export(dataset());

    MadeDataset.remove(dataset(), files);

    assertThat(export(dataset()).out()).contains("Took 1 image out");
    assertHolds(NEXT_DAY, FEBRUARY);
  }

  /** Their border cuts through a tile and a chunk. */
  private List<Path> westAndEast() throws IOException {
    List<Path> datasets = new ArrayList<>();
    for (String box : List.of("-40,-20,-31.25,0", "-31.25,-20,-20,0")) {
      boolean isWest = datasets.isEmpty();
      datasets.add(folder.resolve(isWest ? "west" : "east"));
      MadeTiles.add(
          datasets.get(datasets.size() - 1),
          new DatasetInfo(
              DatasetKind.SCANS,
              Layout.TILES,
              Partitioning.ROW,
              List.of(),
              Map.of("quality", "any", DatasetInfo.BOX, box)),
          scan(
              "2024-01-15T12:00:00Z", new Window(390, isWest ? 590 : 595, 20, isWest ? 5 : 15), 1));
    }
    return datasets;
  }

  @Test
  void theWestAndTheEastOfOneScanShareItsImage() throws IOException {
    List<Path> halves = westAndEast();
    halves.forEach(half -> assertThat(export(half).out()).startsWith("Wrote 1 image"));
    assertHolds(JANUARY);

    halves.forEach(half -> assertThat(export(half).out()).startsWith("Nothing new"));
    assertHolds(JANUARY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"netcdf3", "netcdf4", "cog"})
  void theEastDoesNotReplaceTheFileOfTheWest(String format) throws IOException {
    List<Path> halves = westAndEast();
    Path out = folder.resolve("files");
    Cli.ok("export", halves.get(0), "--format", format, "--out", out);
    Map<String, String> before = ReadCube.digests(out);

    Cli east = Cli.run("export", halves.get(1), "--format", format, "--out", out);

    assertThat(east.code()).isEqualTo(1);
    assertThat(east.err()).contains("the file that is there covers -40");
    assertThat(ReadCube.digests(out)).hasSize(1).isEqualTo(before);
  }

  @Test
  void aMeanOfFewerScansDoesNotReplaceAFullerOne() throws IOException {
    DatasetInfo means =
        new DatasetInfo(
            DatasetKind.MEANS,
            Layout.TILES,
            Partitioning.ROW,
            RasterLayer.OF_MEANS,
            Map.of("product", "daily"));
    // Each further raster is the same as the image, so a larger seed gives a larger count.
    List<Image> versions =
        IntStream.of(5, 1, 9)
            .mapToObj(
                seed ->
                    new Image(
                        "GOES-16",
                        "C13",
                        Instant.parse("2024-01-15T00:00:00Z"),
                        GRID,
                        WINDOW,
                        null,
                        seed))
            .toList();
    for (Image version : versions) {
      MadeTiles.add(folder.resolve("means-" + version.seed()), means, version);
    }

    export(folder.resolve("means-5"));
    assertThat(export(folder.resolve("means-1")).code()).isZero();
    assertHolds(versions.get(0));

    export(folder.resolve("means-9"));
    assertHolds(versions.get(2));
  }
}

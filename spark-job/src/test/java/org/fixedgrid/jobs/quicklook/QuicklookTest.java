package org.fixedgrid.jobs.quicklook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import javax.imageio.ImageIO;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two synthetic scans across 180°, either side of a month's end. */
class QuicklookTest {
  private static final Instant FIRST = Instant.parse("2024-01-31T23:50:00Z");
  private static final Instant SECOND = Instant.parse("2024-02-01T00:10:00Z");

  @TempDir static Path folder;
  private static Path scenes;

  private static double kelvin(Instant time, double lonDeg, double latDeg) {
    return (time.equals(FIRST) ? 280 : 300) + (lonDeg + 360) % 360 - 180 + latDeg / 2;
  }

  @BeforeAll
  static void writeScenes() throws IOException {
    scenes = Files.createDirectory(folder.resolve("scenes"));
    for (Instant time : List.of(FIRST, SECOND)) {
      SyntheticAbi.write(
          scenes,
          new SyntheticScene(
              FixedGrid.parse("goes-west-10km"),
              Window.between(650, 100, 770, 240),
              time,
              (lonDeg, latDeg) -> kelvin(time, lonDeg, latDeg)));
    }
  }

  private static void assertShowsFiji(SceneView view, Instant time) {
    for (double lonDeg : new double[] {178.1, -178.1}) {
      Pixel pixel = view.field().grid().pixel(lonDeg, -17.1);
      // Two resamplings to the nearest of pixels up to 0.25° wide, at 1 K a degree.
      assertThat(
              (double)
                  view.field().at((int) Math.round(pixel.line()), (int) Math.round(pixel.col())))
          .isCloseTo(kelvin(time, lonDeg, -17.1), within(0.4));
    }
  }

  @Test
  void readsTheScanNearestInTimeAndOnlyAroundTheBox() throws IOException {
    ViewChoice wish =
        new ViewChoice(
            "goes-18", "c14", SECOND.minusSeconds(500), GeoBox.parse("176,-20,-176,-15"));
    SceneView view =
        new FileView(Workers.of(TestSpark.context()), STORAGE, wish, ReadOptions.DEFAULT)
            .read(List.of(scenes.toString()), new PrintWriter(Writer.nullWriter()));
    assertThat(view.title()).isEqualTo("GOES-18, CONUS, C14, 2024-02-01 00:10:00 UTC");
    assertThat(view.field().window().pixels()).isLessThan(120 * 140 / 3);
    assertShowsFiji(view, SECOND);
  }

  @ParameterizedTest
  @CsvSource({"latlon-0.2, tiles", "latlon-0.2, pixels", "cgms, tiles"})
  void readsADatasetAcross180(String target, String layout) throws IOException {
    Path out = folder.resolve(target + layout);
    Cli.ok("harmonise", scenes, "--to", target, "--layout", layout, "--out", out);
    DatasetReader dataset =
        new DatasetReader(MadeDataset.ENGINE, DatasetFolder.open(STORAGE, out.toString()));
    PrintWriter err = new PrintWriter(new StringWriter());

    SceneView whole = DatasetView.read(dataset, new ViewChoice(null, null, null, null), err);
    ViewChoice wish =
        new ViewChoice(null, "temp_11_00um", SECOND, GeoBox.parse("176,-20,-176,-15"));
    SceneView boxed = DatasetView.read(dataset, wish, err);

    assertShowsFiji(whole, FIRST);
    assertShowsFiji(boxed, SECOND);
    assertThat(whole.field().window().width()).isLessThan(200);
    assertThat(boxed.field().window().width()).isBetween(40, 70);
  }

  @Test
  void thinningAveragesValuesButNeverClasses() {
    Grid grid = Grid.parse("latlon-1");
    float[] stripes = {1, 5, 1, 5, 1, Float.NaN, 1, 5};
    var rasters =
        TestSpark.context()
            .parallelize(
                List.of(
                    Raster.ofValues(grid.toString(), new Window(10, 20, 1, 8), null, stripes),
                    Raster.ofValues(grid.toString(), new Window(11, 20, 1, 8), null, stripes)),
                2);
    MapField means = RasterMap.of(rasters, Kind.QUANTITY, null, 4).orElseThrow();
    MapField classes = RasterMap.of(rasters, Kind.CLASS, null, 4).orElseThrow();
    assertThat(means.values()).containsExactly(3, 3, 1, 3);
    assertThat(classes.values()).containsExactly(5, 5, Float.NaN, 5);
  }

  @Test
  void replacesItsOwnPictureAndNoOther() throws IOException {
    Path png = folder.resolve("new folder/图 1.png");
    assertThat(Cli.ok("quicklook", scenes, "--out", png).out()).contains("2024-01-31 23:50:00");
    byte[] own = Files.readAllBytes(png);
    Cli.ok("quicklook", scenes, "--coast-definition", "cgms", "--out", png);
    assertThat(Files.readAllBytes(png)).isNotEqualTo(own);
    assertThat(png.getParent().toFile().list()).hasSize(1);

    ImageIO.write(ImageIO.read(png.toFile()), "png", png.toFile());
    byte[] edited = Files.readAllBytes(png);
    assertThat(Cli.run("quicklook", scenes, "--out", png).code()).isEqualTo(2);
    assertThat(png).hasBinaryContent(edited);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--time=2024-02-01T01:00 | 1 | within 30 minutes",
        "--bbox=0,0,10,10 | 1 | reaches into 0,0,10,10",
        "--platform=FY-4A | 1 | is from FY-4A",
        "--band=C41 | 2 | C14",
      })
  void saysWhyThereIsNothingToDraw(String option, int code, String message) {
    Path png = folder.resolve("nothing.png");
    Cli run = Cli.run("quicklook", scenes, option, "--out", png);
    assertThat(run.code()).isEqualTo(code);
    assertThat(run.err()).contains(message);
    assertThat(png).doesNotExist();
  }
}

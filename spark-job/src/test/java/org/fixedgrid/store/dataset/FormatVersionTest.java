package org.fixedgrid.store.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Datasets as the first release of each format version wrote them, which every later one must open
 * whole. Never write them again. Each holds two synthetic scenes of 79 pixels on latlon-0.25 or, in
 * version 3, of 1,913 on latlon-0.05: enough for tiles to gain by being compact.
 */
class FormatVersionTest {
  @TempDir Path temp;

  private Path copyOf(int version, String name) throws Exception {
    Path copy = temp.resolve(name);
    FileUtils.copyDirectory(
        Path.of(getClass().getResource("version-" + version + "/" + name).toURI()).toFile(),
        copy.toFile());
    return copy;
  }

  private static int checkedPixels(Path path) throws Exception {
    DatasetFolder dataset = DatasetFolder.open(LocalFiles.STORAGE, path.toString());
    int adjustment = dataset.info().layers().indexOf(RasterLayer.ADJUSTMENT);
    int pixels = 0;
    for (TileRow row : dataset.tiles(dataset.read(TestSpark.sql())).collect()) {
      Window window = row.raster().window();
      for (int line = window.firstLine(); line < window.endLine(); line++) {
        for (int col = window.firstCol(); col < window.endCol(); col++) {
          double value = row.raster().valueAt(line, col);
          if (adjustment >= 0) {
            value -= row.layers().get(adjustment).valueAt(line, col);
          }
          if (!Double.isNaN(value)) {
            LonLat point = Grid.parse(row.raster().grid()).lonLat(line, col);
            // Half a count of the source, and the field's change over half of its pixel.
            assertThat(value)
                .isCloseTo(Archives.kelvin(point.lonDeg(), point.latDeg()), within(0.05));
            pixels++;
          }
        }
      }
    }
    return pixels;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiles", "pixels", "mosaic"})
  void version1OpensWhole(String name) throws Exception {
    assertThat(checkedPixels(copyOf(1, name))).isEqualTo(2 * 79);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiles", "pixels"})
  void version1CanBeExtendedWithoutRepeatingAScene(String layout) throws Exception {
    Path dataset = copyOf(1, layout);
    Path in = oneOldSceneAndOneNew();

    assertThat(
            Cli.ok("harmonise", in, "--to", "latlon-0.25", "--layout", layout, "--out", dataset)
                .out())
        .contains("Wrote 1 scene", "Skipped 1 scene already");
    assertThat(checkedPixels(dataset)).isEqualTo(3 * 79);
    assertThat(Cli.ok("inspect", dataset).out()).contains("notes.txt");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiles", "monthly", "mosaic"})
  void version2OpensWhole(String name) throws Exception {
    assertThat(checkedPixels(copyOf(2, name))).isEqualTo(2 * 79);
  }

  @Test
  void version2CanBeExtendedWithoutRepeatingAScene() throws Exception {
    Path dataset = copyOf(2, "tiles");
    Path in = oneOldSceneAndOneNew();

    Cli run =
        Cli.ok("harmonise", in, "--to=latlon-0.25", "--reflectance=normalised", "--out", dataset);

    assertThat(run.out()).contains("Wrote 1 scene", "Skipped 1 scene already");
    assertThat(checkedPixels(dataset)).isEqualTo(3 * 79);
  }

  /** The terrain is at sea level; the others are compact. */
  @ParameterizedTest
  @ValueSource(strings = {"tiles", "monthly", "mosaic", "terrain"})
  void version3OpensWhole(String name) throws Exception {
    assertThat(checkedPixels(copyOf(3, name))).isEqualTo(2 * 1913);
  }

  @Test
  void version3CanBeExtendedWithoutRepeatingAScene() throws Exception {
    Path dataset = copyOf(3, "tiles");
    Path in = oneOldSceneAndOneNew();

    Cli run = Cli.ok("harmonise", in, "--to=latlon-0.05", "--encoding=compact", "--out", dataset);

    assertThat(run.out()).contains("Wrote 1 scene", "Skipped 1 scene already");
    assertThat(checkedPixels(dataset)).isEqualTo(3 * 1913);
    assertThat(Cli.ok("inspect", dataset).out()).contains("version 4", "--encoding compact");
  }

  @Test
  void aDatasetIsNoInputForHarmonise() throws Exception {
    Cli run = Cli.run("harmonise", copyOf(2, "monthly"), "--to=goes", "--out", temp.resolve("out"));

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains("is a dataset");
  }

  private Path oneOldSceneAndOneNew() throws Exception {
    Path in = Files.createDirectory(temp.resolve("in"));
    for (String time : List.of("2023-03-17T00:00:00Z", "2023-03-18T00:00:00Z")) {
      SyntheticHsd.write(
          in,
          new SyntheticScene(
              FixedGrid.parse("himawari-2km"),
              new Window(1160, 2860, 100, 100),
              Instant.parse(time),
              Archives::kelvin));
    }
    return in;
  }
}

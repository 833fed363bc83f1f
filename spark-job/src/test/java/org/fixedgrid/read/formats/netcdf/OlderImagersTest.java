package org.fixedgrid.read.formats.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.cf.CfFormat;
import org.fixedgrid.read.formats.insat.InsatFormat;
import org.fixedgrid.read.formats.mviri.MviriFormat;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** scripts/checks/current/heritage.py holds whole made disks against Satpy. */
class OlderImagersTest {
  @TempDir Path folder;

  @Test
  void insatIsPlacedByItsPositions() throws IOException {
    Decoded scene =
        Decoded.of(
            new InsatFormat(),
            MadePositions.insat().classic(folder.resolve("any.h5")),
            ReadOptions.DEFAULT);
    LonLat at = MadePositions.INSAT.lonLat(30, 130);

    assertThat(scene.part().scan())
        .isEqualTo(
            new Scan(
                "INSAT-3DR",
                "INSAT Imager",
                Scan.FULL_DISK,
                Instant.parse("2025-05-29T12:15:00Z")));
    assertThat(scene.part().grid()).isEqualTo(MadePositions.INSAT);
    assertThat(scene.centredOn(at.lonDeg(), at.latDeg())).isEqualTo(213);
  }

  @Test
  void aCfFileThatHasLostItsMappingKeepsItsGrid() throws IOException {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    Window window = new Window(900, 4000, 100, 120);
    double[][][] positions = new double[2][100][120];
    for (int i = 0; i < window.pixels(); i++) {
      int row = i / 120;
      LonLat at = grid.lonLat(900 + row, 4000 + i % 120);
      positions[0][row][i % 120] = at.latDeg();
      positions[1][row][i % 120] = at.lonDeg();
    }
    Fixture file =
        new MadeScan("GOES-16", "2024-01-01T00:00:00Z", grid, window)
            .band("bt", "K", (line, col) -> 280)
            .fixture()
            .remove("crs")
            .remove("x")
            .remove("y")
            .add("latitude", "y x", positions[0])
            .add("longitude", "y x", positions[1]);

    Part part =
        Decoded.of(new CfFormat(), file.classic(folder.resolve("a.nc")), ReadOptions.DEFAULT)
            .part();
    positions[0][0][0] += 0.05;

    assertThat(List.of(part.grid(), part.window())).containsExactly(grid, window);
    assertThatThrownBy(
            () ->
                Decoded.of(
                    new CfFormat(), file.classic(folder.resolve("b.nc")), ReadOptions.DEFAULT))
        .hasMessageContaining("misses them by");
  }

  /** The ground points are Satpy's and PROJ's. */
  @Test
  void mviriTakesItsLongitudeFromItsNameAndLosesTheSunsCosine() throws IOException {
    Path second = MadePositions.mviri().classic(folder.resolve(MadePositions.MVIRI_NAME));
    Path first =
        Files.copy(
            second,
            folder.resolve(
                "FIDUCEO_FCDR_L15_MVIRI_MET7-57.0_201701201000_201701201030_EASY_v2.6_fv3.1.nc"));

    Decoded visible =
        Fixture.decode(
            new MviriFormat(), first, "VIS", new ReadOptions(ReadOptions.Quality.GOOD, null, null));

    // 1000 / (10 - ln 80), and the rounding of float32.
    assertThat(
            Fixture.decode(new MviriFormat(), second, "IR", ReadOptions.DEFAULT)
                .centredOn(12.574683, 33.479248))
        .isCloseTo((float) 178.00013, within(1e-4f));
    assertThat(visible.centredOn(69.585357, 33.466028)).isCloseTo(0.25f, within(1e-6f));
    assertThat(Fixture.validCount(visible)).isEqualTo(3);
    assertThatThrownBy(
            () ->
                Decoded.describe(
                    new MviriFormat(),
                    Files.copy(second, folder.resolve("renamed.nc")),
                    ReadOptions.DEFAULT))
        .hasMessageContaining("only in its name");
  }
}

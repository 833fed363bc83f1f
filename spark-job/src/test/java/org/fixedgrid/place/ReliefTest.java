package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.place.MadeModel.axis;

import io.jhdf.api.DatasetCreationOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.formats.geotiff.MadeTiff;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReliefTest {
  @TempDir Path folder;

  /** Straight between whole degrees, so a grid through them gives it exactly. */
  private static double rampsM(double lonDeg, double latDeg) {
    return 30 * Math.abs(Math.IEEEremainder(lonDeg - 40, 360)) + 20 * (latDeg + 90);
  }

  private static Relief open(Path file) throws IOException {
    return MadeModel.read(file).open(LocalFiles.STORAGE);
  }

  private static void assertRamps(Path file) throws IOException {
    Random random = new Random(1);
    try (Relief relief = open(file)) {
      for (int i = 0; i < 2000; i++) {
        // Half of them beside the usual seams.
        double lonDeg =
            i % 2 == 0 ? random.nextDouble(-360, 360) : i % 3 * 180 + random.nextDouble(-1, 1);
        double latDeg = random.nextDouble(-90, 90);
        double heightM = rampsM(lonDeg, latDeg);
        assertThat(relief.heightM(lonDeg, latDeg)).isCloseTo(heightM, within(1e-6));
        assertThat((double) relief.ceilingM(lonDeg - 0.1, latDeg, lonDeg, latDeg))
            // A ceiling looks at most 11 cells further, of up to a degree.
            .isBetween(heightM, heightM + 11 * (30 + 20));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-180, 0.5, 720, 90, -0.5",
    "0, 0.5, 720, -90, 0.5",
    "-180, 0.5, 721, -90, 0.5",
    "20, 1, 365, 90, -1",
    "179.5, -0.5, 720, 90, -0.5"
  })
  void aGlobalModelInAnyOrder(double west, double lonStep, int cols, double first, double latStep)
      throws IOException {
    Fixture model =
        MadeModel.of(
            axis(west, lonStep, cols),
            axis(first, latStep, (int) (180 / Math.abs(latStep)) + 1),
            ReliefTest::rampsM);
    assertRamps(model.classic(folder.resolve("地形 1.nc")));
    assertRamps(model.hdf5(folder.resolve("plain.h5")));
    model.store("z", DatasetCreationOptions.builder().chunkDimensions(70, 110).deflate(1));
    assertRamps(model.netcdf4(folder.resolve("chunked.nc")));
  }

  @Test
  void longitudeFirstAndScaled() throws IOException {
    double[] lonsDeg = axis(0, 1, 360);
    double[] latsDeg = axis(-90, 1, 181);
    int[][][] stored = new int[1][360][181];
    for (int i = 0; i < 360 * 181; i++) {
      stored[0][i / 181][i % 181] = (int) rampsM(lonsDeg[i / 181], latsDeg[i % 181]) - 2000;
    }
    assertRamps(
        new Fixture()
            .add("longitude", "x", lonsDeg)
            .add("y", "y", latsDeg, "long_name", "Latitude")
            .add("source", "x y", new byte[360][181])
            .add("orog", "time x y", stored, "units", "km", "scale_factor", 1e-3, "add_offset", 2.0)
            .classic(folder.resolve("a.nc")));
  }

  @ParameterizedTest
  @CsvSource({"0, false", "48, false", "48, true"})
  void aGeoTiffInStripsOrTiles(int tileSide, boolean points) throws IOException {
    assertRamps(
        MadeTiff.model(181, 360, tileSide, (row, col) -> (int) rampsM(col - 180, 90 - row))
            .geographic(-180, 90, 1, points)
            .write(folder.resolve("a.tif")));
  }

  @Test
  void aRegionalModelAcross180EndsAtItsCellsEdges() throws IOException {
    double[] lonsDeg = {178.5, 179.5, -179.5, -178.5};
    Path file =
        MadeModel.of(lonsDeg, axis(10.5, 1, 2), (lon, lat) -> lon > 0 ? 1000 : 3000)
            .classic(folder.resolve("a.nc"));
    try (Relief relief = open(file)) {
      assertThat(Arrays.stream(new double[] {177.99, 178.01, 180, -180, -178.01, 182.01, 0}))
          .map(lonDeg -> relief.heightM(lonDeg, 11))
          .containsExactly(0.0, 1000.0, 2000.0, 2000.0, 3000.0, 0.0, 0.0);
      assertThat(Arrays.stream(new double[] {9.99, 10.01, 11.99, 12.01, Double.NaN}))
          .map(latDeg -> relief.heightM(179, latDeg))
          .containsExactly(0.0, 1000.0, 1000.0, 0.0, 0.0);
      assertThat(relief.ceilingM(170, 10, 178.2, 11)).isGreaterThanOrEqualTo(1000);
      assertThat(relief.ceilingM(100, 10, 170, 11)).isZero();
    }
  }

  @Test
  void seaFloorAndNoDataAreAtSeaLevelBeforeInterpolating() throws IOException {
    double[] heightsM = {-5000, 1000, Double.NaN};
    Path file =
        MadeModel.of(axis(0, 1, 3), axis(0, 1, 2), (lon, lat) -> heightsM[(int) lon])
            .classic(folder.resolve("a.nc"));
    try (Relief relief = open(file)) {
      assertThat(Arrays.stream(axis(0, 0.5, 5)))
          .map(lonDeg -> relief.heightM(lonDeg, 0.5))
          .containsExactly(0.0, 500.0, 1000.0, 500.0, 0.0);
    }
  }

  @Test
  void onlyTheBlocksThatAreNeededAreReadAndAnUndeclaredFillIsRefused() throws IOException {
    Fixture model =
        MadeModel.of(axis(0, 0.1, 20), axis(0, 0.1, 600), (lon, lat) -> lat < 50 ? 7 : Double.NaN);
    try (Relief relief = open(model.set("z", "_FillValue", null).classic(folder.resolve("a.nc")))) {
      assertThat(relief.heightM(1, 1)).isEqualTo(7);
      assertThatThrownBy(() -> relief.heightM(1, 55))
          .isInstanceOf(JobException.class)
          .hasMessageContainingAll("a.nc for --terrain", "32767", "no data");
    }
  }

  private static Fixture small() {
    return MadeModel.of(axis(0, 1, 4), axis(0, 1, 3), (lon, lat) -> 100);
  }

  private void assertRefused(Fixture model, String cause) throws IOException {
    assertRefused(model.classic(folder.resolve("bad.nc")), cause);
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> MadeModel.read(file))
        .isInstanceOf(JobException.class)
        .hasMessageContainingAll(file + " for --terrain", cause);
  }

  @Test
  void whatIsNoModelIsRefusedAtOnce() throws IOException {
    assertRefused(folder.resolve("none.nc"), "No such file");
    assertRefused(folder, "folder");
    assertRefused(Files.writeString(folder.resolve("a.xyz"), "0 0 1"), "neither netCDF nor");
    assertRefused(new MadeTiff().write(folder.resolve("disk.tif")), "gdalwarp");
    assertRefused(small().set("z", "units", "m**2 s**-2"), "'m**2 s**-2'");
    assertRefused(small().set("lon", "units", "m"), "degrees_east");
    assertRefused(small().add("lat", "lat", new double[] {0, 1, 3}), "equal steps");
    assertRefused(small().add("lat", "lat", axis(0, 100, 3)), "not degrees");
    assertRefused(small().add("dem", "lat lon", new float[3][4], "units", "m"), "[z, dem]");
    byte[] whole = Files.readAllBytes(small().classic(folder.resolve("cut.nc")));
    assertRefused(
        Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, whole.length - 9)), "truncated");
  }
}

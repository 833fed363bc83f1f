package org.fixedgrid.read.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.SourceRows;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Sun's distance and angle in reflectances. Zenith angles are from pyorbital. */
class SunlightTest {
  private static final ReadOptions NORMALISED =
      ReadOptions.DEFAULT.with(
          new Calibration(true, Calibration.Reflectance.NORMALISED, Gsics.NONE));

  /** What JMA's factor alone makes of the count in {@link #blueDisk}, as Satpy reads it. */
  private static final double AT_1_AU = 0.591344;

  @TempDir Path folder;

  /** A synthetic disk of band 1 with one count throughout, under a real file's constants. */
  private List<Path> blueDisk(String time) throws IOException {
    Path scenes = Files.createDirectories(folder.resolve("scenes"));
    List<Path> files = SyntheticHsd.write(scenes, Archives.disk(time, (lon, lat) -> 280));
    for (Path file : files) {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
      bytes.position(601).putShort((short) 1).putDouble(0.47063).putShort((short) 11);
      bytes.position(617).putDouble(0.3773583529).putDouble(-7.5471670588).putDouble(0.0015588241);
      bytes.putDouble(59387.86).putDouble(0.3870943).putDouble(-7.74188599);
      for (bytes.position(1483); bytes.hasRemaining(); ) {
        bytes.putShort((short) 1000);
      }
      Files.write(file, bytes.array());
    }
    return files;
  }

  private static float valueAt(Scene scene, ReadOptions options, int line, int col) {
    try (Sources sources = new Sources(LocalFiles.STORAGE);
        SourceRows rows = new SourceRows(sources, scene, Formats.opener(options))) {
      rows.hold(line, line + 1);
      return rows.value(line, col);
    }
  }

  private static double meanOfBlue(Path dataset) throws SQLException {
    String query = "SELECT avg(mean_value) FROM " + Duck.table(dataset) + " WHERE band = 'B01'";
    return (double) Duck.query(query).get(0).get(0);
  }

  // The Almanac's perihelion and aphelion of 2024. The tolerance is the formula's 0.0001 AU.
  @ParameterizedTest
  @CsvSource({"2024-01-03T00:00:00Z, 0.983307", "2024-07-05T00:00:00Z, 1.016725"})
  void himawarisReflectanceGainsTheSunsDistance(String time, double au) throws IOException {
    float value = valueAt(Archives.scene(blueDisk(time)), ReadOptions.DEFAULT, 275, 275);

    assertThat((double) value).isCloseTo(AT_1_AU * au * au, withinPercentage(0.02));
  }

  @Test
  void aDatasetOfTheFirstReleaseKeepsItsConvention() throws Exception {
    blueDisk("2024-07-04T00:00:00Z");
    Path old = folder.resolve("old");
    String stored = "/org/fixedgrid/store/dataset/version-1/tiles";
    FileUtils.copyDirectory(Path.of(getClass().getResource(stored).toURI()).toFile(), old.toFile());
    Path fresh = folder.resolve("fresh");

    for (Path out : List.of(old, fresh)) {
      Cli.ok("harmonise", folder.resolve("scenes"), "--to=latlon-0.25", "--out", out);
    }

    // Half a step of the packing.
    assertThat(meanOfBlue(old)).isCloseTo(AT_1_AU, within(7e-5));
    assertThat(old.resolve("_dataset.json")).content().doesNotContain("sun-distance");
    assertThat(meanOfBlue(fresh)).isCloseTo(0.611, within(5e-4));
    assertThat(fresh.resolve("_dataset.json")).content().contains("sun-distance");
  }

  // At the scan's start, these zenith angles are 0.06, 0.99, 0.51 and -0.42 degrees larger.
  @ParameterizedTest
  @CsvSource({"30, 275, 44.7301", "275, 275, 44.4271", "500, 330, 75.0619", "275, 500, 24.8232"})
  void eachLineIsNormalisedAtItsOwnTime(int line, int col, double zenithDeg) throws IOException {
    Scene scene = Archives.scene(blueDisk("2024-07-04T00:00:00Z"));

    double cosine =
        valueAt(scene, ReadOptions.DEFAULT, line, col) / valueAt(scene, NORMALISED, line, col);

    // Both formulas for the Sun are good to about 0.01 degrees.
    assertThat(Math.toDegrees(Math.acos(cosine))).isCloseTo(zenithDeg, within(0.02));
  }

  // Both sweeps, far from the axes on which they agree. The tolerance is for rounding at the limb.
  @ParameterizedTest
  @CsvSource({"himawari-2km, 700", "goes-west-2km, 700", "goes-east-2km, 4400"})
  void theSunsCosineIsThatOfTheNavigatedPixel(String name, int line) {
    FixedGrid grid = FixedGrid.parse(name);
    Sun sun = Sun.at(Instant.parse("2024-07-04T22:00:00Z"));
    int firstCol = 100;
    double[] cosines = new SunCosines(grid, new Window(line, firstCol, 1, 5000)).along(line, sun);

    assertThat(cosines[0]).isNaN();
    for (int j = 0; j < cosines.length; j++) {
      LonLat ground = grid.lonLat(line, firstCol + j);
      assertThat(cosines[j])
          .isCloseTo(sun.cosZenith(ground.lonDeg(), ground.latDeg()), within(1e-10));
    }
  }

  @Test
  void aLowSunGivesNoNormalisedValue() throws IOException {
    Scene scene = Archives.scene(blueDisk("2024-07-04T00:00:00Z"));

    // The zenith angle there is 85 degrees.
    assertThat(valueAt(scene, ReadOptions.DEFAULT, 275, 60)).isPositive();
    assertThat(valueAt(scene, NORMALISED, 275, 60)).isNaN();
  }

  // NOAA's kappa0 holds the distance already. Plain values are Satpy's.
  @ParameterizedTest
  @CsvSource({
    "-74.841428, 41.819627, 0.1174648, 0.34030",
    "-81.069385, 44.788809, 0.05239264, 0.18778",
    "-77.484774, 40.742348, 0.2131591, 0.68740"
  })
  void aRealAbiMorning(double lonDeg, double latDeg, float plain, float normalised)
      throws IOException {
    Path file =
        Shared.file(
            "real/abi/OR_ABI-L1b-RadM1-M6C03_G16_s20192091147504_e20192091147562_c20192091148025.nc");
    Scene scene = Archives.scene(List.of(file));
    Pixel pixel = scene.grid().pixel(lonDeg, latDeg);
    int line = scene.grid().wholeLine(pixel.line());
    int col = scene.grid().wholeCol(pixel.col());

    assertThat(valueAt(scene, ReadOptions.DEFAULT, line, col)).isCloseTo(plain, within(1e-6f));
    // 0.02 degrees at a zenith angle of 74, and the three seconds to either end of the scan.
    assertThat(valueAt(scene, NORMALISED, line, col)).isCloseTo(normalised, withinPercentage(0.2));
  }

  @Test
  void plainAndNormalisedRowsNeverShareADataset() throws IOException {
    blueDisk("2024-07-04T00:00:00Z");
    Path out = folder.resolve("out");
    Path scenes = folder.resolve("scenes");
    Cli.ok("harmonise", scenes, "--to=latlon-2", "--reflectance=normalised", "--out", out);

    Cli plain = Cli.run("harmonise", scenes, "--to=latlon-2", "--out", out);

    assertThat(plain.code()).isEqualTo(1);
    assertThat(plain.err()).contains("was written with --reflectance normalised");
    assertThat(out.resolve("_dataset.json")).content().containsPattern("\"format_version\" ?: 4");
  }
}

package org.fixedgrid.read.formats.cf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ResavedFormat;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CfFormatTest {
  private static final CfFormat FORMAT = new CfFormat();
  private static final double HEIGHT_M = 35786023;
  // The GOES-R user's guide works this point by hand: x = -0.024052, y = 0.095340.
  private static final double LON_DEG = -84.690932;
  private static final double LAT_DEG = 33.846162;
  private static final float[][] NORTH_UP = {{1, 2, 3}, {4, 5, 6}};

  @TempDir Path folder;

  /** The guide's point is the north-west pixel. */
  private static Fixture scene(String units, double perRad, boolean southFirst, boolean eastFirst) {
    float[][] stored = new float[2][3];
    for (int i = 0; i < 6; i++) {
      stored[southFirst ? 1 - i / 3 : i / 3][eastFirst ? 2 - i % 3 : i % 3] =
          NORTH_UP[i / 3][i % 3];
    }
    return new Fixture("time_coverage_start", "2024-01-15T03:00:20Z")
        .add("x", "x", axis(-0.024052, 56e-6, 3, perRad, eastFirst), "units", units)
        .add("y", "y", axis(0.095340, -56e-6, 2, perRad, southFirst), "units", units)
        .add("crs", "", 0, "grid_mapping_name", "geostationary", "sweep_angle_axis", "x")
        .set("crs", "perspective_point_height", HEIGHT_M, "longitude_of_projection_origin", -75.0)
        .set("crs", "semi_major_axis", 6378137.0, "inverse_flattening", 298.2572221)
        .add("Band1", "y x", stored, "grid_mapping", "crs");
  }

  private static Fixture scene() {
    return scene("rad", 1, false, false);
  }

  private static double[] axis(
      double first, double step, int count, double perRad, boolean reversed) {
    return IntStream.range(0, count)
        .mapToDouble(i -> (first + step * (reversed ? count - 1 - i : i)) * perRad)
        .toArray();
  }

  private Decoded read(Fixture fixture, ReadOptions options) throws IOException {
    return Decoded.of(FORMAT, fixture.classic(folder.resolve("场景 1,+.nc")), options);
  }

  private Decoded read(Fixture fixture) throws IOException {
    return read(fixture, ReadOptions.DEFAULT);
  }

  private static void assertPlaced(Decoded scene) {
    assertThat(scene.part().grid()).isEqualTo(FixedGrid.parse("goes-east-2km"));
    assertThat(scene.part().window()).isEqualTo(new Window(1009, 2282, 2, 3));
    assertThat(scene.rows()).isDeepEqualTo(NORTH_UP);
    assertThat(scene.centredOn(LON_DEG, LAT_DEG)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "rad, 1, false, false",
    "radians, 1, true, false",
    "microradian, 1e6, false, true",
    "m, 35786023, true, true",
    "'', 35786023, false, false",
    "'', 1, true, false",
    "km, 35786.023, true, false"
  })
  void anyUnitsAndOrder(String units, double perRad, boolean southFirst, boolean eastFirst)
      throws IOException {
    Fixture fixture = scene(units, perRad, southFirst, eastFirst);
    assertPlaced(read(fixture));
    assertPlaced(Decoded.of(FORMAT, fixture.hdf5(folder.resolve("a.h5")), ReadOptions.DEFAULT));
  }

  @Test
  void everyWayToStateTheSweep() throws IOException {
    assertPlaced(read(scene().set("crs", "sweep_angle_axis", null, "fixed_angle_axis", "Y")));
    assertPlaced(
        read(
            scene()
                .set(
                    "crs",
                    "sweep_angle_axis",
                    null,
                    "spatial_ref",
                    "EXTENSION[\"PROJ4\",\"+proj=geos +sweep=x\"]")));
    assertThat(read(scene().set("crs", "sweep_angle_axis", "y")).part().grid().definition())
        .isEqualTo(Definition.CGMS);
  }

  @Test
  void aSweepIsNeverGuessed() throws IOException {
    ReadOptions assumed = new ReadOptions(ReadOptions.Quality.ANY, Definition.GOES, null);
    Fixture silent = scene().set("crs", "sweep_angle_axis", null);
    Fixture contradictory = scene().set("crs", "fixed_angle_axis", "x");
    assertThatThrownBy(() -> read(silent)).hasMessageContaining("does not say which sweep axis");
    assertThatThrownBy(() -> read(contradictory)).hasMessageContaining("names both x and y");
    assertPlaced(read(silent, assumed));
    assertPlaced(read(contradictory, assumed));
  }

  @Test
  void falseEastingIsTakenOff() throws IOException {
    double[] x = axis(-0.024052 + 1e5 / HEIGHT_M, 56e-6, 3, HEIGHT_M, false);
    assertPlaced(
        read(
            scene("m", HEIGHT_M, false, false)
                .add("x", "x", x, "units", "m")
                .set("crs", "false_easting", 1e5)));
  }

  @Test
  void mtgCountsXTowardTheWest() throws IOException {
    Fixture fixture =
        scene()
            .add("x", "x", axis(0.024052, -56e-6, 3, 1, false), "units", "radian")
            .add("mtg_geos_projection", "", 0, "grid_mapping_name", "geostationary")
            .set(
                "mtg_geos_projection",
                "sweep_angle_axis",
                "x",
                "perspective_point_height",
                "35786023")
            .set(
                "mtg_geos_projection",
                "semi_major_axis",
                "6378137",
                "inverse_flattening",
                "298.2572221")
            .set("mtg_geos_projection", "longitude_of_projection_origin", "-75")
            .set("Band1", "grid_mapping", "mtg_geos_projection");
    assertPlaced(read(fixture));
  }

  @ParameterizedTest
  @CsvSource({"56e-6, 0.3", "56e-6, -0.01", "100e-6, 0", "61.7e-6, 0.25"})
  void anImageOffEveryKnownLatticeKeepsItsPlace(double stepRad, double shiftPixels)
      throws IOException {
    Part part =
        read(scene()
                .add(
                    "x",
                    "x",
                    axis(-0.024052 + shiftPixels * stepRad, stepRad, 3, 1, false),
                    "units",
                    "rad"))
            .part();
    LonLat point =
        part.grid().lonLat(part.window().firstLine(), part.window().firstCol() - shiftPixels);
    // The guide gives six decimals, and a centre is kept to 1e-4 pixel.
    assertThat(point.lonDeg()).isCloseTo(LON_DEG, within(3e-6));
    assertThat(point.latDeg()).isCloseTo(LAT_DEG, within(3e-6));
  }

  @Test
  void eachTimeIsAScan() throws IOException {
    Path file =
        scene()
            .add(
                "time", "time", new int[] {0, 10}, "units", "minutes since 2024-1-15 8:45:00 +5:45")
            .add(
                "Band1",
                "time y x",
                new float[][][] {new float[2][3], NORTH_UP},
                "grid_mapping",
                "crs")
            .add("profile", "level y x", new float[4][2][3], "grid_mapping", "crs")
            .classic(folder.resolve("series.nc"));
    List<Part> parts = Decoded.describe(FORMAT, file, ReadOptions.DEFAULT);
    assertThat(parts.stream().map(part -> part.scan().slot().toString()))
        .containsExactly("2024-01-15T03:00:00Z", "2024-01-15T03:10:00Z");
    assertPlaced(new Decoded(FORMAT, parts.get(1), ReadOptions.DEFAULT));
  }

  @Test
  void aTimeCutFromASeriesOutranksTheSeriesAttributes() throws IOException {
    Fixture fixture =
        scene().add("time", "", 3600.0, "units", "seconds since 2024-01-15T03:00:00Z");
    assertThat(read(fixture).part().start()).isEqualTo(Instant.parse("2024-01-15T04:00:00Z"));
  }

  @Test
  void aBareFileIsNamedByItsPlaceAndTimedByItsName() throws IOException {
    Fixture bare = scene().set("", "time_coverage_start", null);
    assertThatThrownBy(() -> read(bare)).hasMessageContaining("does not say when");
    Path file = bare.classic(folder.resolve("ir_20240115T0310.nc"));
    assertThat(Decoded.of(FORMAT, file, ReadOptions.DEFAULT).part().scan())
        .isEqualTo(
            new Scan("GEO-75W", "unknown", "full disk", Instant.parse("2024-01-15T03:10:00Z")));
  }

  @Test
  void satpysPerCentBecomesAFraction() throws IOException {
    Decoded scene =
        read(
            scene()
                .set("Band1", "standard_name", "toa_bidirectional_reflectance", "units", "%")
                .set("Band1", "calibration", "reflectance", "wavelength", "0.64 um (0.59-0.69 um)")
                .set("Band1", "platform_name", "GOES-16", "sensor", "abi", "original_name", "C02")
                .set("Band1", "start_time", "2024-01-15 03:00:20.500000"));
    assertThat(scene.rows()[0]).containsExactly(0.01f, 0.02f, 0.03f);
    assertThat(scene.part().band())
        .isEqualTo(new Band("C02", "1", 0.64, Kind.REFLECTANCE, null, true));
    assertThat(scene.part().scan().instrument()).isEqualTo("ABI");
    assertThat(scene.part().start()).isEqualTo(Instant.parse("2024-01-15T03:00:20.5Z"));
  }

  @Test
  void satpysCopyOfAnAbiScanIsOfThatScanAndSaysWhatWasCorrected() throws IOException {
    Fixture saved =
        scene().set("Band1", "platform_name", "GOES-16", "sensor", "{'abi'}", "scene_abbr", "C");
    assertThat(read(saved).part().scan())
        .isEqualTo(new Scan("GOES-16", "ABI", "CONUS", Instant.parse("2024-01-15T03:00:00Z")));
    for (String applied : List.of("true", "false")) {
      Part part = read(saved.set("Band1", ResavedFormat.SUN_DISTANCE_APPLIED, applied)).part();
      try (Source source = new Source(LocalFiles.STORAGE, part.file())) {
        assertThat(FORMAT.statesSunDistance(source, part)).isEqualTo(Boolean.parseBoolean(applied));
      }
    }
  }

  @Test
  void refusals() {
    assertRefused(scene().set("x", "units", "furlong"), "needs radians, microradians or metres");
    assertRefused(scene("", 1e6, false, false), "has no units");
    assertRefused(scene("rad", 1e6, false, false), "cannot be in 'rad'");
    assertRefused(
        scene().add("x", "x", new double[] {0, 1e-4, 3e-4}, "units", "rad"), "equal steps");
    assertRefused(scene().remove("y"), "no y coordinates");
    assertRefused(scene().set("x", "axis", "Y").set("y", "axis", "X"), "is x or y");
    assertRefused(scene().remove("crs"), "lacks its grid mapping crs");
    assertRefused(scene().set("crs", "perspective_point_height", 35786.023), "impossible grid");
    assertRefused(scene().set("crs", "latitude_of_projection_origin", 5.0), "off the equator");
    assertRefused(scene().set("crs", "grid_mapping_name", "mercator"), "is on a mercator grid");
  }

  private void assertRefused(Fixture fixture, String reason) {
    assertThatThrownBy(() -> read(fixture))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  // SEVIRI's pixel at line 3301, column 1501 (from 1 at the south-east) is at 46.718837 N by PROJ.
  @ParameterizedTest
  @CsvSource({"1, 1", "1e-3, 1", "2.79440145e-8, 2.79440145e-8"})
  void nwcSafInEachOfItsScales(double perM, double edgesPerM) throws IOException {
    double stepM = 35785831 * Math.toRadians(65536.0 / 13642337);
    String projection =
        "+proj=geos +sweep=y +lon_0=0 +a="
            + 6378169 * perM
            + " +b="
            + 6356583.8 * perM
            + " +h="
            + 35785831 * perM;
    Fixture product =
        new Fixture("gdal_projection", projection, "nominal_product_time", "2025-09-23T13:00:00Z")
            .set(
                "",
                "gdal_xgeo_up_left",
                354.5 * stepM * edgesPerM,
                "gdal_xgeo_low_right",
                357.5 * stepM * edgesPerM)
            .set(
                "",
                "gdal_ygeo_up_left",
                1445.5 * stepM * edgesPerM,
                "gdal_ygeo_low_right",
                1443.5 * stepM * edgesPerM)
            .add("ct", "time ny nx", new float[][][] {NORTH_UP});
    assertThat(read(product).centredOn(14.939898, 46.718837)).isEqualTo(1);
  }

  // Values from netCDF4-python; positions from PROJ 9.1 with the file's CGMS factors.
  @Test
  void realNwcSafRainRate() throws IOException {
    Path file = Shared.file("real/cf/S_NWC_CRR_MSG4_Europe-VISIR_20180601T070000Z.nc");
    assertThat(Decoded.describe(FORMAT, file, ReadOptions.DEFAULT).stream().map(Fixture::label))
        .containsExactlyInAnyOrder(
            "crr:class",
            "crr_intensity",
            "crr_accum",
            "(crr_status_flag)",
            "(crr_conditions)",
            "(crr_quality)");
    Decoded rain = Fixture.decode(FORMAT, file, "crr_intensity", ReadOptions.DEFAULT);
    assertThat(rain.part().scan())
        .isEqualTo(
            new Scan("Meteosat-11", "SEVIRI", "Europe", Instant.parse("2018-06-01T07:00:00Z")));
    assertThat(rain.part().grid().lattice()).isEqualTo(FixedGrid.parse("msg-3km").lattice());
    assertThat(rain.part().window()).isEqualTo(new Window(0, 756, 1019, 2200));
    assertThat(rain.centredOn(8.180421, 51.646763)).isEqualTo(34.1f);
    assertThat(rain.centredOn(-40.299811, 36.410372)).isEqualTo(19.1f);
    assertThat(rain.centredOn(-52.148597, 58.977883)).isEqualTo(7.5f);
    ReadOptions good = new ReadOptions(ReadOptions.Quality.GOOD, null, null);
    assertThat(Fixture.validCount(Fixture.decode(FORMAT, file, "crr_intensity", good)))
        .isEqualTo(1844036);
  }

  // Values from netCDF4-python; positions from PROJ 9.1 with the file's coordinates.
  @Test
  void realCloudTypeWithAGridMapping() throws IOException {
    Decoded types = Decoded.of(FORMAT, Shared.file("real/cf/testgeos.nc"), ReadOptions.DEFAULT);
    assertThat(types.part().band().kind()).isEqualTo(Kind.CLASS);
    assertThat(types.part().scan().slot()).isEqualTo(Instant.parse("2022-10-06T12:00:00Z"));
    assertThat(types.centredOn(-3.564059, 38.294927)).isEqualTo(1);
    assertThat(types.centredOn(3.721274, 41.524241)).isEqualTo(2);
    assertThat(types.centredOn(-0.365012, 39.844569)).isEqualTo(11);
  }

  @Test
  void aRealLambertProductIsRefused() {
    Path file = Shared.file("real/bad/gk2a_ami_le2_swrad_ko020lc_202408071500.nc");
    assertThatThrownBy(() -> Decoded.describe(FORMAT, file, ReadOptions.DEFAULT))
        .hasMessageStartingWith("The file is on a lambert_conformal_conic grid");
  }
}

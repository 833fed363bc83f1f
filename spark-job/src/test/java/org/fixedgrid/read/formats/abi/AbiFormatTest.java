package org.fixedgrid.read.formats.abi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Made files, under a name that tells nothing. */
class AbiFormatTest {
  private static final AbiFormat FORMAT = new AbiFormat();
  private static final String PROJECTION = "goes_imager_projection";
  private static final ReadOptions GOOD = new ReadOptions(ReadOptions.Quality.GOOD, null, null);

  @TempDir Path folder;

  /** One row of four pixels, from the point that the GOES-R user's guide works by hand. */
  private static Fixture frame(String product) {
    return new Fixture("platform_ID", "G16", "scene_id", "Mesoscale")
        .set(
            "",
            "dataset_name",
            "OR_ABI-" + product + "_G16_s20240150300205_e20240150300262_c20240150300301.nc")
        .set(
            "",
            "time_coverage_start",
            "2024-01-15T03:00:20.5Z",
            "time_coverage_end",
            "2024-01-15T03:00:26.2Z")
        .add("x", "x", new short[] {2282, 2283, 2284, 2285}, "units", "rad")
        .set("x", "scale_factor", 5.6e-5f, "add_offset", -0.151844f)
        .add(
            "y",
            "y",
            new short[] {1009},
            "units",
            "rad",
            "scale_factor",
            -5.6e-5f,
            "add_offset",
            0.151844f)
        .add(PROJECTION, "", 0, "grid_mapping_name", "geostationary", "sweep_angle_axis", "x")
        .set(
            PROJECTION,
            "perspective_point_height",
            35786023.0,
            "longitude_of_projection_origin",
            -75.0)
        .set(PROJECTION, "semi_major_axis", 6378137.0, "semi_minor_axis", 6356752.31414)
        .add("nominal_satellite_subpoint_lon", "", -75.2f);
  }

  private static Fixture radiances(int band) {
    return frame("L1b-RadM2-M6C13")
        .add("band_id", "band", new byte[] {(byte) band})
        .add("Rad", "y x", new short[][] {{1010, 10, 4095, 2010}}, "_Unsigned", "true")
        .set("Rad", "_FillValue", (short) 4095, "scale_factor", 0.1f, "add_offset", -1f)
        .add(
            "DQF",
            "y x",
            new byte[][] {{0, 0, -1, 4}},
            "_Unsigned",
            "true",
            "_FillValue",
            (byte) -1)
        .add("kappa0", "", band < 7 ? 0.0019f : -999f, "_FillValue", -999f)
        .add("planck_fk1", "", 10803.3f)
        .add("planck_fk2", "", 1392.74f)
        .add("planck_bc1", "", 0.0755f)
        .add("planck_bc2", "", 0.99975f);
  }

  private Path write(Fixture fixture) throws IOException {
    return fixture.classic(folder.resolve("download (1)"));
  }

  private List<Part> describe(Fixture fixture) throws IOException {
    return Decoded.describe(FORMAT, write(fixture), ReadOptions.DEFAULT);
  }

  @Test
  void radianceBecomesTemperature() throws IOException {
    Decoded scene = Fixture.decode(FORMAT, write(radiances(13)), "C13", ReadOptions.DEFAULT);
    assertThat(scene.part().grid()).isEqualTo(FixedGrid.parse("goes-east-2km"));
    assertThat(scene.part().scan().sector()).isEqualTo("M2");
    assertThat(scene.part().start()).isEqualTo(Instant.parse("2024-01-15T03:00:20.5Z"));
    // The guide's formula for a radiance of 100, to four decimals.
    assertThat(scene.centredOn(-84.690932, 33.846162)).isCloseTo(296.8537f, within(1e-4f));
    assertThat(scene.rows()[0][1]).as("no radiance").isNaN();
    assertThat(scene.rows()[0][2]).as("fill").isNaN();
    assertThat(scene.rows()[0][3]).as("flagged").isFinite();
    assertThat(Fixture.validCount(Fixture.decode(FORMAT, write(radiances(13)), "C13", GOOD)))
        .isEqualTo(1);
  }

  private float harmonised(Fixture fixture) throws IOException {
    Part part = describe(fixture).get(0);
    try (Source source = new Source(LocalFiles.STORAGE, part.file())) {
      float[] value = new float[1];
      FORMAT.openWithGsics(source, part, ReadOptions.DEFAULT).read(0).calibrate(0, 3, value, 0, 1);
      return value[0];
    }
  }

  // The pixel's radiance of 200 becomes 100, for which the guide's formula was worked.
  @Test
  void theCurrentGsicsCoefficientsCorrectTheRadiance() throws IOException {
    Fixture fixture =
        radiances(13)
            .add("a_h_NRTH", "n", new float[] {-20, 1, 0})
            .add("b_h_NRTH", "n", new float[] {0.6f, 2, 1});
    assertThat(harmonised(fixture)).isCloseTo(296.8537f, within(1e-4f));
    assertThatThrownBy(() -> harmonised(fixture.add("a_h_NRTH", "n", new float[] {-999, 0, 0})))
        .hasMessageContaining("no GSICS");
    assertThatThrownBy(() -> harmonised(radiances(13))).hasMessageContaining("no GSICS");
  }

  @Test
  void onlyAnUnchangedNamePromisesItsScan() {
    String name = "OR_ABI-L1b-RadM2-M6C13_G16_s20240150300205_e20240150300262_c20240150300301";
    assertThat(FORMAT.hint(name + ".nc")).isPresent();
    assertThat(FORMAT.hint(name + "_stack.nc")).isEmpty();
  }

  @Test
  void radianceBecomesReflectance() throws IOException {
    Decoded scene = Fixture.decode(FORMAT, write(radiances(4)), "C04", ReadOptions.DEFAULT);
    assertThat(scene.rows()[0]).containsExactly(0.19f, 0, Float.NaN, 0.38f);
  }

  @Test
  void multibandImageryHasFlagsForEachBand() throws IOException {
    Fixture fixture = frame("L2-MCMIPM1-M6");
    for (String band : List.of("C02", "C13")) {
      fixture
          .add("CMI_" + band, "y x", new short[][] {{1, 2, 3, -1}}, "_Unsigned", "true")
          .set("CMI_" + band, "_FillValue", (short) -1, "scale_factor", 0.25f)
          .add("DQF_" + band, "y x", new byte[][] {{0, (byte) (band.equals("C02") ? 1 : 0), 2, 3}});
    }
    assertThat(describe(fixture).stream().map(Fixture::label))
        .containsExactly("C02:reflectance", "(DQF_C02)", "C13:temperature", "(DQF_C13)");
    assertThat(Fixture.decode(FORMAT, write(fixture), "C02", GOOD).rows()[0])
        .containsExactly(0.25f, Float.NaN, Float.NaN, Float.NaN);
    assertThat(Fixture.decode(FORMAT, write(fixture), "C13", GOOD).rows()[0])
        .containsExactly(0.25f, 0.5f, Float.NaN, Float.NaN);
    assertThat(Fixture.decode(FORMAT, write(fixture), "DQF_C13", GOOD).rows()[0])
        .containsExactly(0, 0, 2, 3);
  }

  @Test
  void aBitThatOnlyInformsIsNoFault() throws IOException {
    Fixture fixture =
        frame("L2-CODM1-M6")
            .add("COD", "y x", new float[][] {{1, 2, 3, 4}})
            .add(
                "DQF", "y x", new byte[][] {{0, 1, 2, 5}}, "flag_masks", new byte[] {1, 1, 2, 2, 4})
            .set("DQF", "flag_values", new byte[] {0, 1, 0, 2, 4})
            .set(
                "DQF",
                "flag_meanings",
                "day_qf night_qf good_quality_qf bad_qf degraded_due_to_snow_qf");
    assertThat(Fixture.decode(FORMAT, write(fixture), "COD", GOOD).rows()[0])
        .containsExactly(1, 2, Float.NaN, Float.NaN);
  }

  @Test
  void theSweepIsNotTakenFromTheSatellitesName() throws IOException {
    Fixture silent = radiances(13).set(PROJECTION, "sweep_angle_axis", null);
    assertRefused(silent, "--assume-definition");
    assertRefused(radiances(13).set(PROJECTION, "fixed_angle_axis", "x"), "contradicts itself");
    ReadOptions cgms = new ReadOptions(ReadOptions.Quality.ANY, Definition.CGMS, null);
    assertThat(Decoded.describe(FORMAT, write(radiances(13)), cgms).get(0).grid())
        .isEqualTo(FixedGrid.parse("goes-east-2km,definition=cgms"));
  }

  @Test
  void refusals() {
    assertRefused(radiances(17), "no band 17");
    assertRefused(radiances(13).add("planck_fk1", "", -999f, "_FillValue", -999f), "planck_fk1");
    assertRefused(radiances(13).set("", "time_coverage_start", "noon"), "should be a time");
    assertRefused(frame("L2-LVTPM1-M6").add("LVT", "y x p", new short[1][4][3]), "no product");
    assertRefused(
        frame("L2-LSTM1-M6")
            .add("x", "x", new short[70_000], "units", "rad")
            .add("LST", "y x", new short[1][70_000]),
        "a side must be");
  }

  private void assertRefused(Fixture fixture, String reason) {
    assertThatThrownBy(() -> describe(fixture))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}

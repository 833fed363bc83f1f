package org.fixedgrid.read.formats.ami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Made files, with the attributes of a published header of a real IR105 file. */
class AmiFormatTest {
  private static final String NAME = "gk2a_ami_le1b_ir105_fd020ge_202609281200.nc";
  private static final AmiFormat FORMAT = new AmiFormat();
  private static final String IMAGE = "image_pixel_values";

  @TempDir Path folder;

  /** Lines 1993 and 1994 and columns 4992 to 4995 of the disk, counted from 1. */
  private static Fixture infrared() {
    short[][] words = {
      {3000, 3652, 5000, 8191}, {3652 | 0x4000, (short) 0x8000, (short) (3652 | 0xC000), 7000}
    };
    return new Fixture(
            "satellite_name", "GK-2A", "instrument_name", "AMI", "observation_mode", "FD")
        .set("", "projection_type", "GEOS", "channel_spatial_resolution", "2.0")
        .set("", "mission_reference_time", "20260928_120000", "sub_longitude", 2.23751210105673)
        .set(
            "",
            "observation_start_time",
            843868832.458965,
            "observation_end_time",
            843869376.107913)
        .set(
            "", "cfac", 20425338.9033394, "lfac", -20425338.9033394, "coff", -2240.5, "loff", 758.5)
        .set(
            "",
            "number_of_columns",
            4,
            "number_of_lines",
            2,
            "nominal_satellite_height",
            42164000.0)
        .set("", "earth_equatorial_radius", 6378137.0, "earth_polar_radius", 6356752.3)
        .set(
            "",
            "DN_to_Radiance_Gain",
            -0.0198196955025196,
            "DN_to_Radiance_Offset",
            161.580139160156)
        .set("", "Teff_to_Tbb_c0", -0.142866448475177, "Teff_to_Tbb_c1", 1.00064069572049)
        .set("", "Teff_to_Tbb_c2", -5.50443294960498e-07, "light_speed", 299792458.0)
        .set("", "Plank_constant_h", 6.62606957e-34, "Boltzmann_constant_k", 1.3806488e-23)
        .add(IMAGE, "dim_image_y dim_image_x", words, "channel_name", "IR105", "_Unsigned", "true")
        .set(IMAGE, "number_of_valid_bits_per_pixel", (byte) 13)
        .add(
            "sc_position",
            "",
            0,
            "sc_position_center_pixel",
            new double[] {-26074571, 33134870, 0});
  }

  private Decoded read(Fixture fixture, ReadOptions options) throws IOException {

    return Decoded.of(FORMAT, fixture.classic(folder.resolve(NAME)), options);
  }

  @Test
  void header() throws IOException {
    Part part = read(infrared(), ReadOptions.DEFAULT).part();
    Instant slot = Instant.parse("2026-09-28T12:00:00Z");
    assertThat(part.scan()).isEqualTo(new Scan("GK-2A", "AMI", "full disk", slot));
    assertThat(part.start()).isEqualTo(Instant.parse("2026-09-28T12:00:32.459Z"));
    assertThat(part.grid()).isEqualTo(FixedGrid.parse("gk2a-2km"));
    assertThat(part.window()).isEqualTo(new Window(1992, 4991, 2, 4));
    assertThat(FORMAT.hint(NAME).orElseThrow().slot()).isEqualTo(slot);
    assertThat(FORMAT.hint(NAME).orElseThrow().band())
        .isEqualTo(part.band().name())
        .isEqualTo("IR105");
  }

  // Positions from PROJ 9.1; they lie astride 180 degrees.
  @Test
  void temperatures() throws IOException {
    Decoded scene = read(infrared(), ReadOptions.DEFAULT);
    // KMA's formula, worked with its wavenumber; float32 at 290 K has steps of 0.00003.
    assertThat((double) scene.centredOn(179.990093, 15.006661)).isCloseTo(289.640057, within(1e-4));
    // Satpy (calib_mode="file") takes 10.35 um for KMA's 10.3503 um, which makes 0.004 K.
    assertThat(scene.centredOn(-179.970166, 15.008124)).isCloseTo(269.76517f, within(0.005f));
    assertThat(scene.rows()[0][3]).as("a negative radiance").isNaN();
  }

  private float harmonised(Fixture fixture) throws IOException {
    Part part = read(fixture, ReadOptions.DEFAULT).part();
    try (Source source = new Source(LocalFiles.STORAGE, part.file())) {
      float[] value = new float[1];
      FORMAT.openWithGsics(source, part, ReadOptions.DEFAULT).read(0).calibrate(0, 0, value, 0, 1);
      return value[0];
    }
  }

  // These take count 3000's radiance, 102.121053, to count 3652's, 89.198611.
  @Test
  void theFilesGsicsCoefficientsCorrectTheRadiance() throws IOException {
    Fixture fixture =
        infrared()
            .add("gsics_coeff_intercept", "n", new double[] {4.0025806})
            .add("gsics_coeff_slope", "n", new double[] {1.1});
    assertThat(harmonised(fixture)).isCloseTo(289.64005f, within(1e-4f));
    assertThatThrownBy(() -> harmonised(infrared())).hasMessageContaining("no GSICS");
  }

  @Test
  void theTopBitsAreQuality() throws IOException {
    float[][] any = read(infrared(), ReadOptions.DEFAULT).rows();
    float[][] good = read(infrared(), new ReadOptions(ReadOptions.Quality.GOOD, null, null)).rows();
    assertThat(any[1]).containsExactly(any[0][1], Float.NaN, Float.NaN, good[1][3]);
    assertThat(good[1][0]).isNaN();
    assertThat(good[1][3]).isBetween(200f, 250f);
  }

  // From Satpy 0.39 reading this file, but for the sign of the latitude: see below.
  @Test
  void reflectanceOfALocalArea() throws IOException {
    Fixture visible =
        infrared()
            .set("", "observation_mode", "LA", "cfac", 81701355.6133574, "lfac", -81701355.6133574)
            .set("", "coff", 500.5, "loff", 7800.5, "Radiance_to_Albedo_c", 0.001924484)
            .set(
                "",
                "DN_to_Radiance_Gain",
                0.154856294393539,
                "DN_to_Radiance_Offset",
                -6.19424438476562)
            .set(IMAGE, "channel_name", "VI006", "number_of_valid_bits_per_pixel", (byte) 12);
    Decoded scene = read(visible, ReadOptions.DEFAULT);
    assertThat(scene.part().grid()).isEqualTo(FixedGrid.parse("gk2a-500m"));
    assertThat(scene.part().scan().sector()).isEqualTo("LA");
    assertThat(scene.centredOn(125.139912, 40.115284)).isCloseTo(0.8821347f, within(1e-6f));
  }

  // Satpy 0.39 counts a region's loff from its last line, so it mirrors this one to the south.
  @Test
  void theCornerSettlesFromWhichEndLoffCounts() throws IOException {
    Fixture cornered =
        infrared().set("", "image_upperleft_x", 0.125524, "image_upperleft_y", 0.04242);
    Window window = read(infrared(), ReadOptions.DEFAULT).part().window();
    assertThat(read(cornered, ReadOptions.DEFAULT).part().window()).isEqualTo(window);
    assertThat(read(cornered.set("", "loff", -755.5), ReadOptions.DEFAULT).part().window())
        .isEqualTo(window);
    assertThatThrownBy(() -> read(cornered.set("", "loff", 760.5), ReadOptions.DEFAULT))
        .hasMessageContaining("contradicts itself");
  }

  @Test
  void refusals() {
    assertThatThrownBy(
            () -> read(infrared().set("", "projection_type", "LCC"), ReadOptions.DEFAULT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not on a fixed grid");
    assertThatThrownBy(() -> read(infrared().set("", "number_of_lines", 3), ReadOptions.DEFAULT))
        .hasMessageContaining("contradicts itself");
    assertThatThrownBy(() -> read(infrared().set("", "cfac", 0.0), ReadOptions.DEFAULT))
        .hasMessageContaining("no view of the Earth");
    assertThatThrownBy(() -> read(infrared().set("", "Teff_to_Tbb_c1", null), ReadOptions.DEFAULT))
        .hasMessage("The file lacks the global attribute 'Teff_to_Tbb_c1'");
  }
}

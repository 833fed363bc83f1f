package org.fixedgrid.read.formats.agri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

/** Made files, under a name that tells nothing. */
class AgriFormatTest {
  private static final AgriFormat FORMAT = new AgriFormat();
  private static final Scan SCAN =
      new Scan("FY-4A", "AGRI", "REGX", Instant.parse("2019-06-03T00:30:00Z"));
  private static final short[][] COUNTS = {{0, 4095, 4096}, {-1, -2, 7}};

  @TempDir Path folder;

  /** Two lines from line 500, column 2000 of the 4 km disk. */
  private static Fixture header() {
    return new Fixture(
            "Satellite Name", "FY4A", "Sensor Name", "AGRI", "NOMCenterLon", new float[] {104.7f})
        .set("", "Observing Beginning Date", "2019-06-03", "Observing Beginning Time", "00:30:01")
        .set("", "Observing Ending Date", "2019-06-03", "Observing Ending Time", "00:34:01.807")
        .set("", "Begin Line Number", (short) 500, "End Line Number", (short) 501)
        .set("", "Begin Pixel Number", (short) 2000, "End Pixel Number", (short) 2002)
        .set("", "dSamplingAngle", 112.0, "NOMSatHeight", 35786000f, "dEA", 6378.14);
  }

  private static float[] table(int size, float first, float step) {
    float[] table = new float[size];
    for (int count = 0; count < size; count++) {
      table[count] = first + count * step;
    }
    return table;
  }

  private static Fixture level1() {
    return header()
        .add("NOMChannel02", "", COUNTS)
        .add(
            "CALIBRATION_COEF(SCALE+OFFSET)",
            "",
            new float[][] {{1f / 4096, -0.5f}, {9, 9}, {9, 9}})
        .add("NOMChannel07", "", COUNTS)
        .add("CALChannel07", "", table(65536, 200, 1f / 256))
        .add("NOMChannel12", "", COUNTS, "valid_range", new short[] {0, 5})
        .add("CALChannel12", "", table(4096, 340, -1f / 32));
  }

  private static Fixture level2() {
    String extent = "geospatial_lat_lon_extent";
    return new Fixture("platform_ID", "FY4A", "instrument_ID", "AGRI", "dataset_name", "CLM")
        .set(
            "",
            "time_coverage_start",
            "2019-06-03T00:29:59.805Z",
            "spatial_resolution",
            "4km at nadir ")
        .add("nominal_satellite_subpoint_lon", "o", new float[] {104.7f})
        .add(
            extent,
            "o",
            new float[1],
            "begin_line_number",
            (short) 500,
            "end_line_number",
            (short) 501)
        .set(extent, "begin_pixel_number", (short) 2000, "end_pixel_number", (short) 2002)
        .add(
            "CLM",
            "x y",
            new byte[][] {{0, 3, 2}, {126, 127, 1}},
            "_Unsigned",
            "True",
            "units",
            "NULL")
        .set("CLM", "FillValue", (byte) 127, "valid_range", new byte[] {0, 126})
        .set("CLM", "Description", "0:cloud,3:clear,126:space,127:fillvalue")
        .add("DQF", "x y", new byte[][] {{1, 0, 4}, {1, 1, 1}})
        .set(
            "DQF",
            "flag_meanings",
            "0:INVALID_CMASK_RETREVAL; 1:VALID_CMASK_RETRIEVAL; 4: REDUCED_QUAL");
  }

  private List<Part> describe(Fixture fixture) throws IOException {
    return Decoded.describe(FORMAT, fixture.hdf5(folder.resolve("a.HDF")), ReadOptions.DEFAULT);
  }

  private Decoded read(Fixture fixture, String band) throws IOException {
    return Fixture.decode(FORMAT, fixture.hdf5(folder.resolve("a.HDF")), band, ReadOptions.DEFAULT);
  }

  @Test
  void countsAreMaskedBeforeTheirTable() throws IOException {
    Decoded window = read(level1(), "C12");
    assertThat(window.part().scan()).isEqualTo(SCAN);
    assertThat(window.part().grid()).isEqualTo(FixedGrid.parse("fy4a-4km"));
    assertThat(window.part().window()).isEqualTo(new Window(500, 2000, 2, 3));
    // The position is PROJ's.
    assertThat(window.centredOn(135.369105, 35.710243)).isEqualTo(340);
    assertThat(window.rows()[0]).containsExactly(340, 340 - 4095f / 32, Float.NaN);
    float[][] shortwave = read(level1(), "C07").rows();
    assertThat(shortwave[0][2]).isEqualTo(216);
    assertThat(Arrays.copyOf(shortwave[1], 2)).containsOnly(Float.NaN);
    assertThat(read(level1(), "C02").rows()[0]).containsExactly(-0.5f, 0.5f - 1f / 4096, Float.NaN);
  }

  @Test
  void fy4bHasGroupsAndOtherChannelNumbers() throws IOException {
    Fixture fixture =
        header()
            .set("", "Satellite Name", "FY-4B", "NOMCenterLon", 133f)
            .add("Data/NOMChannel12", "", COUNTS)
            .add("Calibration/CALChannel12", "", table(4096, 340, -1f / 32))
            .add("NOMObs/NOMObsTime", "", new long[][] {{9999, 9999}, {20190603003107717L, 0}});
    Part part = read(fixture, "C12").part();
    assertThat(part.grid()).isEqualTo(FixedGrid.parse("fy4b-4km,lon=133"));
    assertThat(part.band().wavelengthUm()).isEqualTo(8.5);
    assertThat(part.lineTimes().at(500)).isEqualTo(part.start());
    assertThat(part.lineTimes().at(501)).isEqualTo(Instant.parse("2019-06-03T00:31:07.717Z"));
  }

  @Test
  void aGeoFileIsACompanion() throws IOException {
    assertThat(describe(header().add("Navigation/NOMSunZenith", "", new float[2][3]))).isEmpty();
  }

  @Test
  void aProductSharesItsScanAndLosesItsSentinels() throws IOException {
    Decoded mask = read(level2(), "CLM");
    assertThat(mask.part().scan()).isEqualTo(SCAN);
    assertThat(mask.rows()[0]).containsExactly(0, 3, 2);
    assertThat(mask.rows()[1]).containsExactly(Float.NaN, Float.NaN, 1);
    ReadOptions good = new ReadOptions(ReadOptions.Quality.GOOD, null, null);
    assertThat(new Decoded(FORMAT, mask.part(), good).rows()[0])
        .containsExactly(0, Float.NaN, Float.NaN);
  }

  @Test
  void refusals() {
    assertRefused(header(), "no NOMChannel");
    assertRefused(level1().remove("CALChannel12"), "lacks the table CALChannel12");
    assertRefused(level1().set("", "End Line Number", (short) 502), "contradicts itself");
    assertRefused(level1().set("", "End Line Number", 2_000_000_000), "a side must be");
    assertRefused(
        level1().set("", "Begin Line Number", 2747, "End Line Number", 2748), "do not fit");
    assertRefused(level1().set("", "NOMCenterLon", 65535f), "impossible grid");
    assertRefused(level1().set("", "dSamplingAngle", null), "does not give its resolution");
    assertRefused(level2().set("", "spatial_resolution", "12km at nadir"), "pixels of 12000 m");
  }

  private void assertRefused(Fixture fixture, String reason) {
    assertThatThrownBy(() -> describe(fixture))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aChannelsQualityFlagIsAVerdictOnThatChannel() throws IOException {
    Path file =
        level1().add("L0QualityFlag", "", new short[] {0, 2, 0}).hdf5(folder.resolve("a.HDF"));
    List<String> verdicts = new ArrayList<>();
    try (Source source = LocalFiles.open(file)) {
      for (Part part : FORMAT.describe(source, ReadOptions.DEFAULT)) {
        FORMAT
            .verdict(source, part)
            .ifPresent(verdict -> verdicts.add(part.band().name() + ": " + verdict));
      }
    }
    assertThat(verdicts).containsExactly("C07: its L0QualityFlag is 2");
  }
}

package org.fixedgrid.read.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Synthetic files whose labels mislead. scripts/checks/misleading_files.py has real ones. */
class LabelsTest {
  private static final Window WINDOW = new Window(2000, 2500, 30, 40);
  private static final String NOON = "2024-06-20T17:00:00Z";

  @TempDir Path folder;

  private static MadeScan scan(String platform) {
    return new MadeScan(platform, NOON, Archives.GOES_EAST, WINDOW);
  }

  private static MadeScan kelvins(String name, double kelvin, Object... attributes) {
    MadeScan scan =
        scan("GOES-16")
            .band(
                name,
                "K",
                (line, col) -> kelvin + col % 5,
                "standard_name",
                "toa_brightness_temperature",
                "wavelength_um",
                10.35);
    scan.fixture().set(name, attributes);
    return scan;
  }

  private static Headers read(Path file, ReadOptions.Quality quality) throws IOException {
    return Headers.of(
        LocalFiles.STORAGE,
        LocalFiles.input(file),
        new ReadOptions(quality, null, null),
        part -> part.band().byDefault());
  }

  private Headers read(MadeScan scan, String name) throws IOException {
    return read(scan.write(folder.resolve(name)), ReadOptions.Quality.ANY);
  }

  private Part part(MadeScan scan) throws IOException {
    Headers headers = read(scan, "a.nc");
    assertThat(headers.rejections()).isEmpty();
    return headers.parts().get(0);
  }

  private String refusal(MadeScan scan) throws IOException {
    return read(scan, "a.nc").rejections().toString();
  }

  @Test
  void aBandThatWasComputedAnewUnderItsNameIsRefused() throws IOException {
    assertThat(refusal(kelvins("C13", 10)))
        .contains("C13 comes out as 10.00 to 14.00 K", "another name");
    assertThat(refusal(kelvins("C13", 360))).contains("which cannot be");
    assertThat(refusal(scan("GOES-16").band("LST", "K", (line, col) -> 25)))
        .contains("which cannot be");
    for (double factor : new double[] {100, 0.002}) {
      assertThat(
              refusal(
                  scan("GOES-16")
                      .band(
                          "C02",
                          "1",
                          (line, col) -> factor * (0.1 + col % 9 / 20.0),
                          "fixedgrid_kind",
                          "reflectance",
                          "wavelength_um",
                          0.64)))
          .contains("in reflectance, which cannot be");
    }
    assertThat(part(kelvins("C13", 200)).band().name()).isEqualTo("C13");
    assertThat(part(kelvins("split", 1)).band().name()).isEqualTo("split");
  }

  @Test
  void aStatedUnitWinsOverAKind() throws IOException {
    Band band =
        part(scan("GOES-16")
                .band("C13", "degC", (line, col) -> 10, "fixedgrid_kind", "temperature"))
            .band();
    assertThat(band.kind()).isEqualTo(Kind.QUANTITY);
    assertThat(band.units()).isEqualTo("degC");
  }

  @Test
  void aModifiedBandHasANameOfItsOwn() throws IOException {
    assertThat(part(kelvins("C07", 290, "modifiers", "co2_corrected")).band().name())
        .isEqualTo("C07_co2_corrected");
    assertThat(part(kelvins("C07", 290, "modifiers", "[]")).band().name()).isEqualTo("C07");
  }

  @Test
  void satpysCopyHasTheRegionAndTimesOfItsOriginal() throws IOException {
    MadeScan copy =
        scan("Himawari-8")
            .band(
                "B13",
                "K",
                (line, col) -> 280,
                "calibration",
                "brightness_temperature",
                "reader",
                "ahi_hsd",
                "start_time",
                "2016-07-06 08:02:30",
                "grid_mapping",
                "R302",
                "time_parameters",
                "{\"nominal_start_time\": \"2016-07-06 08:02:30\", \"observation_start_time\":"
                    + " \"2016-07-06 08:04:44.820464\"}");
    copy.fixture().entries().put("R302", copy.fixture().entries().remove("crs"));
    Part part = part(copy);
    assertThat(part.scan())
        .isEqualTo(new Scan("Himawari-8", "AHI", "R302", Instant.parse("2016-07-06T08:02:30Z")));
    assertThat(part.start()).isEqualTo("2016-07-06T08:04:44.820464Z");
  }

  @Test
  void aTimeIsReadOrRefusedAndNeverThatOfProcessing() throws IOException {
    MadeScan scan = kelvins("C13", 280);
    scan.fixture().set("", "time_coverage_start", "20231201235000");
    assertThat(part(scan).start()).isEqualTo("2023-12-01T23:50:00Z");
    scan.fixture().set("", "time_coverage_start", "1 Dec 2023");
    assertThat(read(scan, "20231202T0005.nc").rejections().toString())
        .contains("should be a time, not '1 Dec 2023'; write it like");
    scan.fixture().set("", "time_coverage_start", " ");
    assertThat(
            read(scan, "a_20231202000531_20231201235000_20231202000000.nc").parts().get(0).start())
        .isEqualTo("2023-12-01T23:50:00Z");
    assertThat(read(scan, "a_c20231202000531.nc").rejections().toString())
        .contains("does not say when it was scanned");
  }

  @ParameterizedTest
  @CsvSource({
    "MTI1,Meteosat-12",
    "MTG-I1,Meteosat-12",
    "meteosat 10,Meteosat-10",
    "MSG-4,Meteosat-11",
    "G16,GOES-16",
    "himawari8,Himawari-8",
    "FY4B,FY-4B",
    "GK2A,GK-2A",
    "MTI2,MTG-I2",
    "Sputnik,Sputnik"
  })
  void oneSatelliteHasOneName(String spelling, String name) throws IOException {
    assertThat(part(scan(spelling).band("a", "m", (line, col) -> 1)).scan().platform())
        .isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({"GOES-16,ABI", "GOES-13,unknown", "Meteosat-7,unknown", "INSAT-3D,unknown"})
  void aFileThatNamesNoInstrumentGetsTheOneThatWasReleased(String platform, String instrument)
      throws IOException {
    assertThat(part(scan(platform).band("a", "m", (line, col) -> 1)).scan().instrument())
        .isEqualTo(instrument);
  }

  @Test
  void aProducersVerdictIsNotedOrObeyed() throws IOException {
    Path abi = Files.createDirectories(folder).resolve("abi.nc");
    MadeScan scan =
        scan("").band("CMI", "K", (line, col) -> 280).band("DQF", "1", (line, col) -> 0);
    scan.fixture()
        .set(
            "",
            "dataset_name",
            "OR_ABI-L2-CMIPC-M6C13_G17_s20241721700000_e20241721702000_c20241721703000.nc")
        .add("focal_plane_temperature_threshold_exceeded_count", "", 1200)
        .classic(abi);

    assertThat(read(abi, ReadOptions.Quality.ANY).verdicts().values())
        .containsExactly(
            "Its producer marks the file as bad: the focal plane was too warm for 1,200 pixels");
    Headers good = read(abi, ReadOptions.Quality.GOOD);
    assertThat(good.parts()).isEmpty();
    assertThat(good.rejections().toString()).contains("too warm", "leave out --quality good");
  }
}

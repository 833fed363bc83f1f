package org.fixedgrid.read.formats.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.agri.AgriFormat;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agencies' own files. */
class RealNetcdfTest {
  private static final ReadOptions GOOD = new ReadOptions(ReadOptions.Quality.GOOD, null, null);

  static Path file(String folder, String fragment) throws IOException {
    try (Stream<Path> files = Files.list(Shared.file(folder))) {
      return files.filter(each -> each.toString().contains(fragment)).findFirst().orElseThrow();
    }
  }

  private static SceneFormat format(Path file) {
    return file.getFileName().toString().startsWith("FY4") ? new AgriFormat() : new AbiFormat();
  }

  private static List<Part> describe(Path file) throws IOException {
    return Decoded.describe(format(file), file, ReadOptions.DEFAULT);
  }

  private static Decoded decode(Path file, String band, ReadOptions options) throws IOException {
    return Fixture.decode(format(file), file, band, options);
  }

  // The expected values come from netCDF-C, Satpy 0.39 and PROJ, printed to four decimals.
  @ParameterizedTest
  @CsvSource({
    "abi, FDCF, Mask",
    "abi, RRQPEF, RRQPE",
    "abi, RadC-M6C10, C10",
    "abi, RadM1-M6C03, C03",
    "abi, RadM1-M6C13, C13",
    "abi, AODC-M6_G17, AOD",
    "abi, CMIPM2, C01",
    "abi, LSTF, LST",
    "abi, LSTM2, LST",
    "agri, FHS, FHS",
    "agri, CLM, CLM",
    "agri, CTT, CTT"
  })
  void valuesLieWhereOtherSoftwareFindsThem(String folder, String fragment, String band)
      throws IOException {
    Path file = file("real/" + folder, fragment);
    Decoded decoded = decode(file, band, ReadOptions.DEFAULT);
    Packing packing = decoded.part().band().packing();
    List<Decoded.Expected> points = Decoded.expected(folder + "/" + file.getFileName());
    assertThat(points).hasSize(25);
    for (Decoded.Expected point : points) {
      float value = decoded.centredOn(point.lonDeg(), point.latDeg());
      // Rounding in print, plus a few float32 steps at 300 K.
      assertThat((double) value).isCloseTo(point.value(), within(2e-4));
      if (packing != null && !fragment.startsWith("Rad")) {
        assertThat(Decoded.afterPacking(packing, value)).isEqualTo(value);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real/abi  | FDCF        | GOES-16 | full disk | goes-east-2km  | 0    | 0    | Area Temp Mask:class Power (DQF_FDC)
          real/abi  | RadC        | GOES-18 | CONUS     | goes-west-2km  | 422  | 1462 | C10:temperature (DQF_C10)
          real/abi  | RadM1-M6C03 | GOES-16 | M1        | goes-east-1km  | 1144 | 4924 | C03:reflectance (DQF_C03)
          real/abi  | ACMM1       | GOES-16 | M1        | goes-east-2km  | 572  | 2462 | BCM:class (DQF_ACM)
          real/abi  | AODC-M6_G16 | GOES-16 | CONUS     | goes-east-2km  | 422  | 902  | AOD (DQF_AOD)
          real/abi  | LSTF        | GOES-18 | full disk | goes-west-10km | 0    | 0    | LST (DQF_LST) (PQI_LST)
          real/abi  | LSTM2       | GOES-18 | M2        | goes-west-2km,centre_line=2712,centre_col=2712 | 52 | 2092 | LST (DQF_LST) (PQI_LST)
          real/agri | FHS         | FY-4A   | full disk | fy4a-2km       | 0    | 0    | FHS:class (DQF_FHS)
          real/agri | CLM         | FY-4A   | REGC      | fy4a-4km       | 175  | 0    | CLM:class (qc_CLM) (DQF_CLM)
          real/agri | CTT         | FY-4A   | REGC      | fy4a-4km       | 175  | 0    | CTT (DQF_CTT)
          made      | FY4B        | FY-4B   | full disk | fy4b-4km       | 0    | 0    | C13:temperature
          """)
  void headers(
      String folder,
      String fragment,
      String platform,
      String sector,
      String grid,
      int line,
      int col,
      String bands)
      throws IOException {
    Path file = file(folder, fragment);
    List<Part> parts = describe(file);
    assertThat(parts.stream().map(Fixture::label).collect(Collectors.toList()))
        .containsExactlyInAnyOrder(bands.split(" "));
    Part part = parts.get(0);
    assertThat(part.scan().platform()).isEqualTo(platform);
    assertThat(part.scan().sector()).isEqualTo(sector);
    assertThat(part.grid())
        .isEqualTo(FixedGrid.parse(grid))
        .hasToString(FixedGrid.parse(grid).toString());
    assertThat(List.of(part.window().firstLine(), part.window().firstCol()))
        .containsExactly(line, col);
    NameHint hint = format(file).hint(file.getFileName().toString()).orElseThrow();
    assertThat(hint.platform()).isEqualTo(platform);
    assertThat(hint.slot()).isEqualTo(part.scan().slot());
  }

  @Test
  void bandsAndProductsOfOneScanShareIt() throws IOException {
    Part infrared = describe(file("real/abi", "RadM1-M6C13")).get(0);
    assertThat(infrared.start()).isEqualTo(Instant.parse("2019-07-28T11:47:50.4Z"));
    assertThat(describe(file("real/abi", "RadM1-M6C03")).get(0).scan()).isEqualTo(infrared.scan());
    assertThat(describe(file("real/abi", "ACMM1")).get(0).scan()).isEqualTo(infrared.scan());
  }

  @Test
  void firePixelsLieWhereNsmcListsThem() throws IOException {
    Path file = file("real/agri", "FHS");
    Decoded fires = decode(file, "FHS", ReadOptions.DEFAULT);
    List<String[]> listed;
    try (HdfFile hdf = new HdfFile(file)) {
      listed =
          Stream.of((String[]) hdf.getDatasetByPath("FPT").getData())
              .filter(line -> line.matches("(?s)\\d.*"))
              .map(line -> line.strip().split("\\s+"))
              .toList();
    }
    assertThat(listed).hasSize(174);
    FixedGrid grid = fires.part().grid();
    for (String[] cells : listed) {
      double latDeg = Double.parseDouble(cells[3]);
      double lonDeg = Double.parseDouble(cells[4]);
      Pixel pixel = grid.pixel(lonDeg, latDeg);
      int line = (int) Math.round(pixel.line());
      int col = (int) Math.round(pixel.col());
      assertThat(fires.at(line, col)).as("the class 'fire point'").isEqualTo(10);
      LonLat centre = grid.lonLat(line, col);
      // NSMC prints two decimals of float32 positions.
      assertThat(centre.latDeg()).isCloseTo(latDeg, within(0.00502));
      assertThat(centre.lonDeg()).isCloseTo(lonDeg, within(0.00502));
    }
  }

  // Counted with netCDF4-python.
  @ParameterizedTest
  @CsvSource({
    "abi, AODC-M6_G17, AOD, 1408535, 323877",
    "abi, FDCF, Mask, 26006272, 2679583",
    "abi, LSTF, LST, 57318, 16591",
    "abi, RRQPEF, RRQPE, 23046065, 20276620",
    "agri, CLM, CLM, 1981316, 1981316",
    "agri, CTT, CTT, 1100795, 0"
  })
  void qualityGoodKeepsWhatTheProducerCallsGood(
      String folder, String fragment, String band, long any, long good) throws IOException {
    Path file = file("real/" + folder, fragment);
    assertThat(Fixture.validCount(decode(file, band, ReadOptions.DEFAULT))).isEqualTo(any);
    assertThat(Fixture.validCount(decode(file, band, GOOD))).isEqualTo(good);
  }

  // Looked up in the file's table with h5py.
  @Test
  void fy4bCountsGoThroughTheirTable() throws IOException {
    Decoded disk = decode(file("made", "FY4B"), "C13", ReadOptions.DEFAULT);
    assertThat(disk.part().window()).isEqualTo(new Window(0, 0, 2748, 2748));
    assertThat(disk.part().band().wavelengthUm()).isEqualTo(10.8);
    assertThat(disk.at(500, 2000)).isEqualTo(261.62f);
    assertThat(disk.at(2200, 687)).isEqualTo(282.12f);
    assertThat(disk.at(1373, 30)).isEqualTo(285.67f);
    assertThat(disk.at(0, 0)).isNaN();
  }

  @Test
  void aTruncatedDownloadIsFoundFromItsHeader() throws IOException {
    Path file = file("real/bad", "LSTC");
    assertThatThrownBy(() -> describe(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("The file is truncated: it has 524288 of");
  }
}

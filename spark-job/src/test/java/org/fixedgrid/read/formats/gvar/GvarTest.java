package org.fixedgrid.read.formats.gvar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeScan;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GvarTest {
  @TempDir Path folder;

  private Decoded area(byte[] bytes) throws IOException {
    return Decoded.of(
        new AreaFormat(), Files.write(folder.resolve("area"), bytes), ReadOptions.DEFAULT);
  }

  private Decoded netcdf(Fixture file) throws IOException {
    return Decoded.of(
        new ClassFormat(), file.classic(folder.resolve("class.nc")), ReadOptions.DEFAULT);
  }

  /** Satpy's results for the same counts, to the digits that it printed. */
  @ParameterizedTest
  @CsvSource({
    "8,3,7744,240.294,0.001",
    "13,4,16000,288.661,0.001",
    "15,3,9600,250.420,0.001",
    "13,1,4512,0.129641,0.000001"
  })
  void calibratesAsSatpyDoes(int goes, int band, int stored, float value, float tolerance) {
    assertThat(new GvarChannel(goes, band).table().value(GvarChannel.count(stored)))
        .isCloseTo(value, within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({"false,4201,12001,60,90", "true,9002,19002,200,300", "false,2603,5003,400,5200"})
  void bothFormatsGiveOneSceneOnOneGrid(boolean isTurned, int line, int element, int rows, int cols)
      throws IOException {
    MadeGvar made = new MadeGvar();
    made.isTurned = isTurned;
    made.order = isTurned ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    made.firstLine = line;
    made.firstElement = element;
    made.rows = rows;
    made.cols = cols;
    made.counts = at -> at.exists() ? 400 + (int) (10 * (at.lonDeg() + at.latDeg()) % 100) : 0;

    Decoded area = area(made.area());
    Decoded netcdf = netcdf(made.netcdf());

    assertThat(netcdf.part())
        .usingRecursiveComparison()
        .comparingOnlyFields("scan", "band", "window", "start")
        .isEqualTo(area.part());
    assertThat(netcdf.part().grid()).isEqualTo(area.part().grid());
    assertThat(Arrays.deepEquals(netcdf.rows(), area.rows())).isTrue();
    LonLat middle = made.ground(rows - 1, cols / 2);
    Pixel found = area.part().grid().pixel(middle.lonDeg(), middle.latDeg());
    // The bend of 2 microradians that a fixed grid leaves out.
    assertThat(
            new double[] {
              found.line() - area.part().window().firstLine(),
              found.col() - area.part().window().firstCol()
            })
        .containsExactly(new double[] {rows - 1, cols / 2.0}, within(0.035));
  }

  @Test
  void aPrefixMarksLostRowsAndOrdersTheBands() throws IOException {
    MadeGvar made = new MadeGvar();
    float[][] alone = area(made.area()).rows();
    made.bands = List.of(2, 4, 6);
    made.hasPrefix = true;
    Path file = Files.write(folder.resolve("three"), made.area());

    float[][] among = Fixture.decode(new AreaFormat(), file, "10_7", ReadOptions.DEFAULT).rows();

    assertThat(Decoded.describe(new AreaFormat(), file, ReadOptions.DEFAULT))
        .map(part -> part.band().name())
        .containsExactly("03_9", "10_7", "13_3");
    Arrays.fill(alone[1], Float.NaN);
    assertThat(Arrays.deepEquals(among, alone)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "264,3,motion compensation off",
    "284,5,ideal satellite",
    "40,1,display values",
    "256,1296388675,'MERC'",
    "8,181,sounder",
    "2816,7,32 times a count",
    "32,5000,truncated",
    "1784,4000,lines bend"
  })
  void refusesByName(int offset, int word, String cause) {
    byte[] bytes = ByteBuffer.wrap(new MadeGvar().area()).putInt(offset, word).array();

    assertThatThrownBy(() -> area(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesPositionsThatWanderAndValuesThatAreNoCounts() {
    Fixture wandering = new MadeGvar().netcdf();
    float[][] lats = (float[][]) wandering.entries().get("lat").data();
    IntStream.range(0, 90 * 60).forEach(i -> lats[i / 90][i % 90] += 0.001f * (i % 90));
    Fixture kelvins = new MadeGvar().netcdf();
    ((float[][][]) kelvins.entries().get("data").data())[0][5][5] = 288.5f;

    assertThatThrownBy(() -> netcdf(wandering)).hasMessageMatching(".* \\d+\\.\\d\\d pixels.*");
    assertThatThrownBy(() -> netcdf(kelvins)).hasMessageContaining("32 times a count");
  }

  @Test
  void theRealFilesShareAGridAndThoseOfDisplayValuesAreRefused() throws IOException {
    Cli run =
        Cli.ok(
            "harmonise",
            Shared.file("real/heritage"),
            "--to",
            "latlon-0.1",
            "--screen",
            "--out",
            folder.resolve("scans"));
    Cli.ok("export", folder.resolve("scans"), "--format=zarr", "--out", folder.resolve("cube"));

    assertThat(run.out())
        .contains("Wrote 5 scenes", "before launch")
        .containsPattern("IR_20120426_1800: .*display values")
        .containsPattern("IR_910819_1801: .*display values");
    assertThat(Cli.ok("inspect", Shared.file("real/heritage")).out())
        .containsOnlyOnce("GOES-13 GOES Imager south,");
    assertThat(folder.resolve("cube/.zmetadata")).content().containsOnlyOnce("before launch");
  }

  @Test
  void aRecordThatPassesFromGoes13ToGoes16RecoversItsBias() throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    MadeGvar old = new MadeGvar();
    // 288.661 K, and GOES-16 reads 0.8 K more.
    old.counts = at -> 500;
    FixedGrid abi = FixedGrid.parse("goes-east-2km");
    Pixel corner = abi.pixel(old.ground(0, 0).lonDeg(), old.ground(0, 0).latDeg());
    for (String month : List.of("2017-10", "2017-11", "2017-12")) {
      old.start = Instant.parse(month + "-10T06:00:14Z");
      if (!month.equals("2017-12")) {
        Files.write(in.resolve(month + ".area"), old.area());
        old.netcdf().classic(in.resolve(month + ".nc"));
      }
      if (!month.equals("2017-10")) {
        new MadeScan(
                "GOES-16",
                old.start.toString(),
                abi,
                new Window((int) corner.line(), (int) corner.col(), 120, 100))
            .band("C14", "K", (line, col) -> 289.461, "standard_name", "toa_brightness_temperature")
            .write(in.resolve(month + "-abi.nc"));
      }
    }
    assertThat(
            Cli.ok("harmonise", in, "--to", "latlon-0.05", "--out", folder.resolve("scans")).out())
        .contains("Wrote 4 scenes", "copy: 2");

    Cli both =
        Cli.ok(
            "reconcile",
            folder.resolve("scans"),
            "--adjust-to",
            "GOES-16,goes-13",
            "--out",
            folder.resolve("both"));
    Cli one =
        Cli.ok(
            "reconcile",
            folder.resolve("scans"),
            "--adjust-to",
            "GOES-16",
            "--out",
            folder.resolve("one"));

    assertThat(both.out())
        .containsPattern("GOES-13 minus GOES-16.* bias -0\\.(79|80)")
        .contains("GOES-13 is the reference for temp_11_00um (K) in 2017-10");
    assertThat(one.out())
        .contains("No reference has temp_11_00um (K) in 2017-10")
        .doesNotContain("Too little overlap");
    assertThat(
            Duck.texts(
                "SELECT DISTINCT concat_ws(' ', month, round(min_value, 1), round(max_value, 1))"
                    + " FROM "
                    + Duck.table(folder.resolve("both/mosaic"))
                    + " ORDER BY 1"))
        .containsExactly("2017-10 288.7 288.7", "2017-11 289.5 289.5", "2017-12 289.5 289.5");
  }
}

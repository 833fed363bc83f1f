package org.fixedgrid.read.formats.grib;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.assertj.core.api.AbstractThrowableAssert;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GribFormatTest {
  private static final GribFormat FORMAT = new GribFormat();
  private static final ReadOptions GOOD = new ReadOptions(Quality.GOOD, null, null);
  private static final String CLOUD_MASK =
      "grib/MSG3-SEVI-MSGCLMK-0100-0100-20200601120000.000000000Z-NA.grb";

  @TempDir Path folder;

  private Path file(byte[]... pieces) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Arrays.stream(pieces).forEach(joined::writeBytes);
    return Files.write(folder.resolve("product"), joined.toByteArray());
  }

  private Decoded read(MadeGrib field) throws IOException {
    return Decoded.of(FORMAT, file(field.message()), ReadOptions.DEFAULT);
  }

  private AbstractThrowableAssert<?, ?> rejection(byte[]... pieces) throws IOException {
    return Damage.rejection(FORMAT, file(pieces));
  }

  private static MadeGrib rain() {
    return new MadeGrib(1, 1);
  }

  @Test
  void theRealCloudMaskIsOnSevirisGridWithEcCodesValues() throws IOException {
    Decoded mask = Decoded.of(FORMAT, Shared.file("real/" + CLOUD_MASK), ReadOptions.DEFAULT);

    Instant noon = Instant.parse("2020-06-01T12:00:00Z");
    assertThat(mask.part().scan())
        .isEqualTo(new Scan("Meteosat-10", "SEVIRI", Scan.FULL_DISK, noon));
    assertThat(FORMAT.hint(mask.part().file().name()))
        .contains(new NameHint("Meteosat-10", "SEVIRI", noon, null));
    assertThat(mask.part().grid()).hasToString("msg-3km,lon=9.5");
    assertThat(mask.part().band().kind()).isEqualTo(Kind.CLASS);
    // A rapid scan, padded to a disk with the class for no data.
    assertThat(mask.at(1856, 1856)).isNaN();
    assertThat(Decoded.archived(CLOUD_MASK, "cloud_mask"))
        .hasSize(4)
        .allSatisfy(
            point ->
                assertThat((double) mask.centredOn(point.lonDeg(), point.latDeg()))
                    .isEqualTo(point.value()));
  }

  @Test
  void theRealRainRateHasEcCodesValuesAndNoRainInSpace() throws IOException {
    String name = "grib/eumetsat_precip2.grb";
    Decoded rain = Decoded.of(FORMAT, Shared.file("real/" + name), ReadOptions.DEFAULT);
    FixedGrid grid = rain.part().grid();

    assertThat(rain.part().scan())
        .isEqualTo(
            new Scan("Meteosat-7", "MVIRI", Scan.FULL_DISK, Instant.parse("2010-03-23T14:00:00Z")));
    assertThat(rain.part().band().name()).isEqualTo("instantaneous_rain_rate");
    assertThat(Decoded.archived(name, "instantaneous_rain_rate"))
        .hasSize(4)
        .allSatisfy(
            point -> {
              // The expected places are by the file's rounded step, so not exactly at our centres.
              Pixel pixel = grid.pixel(point.lonDeg(), point.latDeg());
              assertThat(
                      (double)
                          rain.at((int) Math.round(pixel.line()), (int) Math.round(pixel.col())))
                  .isCloseTo(point.value(), within(1e-7));
            });
    Window window = rain.part().window();
    int inSpace = 0;
    for (int line = window.firstLine(); line < window.endLine(); line++) {
      for (int col = window.firstCol(); col < window.endCol(); col++) {
        inSpace += Float.isNaN(rain.at(line, col)) || grid.onEarth(line, col) ? 0 : 1;
      }
    }
    assertThat(inSpace).isZero();
  }

  @ParameterizedTest
  @CsvSource({"192,-1,-1", "128,-1,1", "64,1,-1", "0,1,1"})
  void eachScanningModeIsTurnedNorthUp(int mode, int nextCol, int nextLine) throws IOException {
    Decoded field = read(rain().put(3, 64, 1, mode));
    assertThat(field.part().grid()).hasToString("msg-3km,lon=9.5");
    assertThat(field.centredOn(9.5, 0)).isEqualTo(10);
    assertThat(field.at(1856, 1856 + nextCol)).isEqualTo(11);
    assertThat(field.at(1856 + nextLine, 1856)).isEqualTo(18);
  }

  @Test
  void blocksOfThreeHaveThreeTimesTheStepAndWestHasASignBit() throws IOException {
    FixedGrid grid =
        read(rain().put(3, 48, 4, 1207).put(3, 43, 4, 0x80000000 | 3_400_000)).part().grid();
    // A factor of 13642337 is 83.84333 microradians.
    assertThat(grid.lattice().colStepUrad()).isCloseTo(3 * 83.84333, within(1e-4));
    assertThat(grid.lattice().lineStepUrad()).isEqualTo(grid.lattice().colStepUrad());
    assertThat(grid.viewpoint().lonDeg()).isEqualTo(-3.4);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 15, 16, 17})
  void valuesOfAnyWidthAreScaledAndSpreadOverTheBitmap(int bits) throws IOException {
    int most = (1 << bits) - 1;
    MadeGrib made = new MadeGrib(1, 2).numbers(bits, point -> point % 3 == 0 ? -1 : most - point);
    // R = -2, E = -1 and D = -2.
    made.put(5, 12, 4, Float.floatToIntBits(-2)).put(5, 16, 2, 0x8001).put(5, 18, 2, 0x8002);
    Decoded field = read(made);

    assertThat(field.at(1856, 1857)).isNaN();
    assertThat(field.at(1856, 1856)).isEqualTo(50f * (most - 10) - 200);
    assertThat(field.at(1852, 1851)).isEqualTo(50f * (most - 47) - 200);
  }

  @Test
  void aFieldOfNoBitsIsConstant() throws IOException {
    MadeGrib made =
        new MadeGrib(0, 7).numbers(0, point -> 0).put(5, 12, 4, Float.floatToIntBits(2));
    assertThat(read(made).rows()[3]).containsOnly(2);
  }

  @Test
  void messagesAndTheirFieldsAreFoundBehindHeaders() throws IOException {
    IntUnaryOperator odd = point -> point % 2 == 0 ? -1 : point;
    MadeGrib local = new MadeGrib(1, 192).numbers(8, odd).withThePreviousBitmap();
    byte[] first = rain().numbers(8, odd).message(new MadeGrib(1, 98).put(3, 13, 2, 0), local);
    byte[] later = new MadeGrib(1, 32).put(1, 18, 1, 30).message();
    List<Part> parts =
        Decoded.describe(
            FORMAT,
            file(new byte[900], first, new byte[272], later, new byte[4]),
            ReadOptions.DEFAULT);

    assertThat(parts)
        .extracting(part -> part.band().name() + " " + part.start())
        .containsExactly(
            "instantaneous_rain_rate 2020-06-01T12:15:00Z",
            "parameter_3_1_192 2020-06-01T12:15:00Z",
            "parameter_3_1_32 2020-06-01T12:30:00Z");
    assertThat(new Decoded(FORMAT, parts.get(1), ReadOptions.DEFAULT).rows()[5])
        .startsWith(7, Float.NaN, 5);
  }

  @Test
  void goodQualityUsesTheHeightsFlagsAndSaysWhereThereAreNone() throws IOException {
    Path heights =
        file(new MadeGrib(1, 2).message(new MadeGrib(1, 3).numbers(2, point -> point % 4)));
    List<Part> parts = Decoded.describe(FORMAT, heights, GOOD);
    assertThat(parts).extracting(part -> part.band().byDefault()).containsExactly(true, false);
    assertThat(new Decoded(FORMAT, parts.get(0), GOOD).rows()[5])
        .endsWith(4, Float.NaN, Float.NaN, Float.NaN, 0);

    Path rain = file(rain().message());
    assertThatThrownBy(() -> Decoded.describe(FORMAT, rain, GOOD))
        .hasMessageStartingWith("The file has no quality flags for instantaneous_rain_rate");
  }

  @Test
  void refusesByNameWhatItCannotPlaceOrUnpack() throws IOException {
    rejection(rain().put(5, 10, 2, 40).message()).hasMessageContaining("JPEG 2000 (template 5.40)");
    rejection(rain().put(3, 13, 2, 30).message()).hasMessageContaining("template 3.30");
    rejection(rain().put(4, 17, 2, 270).message()).hasMessageContaining("satellite 270");
    rejection(rain().put(4, 8, 2, 0).message()).hasMessageContaining("names no satellite");
    rejection(rain().put(3, 64, 1, 32).message()).hasMessageContaining("scanning mode 32");
    rejection(rain().put(3, 73, 4, 100).message()).hasMessageContaining("origin of its own");
    rejection(rain().put(3, 48, 4, 3568).message()).hasMessageContaining("3568 pixels wide");
    rejection(rain().message(rain())).hasMessageContaining("twice for one time");
    rejection(ByteBuffer.wrap(rain().message()).put(7, (byte) 1).array())
        .hasMessageContaining("edition 1");
  }

  @Test
  void refusesDamageBeforeAnyPixel() throws IOException {
    byte[] sound = rain().message();
    rejection(Arrays.copyOf(sound, sound.length - 1))
        .hasMessageStartingWith("The file is truncated");
    rejection(sound, Arrays.copyOf(sound, 6)).hasMessageStartingWith("The file is truncated");
    rejection(sound, new byte[2000]).hasMessageContaining("is no GRIB message");
    rejection(rain().put(5, 20, 1, 9).message()).hasMessageContaining("do not make a field");
    rejection(rain().put(3, 31, 4, 1 << 30).message()).hasMessageContaining("a side must be");
    rejection(rain().withThePreviousBitmap().message()).hasMessageContaining("bitmap 254");
    assertThatThrownBy(() -> read(rain().numbers(8, point -> point - 1).put(6, 8, 1, 0)))
        .hasMessageContaining("does not mark as many points");
  }

  // WMO's code table 4.223: 0 no fire, 1 possible, 2 probable, 3 missing.
  @Test
  void theMissingClassOfActiveFiresIsNoValue() throws IOException {
    Decoded fires =
        Decoded.of(
            FORMAT,
            file(new MadeGrib(0, 9).numbers(2, point -> point % 4).message()),
            ReadOptions.DEFAULT);
    assertThat(fires.part().band().name()).isEqualTo("active_fires");
    assertThat(fires.rows()[5]).contains(0, 1, 2, Float.NaN).doesNotContain(3);
  }
}

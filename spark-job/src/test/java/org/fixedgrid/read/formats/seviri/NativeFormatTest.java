package org.fixedgrid.read.formats.seviri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.AbstractThrowableAssert;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.xrit.MadeMissions;
import org.fixedgrid.read.formats.xrit.MadeXrit;
import org.fixedgrid.read.formats.xrit.XritFormat;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeFormatTest {
  private static final NativeFormat FORMAT = new NativeFormat();
  private static final int FIRST_RECORD = 5114 + 445_286;

  @TempDir Path folder;

  private Path file(MadeNative made) throws IOException {
    return made.write(folder.resolve("scan"));
  }

  private Decoded read(MadeNative made) throws IOException {
    return Decoded.of(FORMAT, file(made), ReadOptions.DEFAULT);
  }

  private Decoded segment(String band, int number) throws IOException {
    MadeMissions.msgPrologue(4).write(folder);
    MadeMissions.msgEpilogue(4).write(folder);
    Path file = MadeMissions.msg(4, band, number).write(folder);
    return Decoded.of(new XritFormat(), file, ReadOptions.DEFAULT);
  }

  private static void assertSame(Decoded part, Decoded segment) {
    assertThat(part.part().scan()).isEqualTo(segment.part().scan());
    assertThat(part.part().band()).isEqualTo(segment.part().band());
    assertThat(part.part().grid()).isEqualTo(segment.part().grid());
    assertThat(part.part().start()).isEqualTo(segment.part().start());
    Window window = part.part().window();
    for (int line = window.firstLine(); line < window.endLine(); line++) {
      float[] row = segment.rows()[line - segment.part().window().firstLine()];
      int from = window.firstCol() - segment.part().window().firstCol();
      assertThat(
              Arrays.equals(
                  part.rows()[line - window.firstLine()],
                  0,
                  window.width(),
                  row,
                  from,
                  from + window.width()))
          .as("line %d", line)
          .isTrue();
    }
  }

  @Test
  void realCountsGiveSatpysTemperaturesAtItsPlaces() throws IOException {
    Decoded scan = read(MadeNative.ofRealSegments());

    assertThat(scan.part().scan())
        .isEqualTo(
            new Scan(
                "Meteosat-9", "SEVIRI", Scan.FULL_DISK, Instant.parse("2010-10-11T14:00:00Z")));
    assertThat(scan.part().lineTimes().at(2319)).isEqualTo("2010-10-11T14:04:57.761Z");
    assertThat(
            Decoded.expected(
                "hrit/msg/H-000-MSG2__-MSG2________-IR_108___-000004___-201010111400-__"))
        .hasSize(25)
        // Satpy calibrates in float32.
        .allSatisfy(
            point ->
                assertThat((double) scan.centredOn(point.lonDeg(), point.latDeg()))
                    .isCloseTo(point.value(), within(0.001)));
  }

  @Test
  void aRegionOfSomeBandsIsAWindowOfTheirSegments() throws IOException {
    Path file = file(new MadeNative(4, 1400, 1540, 1001, 1010).bands("X-------X-X-"));
    List<Part> parts = Decoded.describe(FORMAT, file, ReadOptions.DEFAULT);

    assertThat(parts)
        .extracting(part -> part.band().name())
        .containsExactly("VIS006", "IR_108", "IR_134");
    for (Part part : parts) {
      // Without the two columns that pad each line.
      assertThat(part.window()).isEqualTo(new Window(3712 - 1540, 3712 - 1010, 141, 10));
      assertThat(part.lineTimes().at(3712 - 1500)).isEqualTo(MadeMissions.SLOT.plusSeconds(309));
      assertSame(new Decoded(FORMAT, part, ReadOptions.DEFAULT), segment(part.band().name(), 4));
    }
  }

  @Test
  void withoutItsAsciiHeaderTheRecordsTellTheBandsAndHrvHasItsTwoWindows() throws IOException {
    // HRV's windows meet between its lines 8128 and 8129.
    Path file =
        file(new MadeNative(4, 2708, 2712, 1, 3712).bands("XXXXXXXXXXXX").withoutAsciiHeader());
    List<Part> parts = Decoded.describe(FORMAT, file, ReadOptions.DEFAULT);

    assertThat(parts).extracting(part -> part.band().name()).isEqualTo(MadeMissions.SEVIRI);
    assertThat(parts.get(11).window()).isEqualTo(new Window(11136 - 8136, 11136 - 7631, 15, 7631));
    assertSame(new Decoded(FORMAT, parts.get(11), ReadOptions.DEFAULT), segment("HRV", 18));
    assertSame(new Decoded(FORMAT, parts.get(4), ReadOptions.DEFAULT), segment("WV_062", 6));
  }

  @Test
  void aRegionOfHrvHasThreePixelsForEach() throws IOException {
    Decoded hrv = read(new MadeNative(4, 1400, 1403, 1001, 1005).bands("-----------X"));
    assertThat(hrv.part().window()).isEqualTo(new Window(11136 - 4209, 11136 - 3015, 12, 15));
    assertSame(hrv, segment("HRV", 10));
  }

  @Test
  void aRapidScanIsNamedAsInHritAndTimedFromItsOwnFirstLine() throws IOException {
    MadeNative made = new MadeNative(4, 2321, 2322, 1, 3712).bands("-----------X").filledWith(99);
    made.epilogue()
        .put(4, (byte) 1)
        .position(MadeMissions.MSG_HRV_WINDOWS)
        .asIntBuffer()
        .put(new int[] {6961, 11136, 2000, 7567, 0, 0, 0, 0});
    Part part = read(made).part();

    assertThat(part.scan().sector()).isEqualTo("rapid scan");
    assertThat(part.window()).isEqualTo(new Window(4170, 11136 - 7567, 6, 5568));
    assertThat(part.lineTimes().at(4175)).isEqualTo(MadeMissions.SLOT.plusSeconds(9));
  }

  @ParameterizedTest
  @CsvSource({"141243.5,14:00", "145741.1,14:45", "140417.9,14:00", "141418.0,14:10", "140700.0,"})
  void aNameGivesTheEndOfItsScan(String end, String slot) {
    assertThat(FORMAT.hint("MSG2-SEVI-MSG15-0100-NA-20101011" + end + "00000000Z-NA.nat"))
        .isEqualTo(
            Optional.ofNullable(slot)
                .map(time -> Instant.parse("2010-10-11T" + time + ":00Z"))
                .map(time -> new NameHint("Meteosat-9", "SEVIRI", time, null)));
  }

  @Test
  void flaggedLinesAndUnprocessedBandsAreMissing() throws IOException {
    MadeNative made = new MadeNative(4, 1400, 1402, 1001, 1004);
    byte[] bytes = made.bytes();
    ByteBuffer.wrap(bytes)
        .put(FIRST_RECORD + 62, new byte[] {3, 4, 4})
        .put(FIRST_RECORD + 70 + 62, new byte[] {4, 2, 0});
    Path file = Files.write(folder.resolve("flagged"), bytes);
    float[][] any = Decoded.of(FORMAT, file, ReadOptions.DEFAULT).rows();
    float[][] good = Decoded.of(FORMAT, file, new ReadOptions(Quality.GOOD, null, null)).rows();

    assertThat(List.of(any[2][0], good[2][0], good[1][0])).containsOnly(Float.NaN);
    assertThat(List.of(any[1][0], good[0][0])).doesNotContain(Float.NaN);
    made.prologue().put(MadeMissions.MSG_RADIANCE_TYPES + 8, (byte) 0);
    assertThat(read(made).rows()[0]).containsOnly(Float.NaN);
  }

  @Test
  void theProloguesGsicsCoefficientsServeBothFormats() throws IOException {
    MadeNative made = new MadeNative(4, 1393, 1393, 1, 4);
    Path plain = file(made);
    assertThatThrownBy(() -> withGsics(FORMAT, plain))
        .hasMessageStartingWith("The prologue has no GSICS coefficient for IR_108");

    made.withGsics(0.15f, -49.5f);
    MadeXrit prologue = MadeMissions.msgPrologue(4);
    prologue.data().put(made.prologue());
    prologue.write(folder);
    MadeMissions.msgEpilogue(4).write(folder);
    Path segment = MadeMissions.msg(4, "IR_108", 4).write(folder);
    // Count 100 by Satpy 0.39's SEVIRICalibrationHandler in its mode GSICS, which is in float32.
    assertThat(List.of(withGsics(FORMAT, file(made)), withGsics(new XritFormat(), segment)))
        .allSatisfy(kelvin -> assertThat(kelvin).isCloseTo(187.1381f, within(0.001f)));
  }

  /** The pixel at the south-east. */
  private static <F extends SceneFormat & EmbeddedGsics> float withGsics(F format, Path file)
      throws IOException {
    Part part = Decoded.describe(format, file, ReadOptions.DEFAULT).get(0);
    assertThat(format.carriesGsics(part)).isTrue();
    try (Source source = LocalFiles.open(file)) {
      PixelRows rows =
          format.openWithGsics(source, part, ReadOptions.DEFAULT).read(part.window().height() - 1);
      float[] value = new float[1];
      rows.calibrate(0, rows.width() - 1, value, 0, 1);
      return value[0];
    }
  }

  private AbstractThrowableAssert<?, ?> rejection(byte[] bytes) throws IOException {
    return Damage.rejection(FORMAT, Files.write(folder.resolve("bad"), bytes));
  }

  private static byte[] replaced(byte[] bytes, String old, String text) {
    return new String(bytes, StandardCharsets.ISO_8859_1)
        .replace(old, text)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  @Test
  void refusesCutAndContradictoryFiles() throws IOException {
    byte[] sound = new MadeNative(4, 1400, 1402, 1001, 1004).bytes();
    for (int length : new int[] {100, FIRST_RECORD + 10, sound.length - 1}) {
      rejection(Arrays.copyOf(sound, length)).hasMessageStartingWith("The file is truncated");
    }
    rejection(Arrays.copyOf(sound, 2 * sound.length))
        .hasMessageContaining("its lines and bands take");
    rejection(replaced(sound, "-X---", "-XX--")).hasMessageContaining("does not hold the bands");
    rejection(replaced(sound, ": 1004", ": 1008")).hasMessageContaining("should hold 8 columns");
    rejection(replaced(sound, ": 1004", ": 9004")).hasMessageContaining("no part of the disk");
    rejection(new MadeNative(5, 1, 1, 1, 4).bytes()).hasMessageContaining("bands are not known");

    byte[] bare = new MadeNative(4, 1400, 1402, 1, 3712).withoutAsciiHeader().bytes();
    rejection(Arrays.copyOf(bare, bare.length - 1)).hasMessageStartingWith("The file is truncated");
    rejection(Arrays.copyOf(bare, bare.length - 4705))
        .hasMessageContaining("its trailer is not where");
    rejection(new MadeNative(4, 1400, 1402, 1001, 1004).withoutAsciiHeader().bytes())
        .hasMessageContaining("should hold 3712 columns");
  }

  @Test
  void aLineOutOfItsPlaceIsNotPassedOff() throws IOException {
    byte[] bytes = new MadeNative(4, 1400, 1402, 1001, 1004).bytes();
    System.arraycopy(bytes, FIRST_RECORD, bytes, FIRST_RECORD + 70, 70);
    Path file = Files.write(folder.resolve("bad"), bytes);
    assertThatThrownBy(() -> Decoded.of(FORMAT, file, ReadOptions.DEFAULT))
        .hasMessageContaining("line 1401 of IR_108 is not in its place");
  }
}

package org.fixedgrid.read.formats.xrit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.read.formats.xrit.MadeMissions.SLOT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.PackedBits;
import org.fixedgrid.read.codec.wavelet.MadeWavelet;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MissionsTest {
  private static final XritFormat FORMAT = new XritFormat();

  @TempDir Path folder;

  @BeforeEach
  void writeCompanions() throws IOException {
    MadeMissions.msgPrologue(4).write(folder);
    MadeMissions.msgEpilogue(4).write(folder);
    MadeMissions.electroPrologue().write(folder);
    MadeMissions.electroEpilogue().write(folder);
  }

  private Decoded read(MadeXrit file) throws IOException {
    return Decoded.of(FORMAT, file.write(folder), ReadOptions.DEFAULT);
  }

  @Test
  void unpacksHighBitFirstFromAnyBit() {
    byte[] packed = HexFormat.of().parseHex("00402803FF");
    assertThat(PackedBits.unpack(packed, 0, 10, 4)).containsExactly(1, 2, 512, 1023);
    assertThat(PackedBits.unpack(Arrays.copyOfRange(packed, 1, 5), 2, 10, 3))
        .containsExactly(2, 512, 1023);
  }

  @Test
  void gridsAreThePresets() throws IOException {
    assertThat(read(MadeMissions.msg(4, "IR_108", 1)).part().grid()).hasToString("msg-3km,lon=9.5");
    assertThat(read(MadeMissions.msg(4, "HRV", 24)).part().grid()).hasToString("msg-1km,lon=9.5");
    Part electro = read(MadeMissions.electro("10_7", 8, 6)).part();
    assertThat(electro.grid()).hasToString("electro-l-4km");
    assertThat(electro.scan()).isEqualTo(new Scan("Electro-L N2", "MSU-GS", Scan.FULL_DISK, SLOT));
    assertThat(FORMAT.hint(electro.file().name()))
        .contains(new NameHint("Electro-L N2", "MSU-GS", SLOT, "10_7"));
  }

  @Test
  void factorsPerRadianGiveTheSameGrid() throws IOException {
    MadeXrit file = MadeMissions.msg(4, "IR_108", 1);
    file.navigation("GEOS(+009.5)", -781648343, -781648343, 1856, 1856);
    assertThat(read(file).part().grid()).hasToString("msg-3km,lon=9.5");
  }

  @Test
  void anAssumedDefinitionChangesTheSweep() throws IOException {
    ReadOptions goes = new ReadOptions(Quality.ANY, Definition.GOES, null);
    Part part = Decoded.describe(FORMAT, MadeMissions.gk2a(1, 2).write(folder), goes).get(0);
    assertThat(part.grid().definition()).isEqualTo(Definition.GOES);
  }

  @Test
  void hrvWindowsMeetAfterTheLineThatTheEpilogueNames() throws IOException {
    Decoded hrv = read(MadeMissions.msg(4, "HRV", 18));
    assertThat(hrv.part().window())
        .isEqualTo(new Window(11136 - 18 * 464, 11136 - 7631, 464, 7631));
    int lastOfLower = 11136 - 8128;
    assertThat(hrv.at(lastOfLower, 11136 - 1)).isNotNaN();
    assertThat(hrv.at(lastOfLower, 11136 - 5568)).isNotNaN();
    assertThat(hrv.at(lastOfLower, 11136 - 5569)).isNaN();
    assertThat(hrv.at(lastOfLower - 1, 11136 - 2063)).isNaN();
    assertThat(hrv.at(lastOfLower - 1, 11136 - 2064)).isNotNaN();
    assertThat(hrv.at(lastOfLower - 1, 11136 - 7631)).isNotNaN();
  }

  @Test
  void aRapidScanIsWholeWithItsNorthernSegments() throws IOException {
    MadeXrit epilogue = MadeMissions.msgEpilogue(4);
    int[] oneWindow = {6961, 11136, 2000, 7567, 0, 0, 0, 0};
    epilogue.data().position(MadeMissions.MSG_HRV_WINDOWS).asIntBuffer().put(oneWindow);
    epilogue.write(folder);
    MadeXrit file = MadeMissions.msg(4, "HRV", 16).without(129);
    file.body(128).putShort(5, (short) 16);

    Part part = read(file).part();
    assertThat(part.scan().sector()).isEqualTo("rapid scan");
    assertThat(part.segment()).isEqualTo(new Segment(16, 16, 24));
    assertThat(part.window()).isEqualTo(new Window(3712, 11136 - 7567, 464, 5568));
    assertThat(part.lineTimes().at(4175)).isEqualTo(SLOT.plusSeconds(9));
  }

  @Test
  void unusableLinesAreMissingAndDoubtfulOnesWhenAsked() throws IOException {
    MadeXrit file = MadeMissions.msg(4, "IR_108", 4);
    file.body(129).put(10, new byte[] {3, 4, 4}).put(13 + 10, new byte[] {4, 2, 0});

    float[][] any = read(file).rows();
    float[][] good =
        Decoded.of(FORMAT, file.write(folder), new ReadOptions(Quality.GOOD, null, null)).rows();
    assertThat(List.of(any[463][9], good[463][9], good[462][9])).containsOnly(Float.NaN);
    assertThat(List.of(any[462][9], good[461][9])).doesNotContain(Float.NaN);
  }

  @Test
  void renamedAndBzippedFilesGiveTheSamePixels() throws IOException {
    MadeXrit segment = MadeMissions.electro("10_7", 8, 2);
    Path packed = Files.createDirectory(folder.resolve("卫星, a+b"));
    for (MadeXrit each : List.of(MadeMissions.electroPrologue(), MadeMissions.electroEpilogue())) {
      Files.write(packed.resolve(each.name() + ".bz2"), Damage.bzip2(each.bytes()));
    }
    Path renamed = Files.write(packed.resolve("segment"), Damage.bzip2(segment.bytes()));

    assertThat(
            Arrays.deepEquals(
                read(segment).rows(), Decoded.of(FORMAT, renamed, ReadOptions.DEFAULT).rows()))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {532, 612})
  void electrosTablesLieWhereTheProloguesLengthSays(int tablesStart) throws IOException {
    MadeMissions.electroPrologue(tablesStart).write(folder);
    // Count 100, in a table that is made as 170 K and 0.128 K a count.
    assertThat(read(MadeMissions.electro("10_7", 8, 1)).at(0, 0)).isEqualTo(182.8f);
  }

  @Test
  void aWaveletSegmentGivesThePixelsOfThePlainOne() throws IOException {
    MadeXrit file = MadeMissions.electro("10_7", 8, 1).image(10, 20, 2784, MadeMissions::count);
    float[][] plain = read(file).rows();
    file.compressed(MadeWavelet.USUAL.encode(20, 2784, MadeMissions::count));
    assertThat(Arrays.deepEquals(read(file).rows(), plain)).isTrue();
  }

  @Test
  void jmasLongitudeTellsTheCraft() throws IOException {
    Decoded mtsat = read(MadeMissions.jma("01IR1", "145.00", 2, 2, 1375));
    assertThat(mtsat.part().scan()).isEqualTo(new Scan("MTSAT-2", "IMAGER", Scan.FULL_DISK, SLOT));
    assertThat(mtsat.part().band().wavelengthUm()).isEqualTo(10.8);

    MadeXrit file = MadeMissions.jma("01IR1", "140.70", 2, 2, 1375);
    file.data().putShort((short) 65535).putShort((short) 1024);
    Decoded himawari = read(file);
    assertThat(himawari.part().scan().platform()).isEqualTo("Himawari-8");
    assertThat(himawari.part().band().wavelengthUm()).isEqualTo(10.4);
    assertThat(himawari.rows()[0]).startsWith(Float.NaN, Float.NaN);
    assertThat(read(file.text(4, "IMG_DK01IR1_202401010000_002")).part().scan().platform())
        .isEqualTo("Himawari-9");
  }

  @Test
  void gk2aIsNorthUpAboutTheMiddleOfItsDisk() throws IOException {
    Decoded segment = read(MadeMissions.gk2a(2, 220));
    Scan scan = new Scan("GK-2A", "AMI", Scan.FULL_DISK, SLOT.plusSeconds(6));
    assertThat(segment.part().scan()).isEqualTo(scan);
    assertThat(FORMAT.hint(segment.part().file().name()))
        .contains(new NameHint("GK-2A", "AMI", scan.slot(), "IR105"));
    assertThat(segment.covers(128.2, 37.5)).isTrue();
    assertThat(segment.part().grid().pixel(128.2, 0).line()).isCloseTo(1099.5, within(1e-6));
    assertThat(segment.at(220, 0)).isEqualTo(280f);
  }

  @Test
  void aDecryptedJpegIsReadThoughItsHeaderStillNamesTheKey() throws IOException {
    MadeXrit file = MadeMissions.gk2aJpeg(8, 128);
    file.body(7).putInt(0x70);
    assertThat(read(file).rows()[7]).containsOnly(266f);
  }

  @Test
  void aComsRegionIsAWindowOfTheDisk() throws IOException {
    Part part = read(MadeMissions.comsRegion()).part();
    assertThat(part.scan()).isEqualTo(new Scan("COMS-1", "MI", "ENH", SLOT));
    assertThat(part.grid().lines()).isEqualTo(2200);
    Pixel nadir = part.grid().pixel(128.2, 0);
    assertThat(nadir.col() - part.window().firstCol()).isCloseTo(773.5, within(1e-6));
    assertThat(nadir.line() - part.window().firstLine()).isCloseTo(1010.5 - 309, within(1e-6));
  }

  @Test
  void kmasSixteenBitsAreReadInEitherByteOrder() throws IOException {
    // 256 and 1 swap into each other, so the first row alone cannot tell.
    MadeXrit file =
        MadeMissions.gk2a(1, 2)
            .text(3, "_UNIT:=KELVIN\n0:=400\n1000:=150\n")
            .image(16, 2, 2200, (row, col) -> row == 0 ? 256 : 600);
    float[][] bigEndian = read(file).rows();
    ByteBuffer data = file.data();
    for (int at = 0; at < data.limit(); at += 2) {
      data.putShort(at, Short.reverseBytes(data.getShort(at)));
    }

    assertThat(bigEndian[0]).containsOnly(336f);
    assertThat(read(file).rows()).isDeepEqualTo(bigEndian);
  }
}

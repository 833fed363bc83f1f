package org.fixedgrid.read.formats.xrit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.assertj.core.api.AbstractThrowableAssert;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadXritTest {
  private static final XritFormat FORMAT = new XritFormat();

  @TempDir Path folder;

  private AbstractThrowableAssert<?, ?> rejection(MadeXrit file) throws IOException {
    return Damage.rejection(FORMAT, file.write(folder));
  }

  @Test
  void namesTheCompanionThatIsMissingOrCut() throws IOException {
    MadeXrit segment = MadeMissions.msg(2, "IR_108", 4);
    MadeXrit prologue = MadeMissions.msgPrologue(2);
    rejection(segment).hasMessageContainingAll("needs its prologue", prologue.name());
    Files.write(folder.resolve(prologue.name()), Arrays.copyOf(prologue.bytes(), 420_000));
    rejection(segment).hasMessageContainingAll(prologue.name(), "truncated");
    prologue.write(folder);
    rejection(segment).hasMessageContainingAll("needs its epilogue", "EPI______");
  }

  @Test
  void refusesWhatWouldMisplaceAnMsgSegment() throws IOException {
    MadeMissions.msgEpilogue(2).write(folder);
    MadeXrit prologue = MadeMissions.msgPrologue(2);
    prologue.write(folder);
    MadeXrit segment = MadeMissions.msg(2, "IR_108", 4);
    segment.body(128).putShort(3, (short) 5);
    rejection(segment).hasMessageContaining("not those of SEVIRI's segment 5");
    segment.body(128).putShort(3, (short) 4).put(2, (byte) 10);
    rejection(segment).hasMessageContaining("channel 10 is not IR_108");
    segment.body(128).put(2, (byte) 9);

    prologue.data().put(MadeMissions.MSG_EARTH_MODEL, (byte) 0);
    prologue.write(folder);
    rejection(segment).hasMessageContaining("unknown Earth model");
    prologue.data().putShort(0, (short) 323);
    prologue.write(folder);
    rejection(segment).hasMessageContaining("another spacecraft");
  }

  @Test
  void anElectroChannelWithoutALongitudeIsNotPutOverGreenwich() throws IOException {
    MadeMissions.electroPrologue().write(folder);
    MadeMissions.electroEpilogue().data(new byte[9040]).write(folder);
    rejection(MadeMissions.electro("10_7", 8, 1)).hasMessageContaining("at longitude 0.0");
  }

  @Test
  void refusesAnElectroPrologueWithoutKnownTables() throws IOException {
    MadeMissions.electroEpilogue().write(folder);
    MadeXrit segment = MadeMissions.electro("10_7", 8, 1);
    MadeMissions.electroPrologue().data(new byte[612]).write(folder);
    rejection(segment).hasMessageContaining("holds no calibration");
    MadeMissions.electroPrologue(572).write(folder);
    rejection(segment).hasMessageContaining("the place of its calibration is not known");
  }

  @Test
  void refusesACraftWhoseBandsAreNotKnown() throws IOException {
    MadeXrit prologue = MadeMissions.electroPrologue();
    prologue.data().order(ByteOrder.LITTLE_ENDIAN).putLong(8, 19005);
    prologue.write(folder);
    rejection(MadeMissions.electro("10_7", 8, 1)).hasMessageContaining("bands are not known");
    MadeMissions.msgPrologue(5).write(folder);
    rejection(MadeMissions.msg(5, "IR_108", 1)).hasMessageContaining("bands are not known");
  }

  @Test
  void aPrologueWithoutGsicsIsFoundFromTheHeader() throws IOException {
    MadeMissions.msgPrologue(2).write(folder);
    MadeMissions.msgEpilogue(2).write(folder);
    try (Source source = LocalFiles.open(MadeMissions.msg(2, "IR_108", 4).write(folder))) {
      Part part = FORMAT.describe(source, ReadOptions.DEFAULT).get(0);
      assertThatThrownBy(() -> FORMAT.checkGsics(source, part))
          .hasMessageStartingWith("The prologue has no GSICS coefficient for IR_108");
    }
  }

  @Test
  void aJpegWithManyFaultsIsRefusedForTheFirst() throws IOException {
    Path file = folder.resolve("segment");
    // Jazzer's mutation of a made segment. Its refusal once ran to 1,576 characters.
    try (InputStream in = getClass().getResourceAsStream("many-jpeg-warnings.lrit")) {
      Files.copy(in, file);
    }
    assertThatThrownBy(() -> Decoded.of(FORMAT, file, ReadOptions.DEFAULT))
        .hasMessageMatching("The segment's JPEG cannot be read: .{1,100}");
  }

  @Test
  void tellsEncryptionFromUnknownCompression() throws IOException {
    MadeXrit file = MadeMissions.gk2a(1, 2);
    file.body(7).putInt(0x70);
    rejection(file).hasMessageStartingWith("The file is encrypted");
    rejection(file.compressed(new byte[] {-1, 0x4F, -1, 0x51}))
        .hasMessageStartingWith("The file is encrypted");
    rejection(file.without(7)).hasMessageContaining("JPEG 2000");
  }

  @Test
  void aCutJpegIsNotFilledWithGrey() throws IOException {
    MadeXrit made = MadeMissions.gk2aJpeg(64, 30);
    byte[] cut = new byte[made.data().limit() - 200];
    made.data().get(cut);
    Path file = made.data(cut).write(folder);
    assertThatThrownBy(() -> Decoded.of(FORMAT, file, ReadOptions.DEFAULT))
        .hasMessageStartingWith("The segment's JPEG cannot be read");
  }

  @Test
  void refusesHeadersThatContradictThemselvesOrTheFile() throws IOException {
    byte[] whole = MadeMissions.gk2a(1, 2).bytes();
    Path file = folder.resolve("file");
    Damage.rejection(FORMAT, Files.write(file, Arrays.copyOf(whole, whole.length - 1)))
        .hasMessageStartingWith("The file is truncated");
    Damage.rejection(FORMAT, Files.write(file, ByteBuffer.wrap(whole).putInt(4, -1).array()))
        .hasMessageStartingWith("The file claims a header of 4294967295 bytes");

    rejection(MadeMissions.gk2a(1, 2).data(new byte[10])).hasMessageContaining("do not take 10");
    rejection(MadeMissions.gk2a(1, 2).navigation("GEOS(128.2)", 817013, -8170135, 1100, 1100))
        .hasMessageContaining("not the Earth's disk");
    rejection(MadeMissions.gk2a(1, 2).navigation("GEOS(128.2)", 8170135, 8170135, 1100, 1100))
        .hasMessageContaining("does not start at the north-west");
    rejection(MadeMissions.gk2a(1, 2).text(3, "_UNIT:=KELVIN\n0:=330\n1:=warm\n"))
        .hasMessageContaining("'1:=warm' gives no number");
  }

  @Test
  void saysWhatAForeignFileIs() throws IOException {
    rejection(new MadeXrit("ADD_ANT_01_20120101_113500_00.lrit", 2))
        .hasMessageStartingWith("The file holds no image");
    rejection(MadeMissions.gk2a(1, 2).navigation("POLAR(N,135.0)", 1, 1, 1, 1))
        .hasMessageContaining("not on a geostationary fixed grid");
    rejection(MadeMissions.gk2a(1, 2).text(4, "gos13chnIR04rgnFDseg001res04dat308034918927.lrit"))
        .hasMessageContaining("is not of MSG, Electro-L");
  }
}

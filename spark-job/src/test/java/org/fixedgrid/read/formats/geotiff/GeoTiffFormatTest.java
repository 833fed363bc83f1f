package org.fixedgrid.read.formats.geotiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.read.formats.geotiff.MadeTiff.FIRST_COL;
import static org.fixedgrid.read.formats.geotiff.MadeTiff.FIRST_LINE;
import static org.fixedgrid.read.formats.geotiff.MadeTiff.STEP_M;

import java.awt.image.DataBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeoTiffFormatTest {
  private static final GeoTiffFormat FORMAT = new GeoTiffFormat();
  private static final ReadOptions GOOD = new ReadOptions(ReadOptions.Quality.GOOD, null, null);
  private static final String ABI =
      "OR_ABI-L2-CMIPC-M6C13_G16_s20240150300205_e20240150302000_c20240150303000";
  private static final String REAL =
      "real/geotiff/OR_ABI-L2-CMIPM1-M6C03_G16_s20211451810267_e20211451810324_c20211451810387";

  @TempDir Path folder;

  private Path made(Consumer<MadeTiff> change) throws IOException {
    MadeTiff made = new MadeTiff();
    change.accept(made);
    return made.write(folder.resolve("skin.tif"));
  }

  private static Decoded read(Path file) throws IOException {
    return Decoded.of(FORMAT, file, ReadOptions.DEFAULT);
  }

  private static void assertRefused(Path file, String... words) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  private static void assertPlain(Decoded back) {
    assertThat(back.part().grid()).hasToString("goes-east-2km");
    assertThat(back.part().window()).isEqualTo(new Window(FIRST_LINE, FIRST_COL, 40, 50));
    for (int i = 0; i < 40 * 50; i++) {
      assertThat(back.rows()[i / 50][i % 50])
          .isEqualTo((float) ((i / 50 * 100 + i % 50) * 0.01 + 200));
    }
  }

  @Test
  void realFilesGiveGdalsValues() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Shared.file("expected/archives.csv")).stream()
            .filter(line -> line.startsWith("geotiff/"))
            .map(line -> line.split(",", -1))
            .toList();
    assertThat(rows).hasSize(12);
    for (String[] row : rows) {
      Decoded back = read(Shared.file("real/" + row[0]));
      assertThat(back.part().band().name()).isEqualTo(row[1]);
      assertThat(back.part().band().byDefault()).isEqualTo(!row[1].startsWith("DQF"));
      assertThat(back.part().grid().toString()).matches("goes-east-[12]km");
      assertThat(back.part().scan().sector()).isEqualTo("M1");
      assertThat(back.centredOn(Double.parseDouble(row[2]), Double.parseDouble(row[3])))
          .isCloseTo(Float.parseFloat(row[4]), within(Float.parseFloat(row[5])));
    }
  }

  @Test
  void theRealFlagsLeaveTheShareThatNoaaCallsGood() throws IOException {
    int good = 0;
    for (float[] row : Decoded.of(FORMAT, Shared.file(REAL + "_CMI.tif"), GOOD).rows()) {
      for (float value : row) {
        good += Float.isNaN(value) ? 0 : 1;
      }
    }
    // The file's percent_good_pixel_qf, of a million pixels.
    assertThat(good).isEqualTo(990_598);
  }

  @Test
  void codecsBlocksTypesAndByteOrdersGiveTheSameImage() throws IOException {
    for (String compression : Arrays.asList(null, "Deflate", "ZLib", "LZW", "PackBits")) {
      for (int type :
          new int[] {DataBuffer.TYPE_USHORT, DataBuffer.TYPE_SHORT, DataBuffer.TYPE_FLOAT}) {
        assertPlain(
            read(
                made(
                    tiff -> {
                      tiff.compression = compression;
                      tiff.dataType = type;
                      tiff.tileSide = type == DataBuffer.TYPE_USHORT ? 16 : 0;
                      tiff.order =
                          type == DataBuffer.TYPE_SHORT
                              ? ByteOrder.BIG_ENDIAN
                              : ByteOrder.LITTLE_ENDIAN;
                    })));
      }
    }
  }

  @Test
  void lzwFillsAndClearsItsTable() throws IOException {
    Decoded back =
        read(
            made(
                tiff -> {
                  tiff.compression = "LZW";
                  tiff.height = tiff.width = tiff.tileSide = 128;
                  tiff.stored = (row, col) -> (row * 7919 + col * col * 31) % 60_000;
                }));
    assertThat(back.rows()[127][127])
        .isEqualTo((float) ((127 * 7919 + 127 * 127 * 31) % 60_000 * 0.01 + 200));
  }

  @Test
  void aTiePointMayBeACentreAndAnImageMayBeSouthUp() throws IOException {
    double westM = (FIRST_COL - 2712) * STEP_M;
    double northM = (2712 - FIRST_LINE) * STEP_M;
    assertPlain(
        read(
            made(
                tiff -> {
                  tiff.tags.put(34735, new char[] {1, 1, 0, 1, 1025, 0, 1, 2});
                  tiff.tags.put(
                      33922,
                      new double[] {2, 3, 0, westM + 2.5 * STEP_M, northM - 3.5 * STEP_M, 0});
                })));
    // As Satpy writes SEVIRI.
    assertPlain(
        read(
            made(
                tiff -> {
                  tiff.tags.keySet().removeAll(List.of(33550, 33922));
                  tiff.tags.put(
                      34264,
                      new double[] {
                        -STEP_M,
                        0,
                        0,
                        westM + 50 * STEP_M,
                        0,
                        STEP_M,
                        0,
                        northM - 40 * STEP_M,
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        1
                      });
                  tiff.stored = (row, col) -> (39 - row) * 100 + 49 - col;
                })));
  }

  @Test
  void aSweepAxisIsNeverGuessed() throws IOException {
    Path lost = made(tiff -> tiff.extension = "");
    assertRefused(lost, "does not prove its sweep axis", "--assume-definition", "verify");
    assertPlain(
        Decoded.of(FORMAT, lost, new ReadOptions(ReadOptions.Quality.ANY, Definition.GOES, null)));

    assertPlain(
        read(
            made(
                tiff -> tiff.item("goes_imager_projection#sweep_angle_axis", "x").extension = "")));
    assertRefused(made(tiff -> tiff.item("sweep_angle_axis", "y")), "both x and y");
    // Reprojected, with its old metadata.
    assertRefused(
        made(
            tiff -> {
              tiff.item("goes_imager_projection#sweep_angle_axis", "x").extension = "";
              tiff.tags.put(33550, new double[] {2011, 2011, 0});
            }),
        "does not prove");
  }

  @Test
  void picturesAreRefused() throws IOException {
    assertRefused(made(tiff -> tiff.alpha = true), "stretched picture", "enhance=False");
    assertRefused(made(tiff -> tiff.items.subList(1, 4).clear()), "stretched picture");
    assertRefused(
        made(tiff -> tiff.item("scale", "0.4").dataType = DataBuffer.TYPE_FLOAT),
        "stretched picture");
    assertRefused(
        made(tiff -> tiff.item("valid_range", "{0,4095}").dataType = DataBuffer.TYPE_BYTE),
        "stretched picture");
    assertRefused(made(tiff -> tiff.projection = "Mercator_1SP"), "another projection");
  }

  @Test
  void satpysFloatsAreNamedAndDatedByTheirFile() throws IOException {
    MadeTiff satpy = new MadeTiff();
    satpy.items.clear();
    satpy.dataType = DataBuffer.TYPE_FLOAT;
    satpy.tags.put(306, "2024:01:15 03:00:20");
    satpy.tags.put(42113, "nan");
    Part part = read(satpy.write(folder.resolve("IR_108_20240115_030020.tif"))).part();
    Instant start = Instant.parse("2024-01-15T03:00:20Z");
    assertThat(part.scan()).isEqualTo(new Scan("GEO-75W", "unknown", "line 1000 col 3500", start));
    assertThat(part.band()).isEqualTo(new Band("IR_108", "1", null, Kind.QUANTITY, null, true));

    satpy.tags.remove(306);
    assertRefused(satpy.write(folder.resolve("undated.tif")), "does not say when");
  }

  @Test
  void namesTellTheirTimes() {
    Instant start = Instant.parse("2024-01-15T03:00:00Z");
    assertThat(FORMAT.hint(ABI + "_CMI.tif"))
        .contains(new NameHint("GOES-16", "ABI", start, "C13"));
    assertThat(FORMAT.hint("IR_108_20240115_030000.tif"))
        .contains(new NameHint(null, null, start, null));
    assertThat(FORMAT.hint("mosaic-a-20240115030000-20240115030000.tif"))
        .contains(new NameHint(null, null, start, null));
    assertThat(FORMAT.hint("saved 202401150300.tif")).isEmpty();
  }

  @Test
  void goodQualityNeedsTheFlagsBesideTheFile() throws IOException {
    Path imagery = new MadeTiff().write(folder.resolve(ABI + "_CMI.tif"));
    assertThatThrownBy(() -> Decoded.of(FORMAT, imagery, GOOD))
        .hasMessageContainingAll("_DQF.tif is not beside it", "--quality good");

    MadeTiff flags = new MadeTiff();
    flags.items.subList(1, 4).clear();
    flags.dataType = DataBuffer.TYPE_BYTE;
    flags.tileSide = 32;
    flags.stored = (row, col) -> row == 33 && col == 7 ? 1 : 0;
    assertThat(read(flags.write(folder.resolve(ABI + "_DQF.tif"))).part().band().name())
        .isEqualTo("DQF_C13");
    Decoded good = Decoded.of(FORMAT, imagery, GOOD);
    assertThat(good.part().band().kind()).isEqualTo(Kind.TEMPERATURE);
    assertThat(good.rows()[33][7]).isNaN();
    assertThat(good.rows()[33][8]).isEqualTo(233.08f);

    flags.height = 39;
    flags.write(folder.resolve(ABI + "_DQF.tif"));
    assertThatThrownBy(() -> Decoded.of(FORMAT, imagery, GOOD))
        .hasMessageContaining("another scan or region");
  }

  @Test
  void damageAndImpossibleSizesAreRefused() throws IOException {
    byte[] whole = new MadeTiff().bytes();
    Path file = folder.resolve("bad.tif");
    assertRefused(Files.write(file, Arrays.copyOf(whole, whole.length - 9)), "truncated");
    assertRefused(Files.write(file, Arrays.copyOf(whole, 300)), "truncated");

    byte[] flipped = whole.clone();
    flipped[whole.length - 20] ^= 0x55;
    assertRefused(Files.write(file, flipped), "damaged");

    // The first entry is the width: its type at 12, its count at 14 and its value at 18.
    ByteBuffer wide = ByteBuffer.wrap(whole.clone()).order(ByteOrder.LITTLE_ENDIAN);
    assertRefused(
        Files.write(file, wide.putShort(12, (short) 4).putInt(18, 1 << 30).array()),
        "a side must be");
    assertRefused(Files.write(file, wide.putInt(14, 1 << 30).array()), "bytes of TIFF tags");

    assertRefused(
        made(tiff -> tiff.tags.put(42112, "<!DOCTYPE a [<!ENTITY b \"c\">]><a>&b;</a>")),
        "not plain XML");
  }

  @Test
  void aStatedUnitWinsOverTheNameAndAnUnreadableTimeIsRefused() throws IOException {
    assertRefused(
        new MadeTiff().role("unittype", "degC").write(folder.resolve(ABI + "_CMI.tif")),
        "states the units 'degC'");
    assertRefused(
        made(tiff -> tiff.item("time_coverage_start", "yesterday")),
        "should be a time, not 'yesterday'");
  }
}

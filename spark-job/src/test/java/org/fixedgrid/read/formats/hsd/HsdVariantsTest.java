package org.fixedgrid.read.formats.hsd;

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
import java.util.function.Consumer;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One synthetic region, rewrapped, changed and damaged. Offsets are from the file's start. */
class HsdVariantsTest {
  private static final HsdFormat FORMAT = new HsdFormat();
  private static final int CALIBRATION = 598;
  private static final int PIXELS = 1483;

  @TempDir Path folder;
  private byte[] plain;

  @BeforeEach
  void writeRegion() throws IOException {
    SyntheticScene scene =
        new SyntheticScene(
            FixedGrid.parse("himawari-2km"),
            new Window(1000, 3000, 100, 50),
            Instant.parse("2024-01-15T00:00:00Z"),
            (lon, lat) -> 100 + lon + lat);
    plain = Files.readAllBytes(SyntheticHsd.write(folder, scene).get(0));
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("any name"), bytes);
  }

  private Path changed(Consumer<ByteBuffer> change) throws IOException {
    change.accept(ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN));
    return file(plain);
  }

  private static Decoded read(Path file) throws IOException {
    return Decoded.of(FORMAT, file, ReadOptions.DEFAULT);
  }

  private byte[] piece(int from, int to) {
    return Arrays.copyOfRange(plain, from, to);
  }

  @Test
  void joinedStreamsGiveThePlainPixelsEvenWithGaps() throws IOException {
    Decoded expected = read(file(plain));
    Path joined = file(Damage.bzip2(piece(0, 700), piece(700, 5001), piece(5001, plain.length)));
    Decoded decoded = read(joined);
    assertThat(decoded.rows()).isDeepEqualTo(expected.rows());

    try (Source source = LocalFiles.open(joined)) {
      PartReader reader = FORMAT.open(source, decoded.part(), ReadOptions.DEFAULT);
      PixelRows.Counts block = (PixelRows.Counts) reader.read(77);
      reader.finish();
      assertThat(block.table().value(block.rows()[77 - block.firstRow()][3]))
          .isEqualTo(expected.rows()[77][3]);
    }
  }

  @Test
  void visibleBandsTakeTheUpdatedGainUnlessItIsZero() throws IOException {
    // The constants of a real band 1 file of 2021.
    Decoded updated =
        read(
            changed(
                file -> {
                  file.position(CALIBRATION + 3).putShort((short) 1).putDouble(0.47063);
                  file.putShort((short) 11).position(CALIBRATION + 19);
                  file.putDouble(0.3773583529).putDouble(-7.5471670588).putDouble(0.0015588241);
                  file.putDouble(59387.86).putDouble(0.3870943).putDouble(-7.74188599);
                  file.position(PIXELS).putShort((short) 1000).putShort((short) 65534);
                  file.putShort((short) 65535).putShort((short) 2048);
                }));
    Decoded original = read(changed(file -> file.put(CALIBRATION + 51, new byte[16])));

    assertThat(updated.part().band()).isEqualTo(Band.reflectance("B01", 0.47063));
    // Both from Satpy 0.39 on the same bytes, to the digits of its float32.
    assertThat(updated.rows()[0][0]).isCloseTo(0.591344f, within(1e-6f));
    assertThat(original.rows()[0][0]).isCloseTo(0.576471f, within(1e-6f));
    assertThat(Arrays.copyOfRange(updated.rows()[0], 1, 4)).containsOnly(Float.NaN);
  }

  @Test
  void theSlotIsTheTimelineAcrossMidnightOrWithout() throws IOException {
    double early = RecordFields.toMjd(Instant.parse("2024-01-14T23:59:58Z"));
    Part part = read(changed(file -> file.putDouble(46, early))).part();
    assertThat(part.scan().slot()).isEqualTo("2024-01-15T00:00:00Z");
    assertThat(part.start()).isEqualTo("2024-01-14T23:59:58Z");
    assertThat(read(changed(file -> file.putShort(44, (short) -1))).part().scan())
        .isEqualTo(part.scan());
  }

  @Test
  void everyCutIsFoundWithoutDecoding() throws IOException {
    byte[] packed = Damage.bzip2(plain);
    for (byte[] whole : new byte[][] {plain, packed}) {
      for (int length : new int[] {10, 300, whole.length / 2, whole.length - 1}) {
        Damage.rejection(FORMAT, file(Arrays.copyOf(whole, length)))
            .hasMessageStartingWith("The file is truncated");
      }
    }
  }

  @Test
  void aCutBetweenStreamsIsFoundOnReading() throws IOException {
    Path file = file(Damage.bzip2(piece(0, 5000)));
    assertThatThrownBy(() -> read(file))
        .hasMessageStartingWith("The file is truncated: it decompresses to 5000 of");
  }

  @Test
  void aWrongChecksumAfterTheLastPixelIsFound() throws IOException {
    byte[] packed = Damage.bzip2(plain);
    packed[packed.length - 3] ^= 1;
    Path file = file(packed);
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("CRC");
  }

  @Test
  void aBombIsRefusedAtItsDeclaredEnd() throws IOException {
    byte[] zeros = Damage.bzip2(new byte[4 << 20]);
    byte[] scene = Damage.bzip2(plain);
    // 100 GB, which no test could wait for.
    ByteBuffer bomb = ByteBuffer.allocate(scene.length + 25_000 * zeros.length).put(scene);
    while (bomb.hasRemaining()) {
      bomb.put(zeros);
    }
    Path file = file(bomb.array());
    assertThatThrownBy(() -> read(file))
        .hasMessageStartingWith("The file decompresses to more than the 11483 bytes");
  }

  @Test
  void contradictionsAreNamed() throws IOException {
    Damage.rejection(FORMAT, changed(file -> file.putFloat(332 + 19, -5000.5f)))
        .hasMessageContaining("do not fit in the grid");
    Damage.rejection(FORMAT, changed(file -> file.putDouble(332 + 27, 35786)))
        .hasMessageContaining("distance_m");
    Damage.rejection(FORMAT, changed(file -> file.putShort(282 + 5, (short) 65535)))
        .hasMessageContaining("100 x 65535 pixels do not take 10000 bytes");
    Damage.rejection(FORMAT, changed(file -> file.putShort(282 + 1, (short) 51)))
        .hasMessageContaining("block 3 is not where");
    Damage.rejection(FORMAT, changed(file -> file.putInt(70, Integer.MAX_VALUE)))
        .hasMessageContaining("the limit is");
  }
}

package org.fixedgrid.read.codec.wavelet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.xrit.MadeXrit;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaveletImageTest {
  private static final int HEADER_BYTES = 6198;
  private static final int LINES = 70;
  private static final int COLS = 150;

  /** Space, then a slope with noise and an edge. */
  private static int count(int row, int col) {
    return col < 70
        ? 0
        : 200 + 3 * row + (col > 110 ? 500 : 0) + (row * row * 31 + col * col * 17) % 23;
  }

  private static short[][] decode(byte[] coded) {
    return WaveletImage.decode(coded, 10, LINES, COLS);
  }

  private static int worstError(short[][] rows) {
    return IntStream.range(0, LINES * COLS)
        .map(at -> Math.abs(rows[at / COLS][at % COLS] - count(at / COLS, at % COLS)))
        .max()
        .orElseThrow();
  }

  private static byte[] dataField(byte[] file) {
    return Arrays.copyOfRange(file, HEADER_BYTES, file.length);
  }

  /** The data field that a real segment has when it is not compressed. */
  private static byte[] expanded(String file, int cols) throws IOException {
    byte[] coded = dataField(Files.readAllBytes(Shared.file("real/hrit/" + file)));
    short[][] rows = WaveletImage.decode(coded, 10, 464, cols);
    return MadeXrit.pack(10, 464 * cols, at -> rows[at / cols][at % cols]);
  }

  @ParameterizedTest
  @CsvSource({"VIS006___-000004,3712", "HRV______-000012,5568"})
  void realSegmentsEqualTheirPlainTwins(String segment, int cols) throws IOException {
    String name = "wavelet/H-000-MSG4__-MSG4________-" + segment + "___-202105261200-";
    try (InputStream twin =
        new XZCompressorInputStream(
            new BufferedInputStream(
                Files.newInputStream(Shared.file("real/hrit/" + name + "__.xz"))))) {
      assertThat(Arrays.mismatch(expanded(name + "C_", cols), dataField(twin.readAllBytes())))
          .isEqualTo(-1);
    }
  }

  @Test
  void aRealSegmentOf2013HasTheDigestOfEumetsatsOutput() throws Exception {
    byte[] plain =
        expanded("msg/H-000-MSG3__-MSG3________-WV_073___-000008___-201311271015-C_", 3712);
    assertThat(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(plain)))
        .isEqualTo("4fd5fbf009296c63de1fe9b342435497910e94a8faba950b2de8b26e0c055e99");
  }

  @Test
  void everyLosslessSettingGivesTheCountsBack() {
    for (int mode = 0; mode < 4; mode++) {
      for (int stages = 3; stages <= Math.min(6, 4 + mode); stages++) {
        for (int predictor = 0; predictor < 4; predictor++) {
          // Intervals of 1 outnumber the sixteen markers, and those of 3 divide the last blocks.
          MadeWavelet setting =
              new MadeWavelet(stages, predictor, mode, (predictor + stages) % 5, 0);
          assertThat(worstError(decode(setting.encode(LINES, COLS, WaveletImageTest::count))))
              .as("%s", setting)
              .isZero();
        }
      }
    }
  }

  @Test
  void lossyStreamsStayNearTheCountsAndWithinTheDepth() {
    for (int loss = 1; loss < 16; loss++) {
      short[][] rows =
          decode(new MadeWavelet(4, 2, 1, 0, loss).encode(LINES, COLS, WaveletImageTest::count));
      // At most four bit planes go, in each of several subbands that add up.
      assertThat(worstError(rows)).as("loss %d", loss).isBetween(1, 32);
      assertThat(Arrays.stream(rows).mapToInt(row -> row[69]).min().orElseThrow()).isZero();
    }
  }

  @Test
  void aLossyMagnitudeReturnsToTheMiddleOfWhatItMayHaveBeen() {
    // Only the last subband is not zero: 2 x 2 x 11 = 44 loses 4 bits, and returns as 32 + 7.
    byte[] coded =
        new MadeWavelet(3, 0, 0, 0, 15).encode(16, 16, (row, col) -> (row + col) % 2 * -22 + 511);
    short[][] rows = WaveletImage.decode(coded, 10, 16, 16);
    assertThat(rows[0][0] - rows[0][1] - rows[1][0] + rows[1][1]).isEqualTo(39);
  }

  @Test
  void noFlippedBitAndNoCutGivesAWrongPixel() {
    IntBinaryOperator counts = (row, col) -> count(row, col + 100);
    byte[] sound = new MadeWavelet(4, 2, 0, 2, 0).encode(20, 30, counts);
    short[][] right = WaveletImage.decode(sound, 10, 20, 30);
    List<Integer> harmless = new ArrayList<>();
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] flipped = sound.clone();
      flipped[bit / 8] ^= (byte) (0x80 >> (bit % 8));
      try {
        assertThat(WaveletImage.decode(flipped, 10, 20, 30)).as("bit %d", bit).isDeepEqualTo(right);
        harmless.add(bit);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("The segment's wavelet data are damaged");
      }
    }
    // The nominal depth, the padding, and two bits of the bound that opens each interval.
    assertThat(harmless).startsWith(16, 17, 18, 19, 78, 79).hasSize(10);
    for (int length = 0; length < sound.length; length++) {
      byte[] cut = Arrays.copyOf(sound, length);
      assertThatThrownBy(() -> WaveletImage.decode(cut, 10, 20, 30))
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aHugeImageIsRefusedBeforeItIsMade() {
    assertThatThrownBy(() -> WaveletImage.decode(new byte[0], 10, 60_000, 60_000))
        .hasMessageContaining("the limit");
  }
}

package org.fixedgrid.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntBinaryOperator;
import org.fixedgrid.geometry.Window;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactRasterTest {
  // Worked out from docs/reference/encoding.md, with Python's zlib for the checksum.
  private static final String ALONG_ROWS =
      "0FFD7C3703000000040000000100000080010280000102FE0101E80314FC";
  private static final String BOTH_WAYS =
      "F41DA2E103000000040000000200000080010280000102FE00FFE80314FC";
  private static final Window SMALL = new Window(0, 0, 2, 3);

  private final CompactEncoder encoder = new CompactEncoder();
  private final CompactDecoder decoder = new CompactDecoder();

  @ParameterizedTest
  @ValueSource(strings = {ALONG_ROWS, BOTH_WAYS})
  void readsTheBytesThatTheManualDescribes(String hex) {
    assertThat(read(HexFormat.of().parseHex(hex), SMALL).values())
        .containsExactly(1000, 1001, Float.NaN, 1001, 1003, Float.NaN);
  }

  @Test
  void anyPixelsOfAnyShapeComeBack() {
    Random random = new Random(1);
    int[] sides = {1, 2, 3, 5, 63, 64, 65, 130};
    Set<Integer> axes = new TreeSet<>();
    for (int trial = 0; trial < 400; trial++) {
      // Some rows are longer than a block.
      int width = trial % 20 == 0 ? 2040 + random.nextInt(20) : sides[random.nextInt(sides.length)];
      int height = sides[random.nextInt(width > 130 ? 4 : sides.length)];
      int noise = 1 << random.nextInt(17);
      int bend = random.nextInt(3) * random.nextInt(200);
      double missing = random.nextInt(3) * random.nextDouble() / 2;
      axes.add(
          roundTrip(
              height,
              width,
              (y, x) ->
                  random.nextDouble() < missing
                      ? Packing.MISSING
                      : bend * (x * x + y) + random.nextInt(noise)));
    }
    assertThat(axes).containsExactly(0, 1, 2);
  }

  @Test
  void theExtremesOfEachFieldComeBack() {
    roundTrip(256, 256, (y, x) -> 256 * y + x);
    roundTrip(256, 256, (y, x) -> (256 * y + x) * 32_769);
    roundTrip(4, 4, (y, x) -> Packing.MISSING);
    // Ranks are numbers here, and the later rows step by each of -130 to 130.
    roundTrip(3, 524, (y, x) -> y == 0 ? x : x % 2 == 0 ? 200 : 70 + x / 2);
  }

  @Test
  void theRowAboveIsUsedOnlyWhereItHelps() {
    Random random = new Random(1);
    assertThat(roundTrip(64, 64, (y, x) -> x * x % 97 + y)).isEqualTo(CompactLayout.BOTH_WAYS);
    assertThat(roundTrip(64, 64, (y, x) -> random.nextInt(99))).isEqualTo(CompactLayout.ALONG_ROWS);
  }

  @Test
  void everyFlippedBitAndEveryWrongLengthIsRefused() {
    byte[] sound = HexFormat.of().parseHex(BOTH_WAYS);
    for (int bit = 0; bit < sound.length * Byte.SIZE; bit++) {
      byte[] flipped = sound.clone();
      flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertRefused(flipped, SMALL);
    }
    for (int length = 0; length < sound.length + 4; length++) {
      if (length != sound.length) {
        assertRefused(Arrays.copyOf(sound, length), SMALL);
      }
    }
  }

  @Test
  void soundBytesOfAnotherShapeAreRefused() {
    for (int[] shape : new int[][] {{3, 2}, {1, 3}, {3, 3}, {1, 6}, {1 << 30, 3}}) {
      assertRefused(HexFormat.of().parseHex(BOTH_WAYS), new Window(0, 0, shape[0], shape[1]));
    }
  }

  /** As another program's faulty encoder might write them. */
  @Test
  void nonsenseUnderARightChecksumIsRefused() {
    int firstPixel = CompactLayout.HEADER_BYTES + 4;
    int[][] changes = {
      {CompactLayout.AXES, 3},
      {CompactLayout.PALETTE_SIZE, 0},
      {CompactLayout.PALETTE_SIZE + 3, -1},
      {firstPixel, 4},
      {firstPixel, -1},
      {firstPixel, CompactLayout.WIDE},
      {CompactLayout.HEADER_BYTES, 0}
    };
    for (int[] change : changes) {
      byte[] bytes = HexFormat.of().parseHex(BOTH_WAYS);
      bytes[change[0]] = (byte) change[1];
      ByteBuffer.wrap(bytes)
          .order(LITTLE_ENDIAN)
          .putInt(CompactLayout.checksum(bytes, 0, bytes.length));
      assertRefused(bytes, SMALL);
    }
  }

  private static Raster read(byte[] bytes, Window window) {
    return Raster.read("latlon-1", window, "compact16", 1, 0, bytes);
  }

  private static void assertRefused(byte[] bytes, Window window) {
    assertThatIllegalArgumentException()
        .as(HexFormat.of().formatHex(bytes))
        .isThrownBy(() -> read(bytes, window))
        .withMessageStartingWith("A compact raster is damaged: ");
  }

  /** Returns the axes that the encoder chose. Both coders have the last raster's leavings. */
  private int roundTrip(int height, int width, IntBinaryOperator numberAt) {
    short[] numbers = new short[height * width];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = (short) numberAt.applyAsInt(i / width, i % width);
    }
    Window window = new Window(0, 0, height, width);
    Raster raster = Raster.ofStored("latlon-1", window, Packing.WHOLE, numbers);
    ByteBuffer compact = encoder.encode(raster).order(LITTLE_ENDIAN);
    assertThat(decoder.decode(compact.array(), compact.arrayOffset(), compact.limit(), window))
        .isEqualTo(raster.data());
    return compact.getInt(CompactLayout.AXES);
  }
}

package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damaged input is read or clearly rejected: never a hang, nor a stray exception. */
class MutationTest {
  private static final byte[] TELLING = "0919.,=-+e \r\n:".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] EXTREME = {0, 1, 0x7F, (byte) 0x80, (byte) 0xFF};
  // Where all the formats keep the fields that steer their parsing.
  private static final int FRONT_BYTES = 200;

  @ParameterizedTest
  @CsvSource({
    "hsd,1500",
    "bzip2,1500",
    "xrit,1200",
    "companions,300",
    "wavelet,2000",
    "native,500",
    "grib,1500",
    "saf,200",
    "area,1500",
    "geotiff,600",
    "jpegls,3000",
    "zip,1000",
    "tar,1000",
    "grid,10000"
  })
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @Tag("long")
  void survivesSeededDamage(String name, int rounds, @TempDir Path folder) throws IOException {
    Target target = Target.named(name, folder);
    List<byte[]> seeds = target.seeds();
    for (byte[] seed : seeds) {
      assertThat(target.accepts(seed)).as("seed %d", seeds.indexOf(seed)).isTrue();
    }

    Random random = new Random(name.hashCode());
    int accepted = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] input = seeds.get(round % seeds.size());
      do {
        input = mutated(input, random);
      } while (input.length > 0 && random.nextBoolean());
      try {
        accepted += target.accepts(input) ? 1 : 0;
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("On the input " + HexFormat.of().formatHex(input), e);
      }
    }
    // Otherwise the damage reached either none of the checks or nothing behind them.
    assertThat(accepted).isStrictlyBetween(0, rounds);
  }

  private static byte[] mutated(byte[] sound, Random random) {
    byte[] input = sound.clone();
    int at =
        random.nextInt(random.nextBoolean() ? input.length : Math.min(input.length, FRONT_BYTES));
    switch (random.nextInt(10)) {
      case 0 -> input = Arrays.copyOf(input, at);
      case 1 -> {
        input = Arrays.copyOf(input, input.length + 1);
        System.arraycopy(sound, at, input, at + 1, sound.length - at);
      }
      case 2, 3 -> input[at] = TELLING[random.nextInt(TELLING.length)];
      case 4, 5 -> {
        int end = Math.min(input.length, at + (1 << random.nextInt(4)));
        Arrays.fill(input, at, end, EXTREME[random.nextInt(EXTREME.length)]);
      }
      default -> input[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    }
    return input;
  }
}

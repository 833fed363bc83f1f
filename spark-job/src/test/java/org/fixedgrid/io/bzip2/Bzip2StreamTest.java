package org.fixedgrid.io.bzip2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.io.compress.bzip2.CBZip2OutputStream;
import org.fixedgrid.read.formats.binary.Damage;
import org.junit.jupiter.api.Test;

/** The streams are from the encoders of Commons Compress and Hadoop. */
class Bzip2StreamTest {
  private static final byte[] TEXT = "abracadabraaaaaaa".getBytes(StandardCharsets.US_ASCII);

  @Test
  void givesBackSeededDataHoweverItIsRead() throws IOException {
    Random random = new Random(2);
    for (int round = 0; round < 60; round++) {
      // The larger fill several blocks.
      byte[] plain = new byte[random.nextInt(round % 10 == 0 ? 300_000 : 1 << (1 + round % 16))];
      int values = 1 << random.nextInt(9);
      int longestRun = new int[] {1, 1, 6, 600}[random.nextInt(4)];
      for (int at = 0; at < plain.length; ) {
        int end = Math.min(plain.length, at + 1 + random.nextInt(longestRun));
        // Rare values get long code words.
        Arrays.fill(plain, at, end, (byte) (values * Math.pow(random.nextDouble(), 1 + round % 9)));
        at = end;
      }

      ByteArrayOutputStream expanded = new ByteArrayOutputStream();
      InputStream in = new Bzip2Stream(new ByteArrayInputStream(Damage.bzip2(plain)));
      byte[] step = new byte[3 + (1 << random.nextInt(15))];
      for (int count; (count = in.read(step, 3, 1 + random.nextInt(step.length - 3))) > 0; ) {
        expanded.write(step, 3, count);
      }

      assertThat(expanded.toByteArray()).as("round %d", round).isEqualTo(plain);
      assertThat(in.read()).isEqualTo(-1);
    }
  }

  /** Its rotations repeat, so that the walk through them closes early. */
  @Test
  void restoresAPeriodicBlock() throws IOException {
    for (int period : new int[] {2, 7, 3000}) {
      byte[] plain = periodic(period, 42_000);
      assertThat(expand(Damage.bzip2(plain))).isEqualTo(plain);
    }
  }

  @Test
  void readsABlockThatHadoopRandomised() throws IOException {
    byte[] plain = periodic(2, 20_000);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    packed.write(new byte[] {'B', 'Z'});
    try (OutputStream out = new CBZip2OutputStream(packed, 1)) {
      out.write(plain);
    }

    // The flag follows the header, the block's marker and its checksum.
    assertThat(packed.toByteArray()[4 + 6 + 4]).isNegative();
    assertThat(expand(packed.toByteArray())).isEqualTo(plain);
  }

  @Test
  void joinsStreamsAndRefusesAnythingElseAfterThem() throws IOException {
    byte[] packed = Damage.bzip2(TEXT, new byte[0], TEXT);

    assertThat(expand(packed)).hasSize(2 * TEXT.length).startsWith(TEXT).endsWith(TEXT);
    assertThatThrownBy(() -> expand(Arrays.copyOf(packed, packed.length + 8)))
        .isInstanceOf(DamagedBzip2Exception.class)
        .hasMessage("other bytes follow a stream");
  }

  @Test
  void tellsEveryCutFromDamage() throws IOException {
    byte[] packed = Damage.bzip2(periodic(90, 200));
    for (int length = 0; length < packed.length; length++) {
      byte[] cut = Arrays.copyOf(packed, length);
      assertThatThrownBy(() -> expand(cut)).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void testsBothChecksums() throws IOException {
    byte[] block = Damage.bzip2(TEXT);
    block[4 + 6] ^= 1;
    byte[] stream = Damage.bzip2(TEXT);
    stream[stream.length - 2] ^= 1;

    assertThatThrownBy(() -> expand(block)).hasMessage("a block fails its CRC");
    assertThatThrownBy(() -> expand(stream)).hasMessage("a stream fails its CRC");
  }

  private static byte[] periodic(int period, int length) {
    byte[] bytes = new byte[length];
    new Random(period).nextBytes(bytes);
    for (int i = period; i < length; i++) {
      bytes[i] = bytes[i - period];
    }
    return bytes;
  }

  private static byte[] expand(byte[] packed) throws IOException {
    return new Bzip2Stream(new ByteArrayInputStream(packed)).readAllBytes();
  }
}
